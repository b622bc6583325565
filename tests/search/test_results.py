from concurrent.futures import ThreadPoolExecutor

import pytest

from girsys import GirError, annotate_documents

VOLCANO = "When and where did a volcano erupt in Africa during 2002?"


def test_marks_fit_the_snippet_after_its_white_space_is_tidied(index_of):
    index = index_of(one=("2002-01-18", "Prices fell.\n\nLava   ran\n into São Paulo\n\ton  Thursday."))
    (hit,) = index.search("lava").hits
    assert hit.snippet == "Lava ran into São Paulo on Thursday."
    assert [(hit.snippet[mark.start : mark.end], mark.kind) for mark in hit.marks] == [
        ("São Paulo", "place"),
        ("Thursday", "date"),
    ]


def test_hits_are_the_head_of_the_ranking_and_become_a_dataframe(demo):
    results = demo.search(VOLCANO, k=3)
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
    questions = [VOLCANO, "train crash in Europe", "election in 2002"] * 8
    with ThreadPoolExecutor(8) as threads:
        together = list(threads.map(lambda question: demo.search(question).to_json(), questions))
    assert together == [demo.search(question).to_json() for question in questions]


def test_a_document_comes_back_with_its_filter_until_it_is_deleted(index_of):
    index = index_of(one=("2002-01-18", "Lava in Goma."), two=(None, "Rain."))
    document, record = index.document("one")
    assert (document.text, record.places[0].place.name) == ("Lava in Goma.", "Goma")
    with pytest.raises(GirError, match="no document 'one'"):
        index.delete(["one"]).document("one")


def test_documents_are_annotated_with_no_index():
    (record,) = annotate_documents([{"id": "a", "date": "2002-01-18", "text": "Lava reached Goma on Thursday."}])
    assert (record.places[0].place.name, record.dates[0].period.value) == ("Goma", "2002-01-17")
