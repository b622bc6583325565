import csv
import io
from concurrent.futures import ThreadPoolExecutor

import pytest

from girsys import GirError, Index, annotate_documents
from girsys.records.document import Document
from girsys.search.hits import link_of

VOLCANO = "When and where did a volcano erupt in Africa during 2002?"
URL = 'https://example.org/a?b=1&c="2"'
WIRE = (
    "Lava ran through Goma on Thursday, cutting the runway in two and sending thousands of families across the border. "
    "Aid workers said that fuel stores had exploded, that water was short and that cholera might follow within days."
)


@pytest.fixture(scope="module")
def linked(tmp_path_factory):
    documents = [
        Document("wire", WIRE, "2002-01-18", url=URL, source="AFP", metadata={"desk": "World"}),
        Document("copy", f"{WIRE} (AFP)", "2002-01-19", "=SUM(A1)", source="Daily"),
        Document("later", WIRE, "2003-01-18"),
        Document("aid", "Aid reached Goma on Thursday.", "2002-01-18", "$5 million sent", url="javascript:alert(1)"),
    ]
    return Index.build(documents, tmp_path_factory.mktemp("linked") / "index")


def test_marks_fit_the_snippet_after_its_white_space_is_tidied(index_of):
    index = index_of(one=("2002-01-18", "Prices fell.\n\nLava   ran\n into São Paulo\n\ton  Thursday."))
    (hit,) = index.search("lava").hits
    assert hit.snippet == "Lava ran into São Paulo on Thursday."
    assert [(hit.snippet[mark.start : mark.end], mark.kind) for mark in hit.marks] == [
        ("São Paulo", "place"),
        ("Thursday", "date"),
    ]


def test_hits_are_the_head_of_the_ranking_and_become_a_dataframe(demo):
    results = demo.search(VOLCANO, "fast", k=3)
    frame = results.to_dataframe()
    assert list(frame["id"]) == list(results.ranking.ids[:3])
    assert {"score", "date", "title", "snippet", "part_place"} <= set(frame)


def test_a_documents_text_stays_text_in_a_notebook(index_of):
    page = (
        index_of(one=("2002-01-18", "Hot <script>lava</script> ran into Goma on Thursday."))
        .search("lava")
        ._repr_html_()
    )
    assert "&lt;script&gt;lava" in page
    assert "<script>" not in page


def test_threads_get_the_same_results(demo):
    searches = [(VOLCANO, "default"), ("train crash in Europe", "fast"), ("election in 2002", "fast")]
    with ThreadPoolExecutor(8) as threads:
        together = list(threads.map(lambda search: demo.search(*search).to_json(), searches * 4))
    assert together == [demo.search(*search).to_json() for search in searches] * 4


def test_a_document_comes_back_with_its_filter_until_it_is_deleted(index_of):
    index = index_of(one=("2002-01-18", "Lava in Goma."), two=(None, "Rain."))
    document, record = index.document("one")
    assert (document.text, record.places[0].place.name) == ("Lava in Goma.", "Goma")
    with pytest.raises(GirError, match="no document 'one'"):
        index.delete(["one"]).document("one")


def test_documents_are_annotated_with_no_index():
    (record,) = annotate_documents([{"id": "a", "date": "2002-01-18", "text": "Lava reached Goma on Thursday."}])
    assert (record.places[0].place.name, record.dates[0].period.value) == ("Goma", "2002-01-17")


def test_a_snippet_has_nothing_of_the_title(linked):
    assert linked.search("reached", "lucene").hits[0].snippet == "Aid reached Goma on Thursday."


def test_a_hit_keeps_what_the_corpus_said_and_only_a_web_address_is_a_link(linked):
    results = linked.search("lava in Goma", "lucene")
    hits = {hit["id"]: hit for hit in results.to_json()["hits"]}
    assert [hits["wire"][name] for name in ("url", "link", "source", "metadata")] == [
        URL,
        URL,
        "AFP",
        {"desk": "World"},
    ]
    assert (hits["aid"]["url"], hits["aid"]["link"]) == ("javascript:alert(1)", None)
    assert results.to_dataframe().set_index("id").loc["wire", "url"] == URL
    page = results._repr_html_()
    assert 'href="https://example.org/a?b=1&amp;c=&quot;2&quot;"' in page
    assert "javascript" not in page


@pytest.mark.parametrize(
    "url", ["//example.org", "data:text/html,x", "http:///x", "https://a.org/\x1b[2J", "ftp://a.org"]
)
def test_what_is_no_link(url):
    assert link_of(url) is None


def test_a_wire_copy_is_marked_but_not_the_same_words_a_year_later(linked, gir):
    hits = linked.search("lava", "lucene").browse(sort="oldest").hits
    assert {hit.id: hit.copy_of for hit in hits} == {"wire": None, "copy": "wire", "later": None}
    out = gir("search", "lava", "--index", linked.store.location, "--config", "lucene", "--sort", "oldest").out
    assert "1 copy: 2. copy (Daily)" in out
    assert (out.count("\n 2. "), out.count("\n 3. "), f"\n    {URL}\n" in out) == (0, 1, True)


def test_exported_cells_stay_text(linked):
    rows = csv.DictReader(io.StringIO("".join(linked.search("lava", "lucene").export())))
    assert {row["title"] for row in rows} == {"", "'=SUM(A1)"}
