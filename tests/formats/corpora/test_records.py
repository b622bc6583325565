"""API dumps and tables: wrappers, markup, lists, other fields, and what is said of them."""

import json
import pickle
from dataclasses import asdict
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest

from girsys.errors import InputError
from girsys.formats import json_lines
from girsys.formats.corpora.corpus import CorpusOptions, Tally, read_corpus
from girsys.formats.corpora.report import preview
from girsys.records.document import Document

ONE, TWO = {"id": "a", "text": "One."}, {"id": "b", "text": "Two."}


def read(sources, **options):
    return list(read_corpus(sources, CorpusOptions(**options)))


def only(**record):
    (document,) = read([record])
    return document


def page(*records):
    return {"copyright": "Us", "response": {"total": 1.5, "meta": {"hits": 2}, "docs": list(records), "facets": [{}]}}


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize(
    "values",
    [
        [page(ONE, TWO)],
        [page(ONE), page(), page(TWO)],
        [[page(ONE), page(TWO)]],
        [{"version": "1.1", "title": "Feed", "description": "News", "authors": [{"name": "A"}], "items": [ONE, TWO]}],
        [{"took": 1, "hits": {"hits": [{"_id": r["id"], "_source": {"text": r["text"]}} for r in (ONE, TWO)]}}],
        [{"response": {"status": "ok", "content": record}} for record in (ONE, TWO)],
        [{"count": 2, "unheard_of": [ONE, TWO]}],
        [{"id": {"0": "a", "1": "b"}, "text": {"0": "One.", "1": "Two."}}],
        [{"columns": ["id", "text"], "index": [0, 1], "data": [["a", "One."], ["b", "Two."]]}],
        [ONE | {"items": [{"id": 1, "title": "Related"}]}, TWO],
    ],
)
def test_records_under_any_wrapper(saved, monkeypatch, values, indent):
    monkeypatch.setattr(json_lines, "_BLOCK", 7)
    path = saved("a.json", "\n".join(json.dumps(value, indent=indent) for value in values))
    assert [(d.id, d.text) for d in read(path)] == [("a", "One."), ("b", "Two.")]


def test_a_wrapper_streams_so_its_first_records_come_before_a_fault(saved):
    text = json.dumps(page(*({"id": n, "text": "x"} for n in range(200))))
    documents = read_corpus(saved("a.json", text[:-80]))
    assert next(documents).id == "0"
    with pytest.raises(InputError, match=r"not valid JSON|cut short"):
        list(documents)


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ('<p class="x">A &amp; <a href="u">B</a>.</p><script>go()</script><p>C</p>', "A & B.\n\nC"),
        ("First <em>line</em>.\n\nSecond.", "First line.\n\nSecond."),
        ("It&#8217;s R&D", "It’s R&D"),
        ("Tin <BR> and <P> rose; 1 < 2, see the <b> tag", "Tin <BR> and <P> rose; 1 < 2, see the <b> tag"),
        (["One.", None, "<i>Two</i>."], "One.\n\nTwo."),
        (np.array(["One.", "Two."]), "One.\n\nTwo."),
        ("['One.', \"It's two.\"]", "One.\n\nIt's two."),
        ([{"type": "image", "content": "x"}, {"type": "list", "content": ["a", "b"]}], "a\n\nb"),
    ],
)
def test_markup_goes_and_paragraphs_are_joined(body, text):
    assert only(id=1, body=body).text == text


def test_an_empty_or_cut_body_is_helped_by_the_summary():
    assert only(id=1, content=None, description="Ash fell.").text == "Ash fell."
    assert only(id=1, content="It beg… [+81 chars]", description="Ash fell.").text == "Ash fell.\n\nIt beg…"


def test_a_long_field_under_any_name_is_the_text_beside_a_title():
    assert only(title="Ash", scraped="Ash fell on Goma. " * 20, desk="World").metadata == {"desk": "World"}


def test_other_fields_become_text_or_lists_of_text():
    tags = [{"id": 1, "webTitle": "Congo"}]
    document = only(id=1, text="x", n=3.0, gap=np.nan, tags=tags, vector=[0.1] * 384, by={"name": "A\ud83d"})
    assert document.metadata == {"n": "3", "tags": ["Congo"], "by.name": "A\ufffd"}


def test_pandas_row_numbers_are_not_kept(saved):
    path = saved("a.csv", ",Unnamed: 0,headline_text,year,month,day,publication\n0,7,Ash,2002,1.0,17,Courier\n")
    assert read(path) == [Document("a-1", "", "2002-01-17", "Ash", "", "Courier", {"month": "1.0", "day": "17"})]


def test_an_api_dump_that_went_through_pandas_into_csv(tmp_path):
    record = {"headline": {"main": "Ash", "kicker": None}, "source": {"id": None, "name": "Courier"}}
    pd.DataFrame([record | {"keywords": [{"name": "subject", "value": "Volcanoes"}]}]).to_csv(tmp_path / "a.csv")
    assert read(tmp_path / "a.csv") == [Document("a-1", "", None, "Ash", "", "Courier", {"keywords": ["Volcanoes"]})]


def test_an_undated_file_among_dated_ones_is_named(saved, tmp_path, caplog):
    saved("a.csv", "id,date,text\n1,2004,x\n")
    saved("b.csv", "id,filed,text\n2,2004-12-26,x\n3,2004-12-27,y\n")
    read(tmp_path)
    assert [message for message in caplog.messages if "b.csv: no document has a date" in message] == caplog.messages
    assert "'filed' holds dates" in caplog.text


def test_documents_come_back_whole_from_objects_dicts_and_frames():
    document = Document("a", "x", "2004", "T", "https://example.org/a", "Courier", {"desk": "World", "by": ["A", "B"]})
    assert document.content is document.content and pickle.loads(pickle.dumps(document)) == document
    for form in ([document], [asdict(document)], pd.DataFrame([asdict(document)])):
        assert read(form) == [document]
    assert read([Document("a", "<b>as</b> given")])[0].text == "<b>as</b> given"


def test_urls_as_ids_may_repeat_be_missing_or_hold_spaces():
    urls_and_texts = [("http://e.org/a b", "One"), ("http://e.org/a b", "One"), ("http://e.org/a b", "Two"), (None, "")]
    tally = Tally()
    ids = [d.id for d in read_corpus([{"url": url, "text": text} for url, text in urls_and_texts], tally=tally)]
    assert [id.partition("~")[0] for id in ids] == ["http://e.org/a%20b"] * 2 + ["doc-4"] and len(set(ids)) == 3
    assert (tally.read, [error.line for error in tally.skipped]) == (4, [2])


def test_pages_of_an_api_may_overlap_but_two_texts_may_not_share_an_id():
    record = ONE | {"web_url": "http://e.org/a"}
    assert len(read([record, record])) == 1
    with pytest.raises(InputError, match="already used"):
        read([record, record | {"text": "Other."}])


@pytest.mark.parametrize("date", ["2005-02-30", "0000-00-00", "0001-01-01T00:00:00Z", "9999-12-31", "soon"])
def test_an_impossible_date_leaves_its_document_undated(saved, caplog, date):
    path = saved("a.csv", "id,date,text\nz,2004-12-26,x\n" + "".join(f"{n},{date},x\n" for n in range(9)))
    assert [document.date for document in read(path)] == ["2004-12-26"] + [None] * 9
    assert f"a.csv, line 3: '{date}'" in caplog.text and caplog.text.count("left undated") == 5
    assert "9 in all" in caplog.text


def test_a_huge_undated_file_is_warned_of(saved, caplog):
    read(saved("a.txt", "Ash fell.\n" * 6000))
    assert "one document of 59,999 characters" in caplog.text and "plain text has no field" in caplog.text


def test_the_preview_shows_a_few_and_counts_all():
    records = [{"id": n, "body": "Ash\x1b fell.", "date": f"200{n}", "desk": "World"} for n in range(4)] + [
        {"id": 9, "body": ""}
    ]
    tally = Tally()
    shown = list(preview(read_corpus(records, tally=tally), tally))
    assert shown[0] == "id       0\ndate     2000\ntext     Ash fell.\nmetadata desk: World\n"
    assert shown[3:] == [
        "Found 5 documents, 4 dated (2000 to 2003).\n  id from 'id', text from 'body', date from 'date', no title field",  # noqa: E501
        "Nothing was written.",
    ]


class Dataset(NamedTuple):
    documents: list

    def docs_iter(self):
        return iter(self.documents)


def test_ir_datasets_own_record_types():
    from ir_datasets.datasets.cord19 import Cord19FullTextDoc, Cord19FullTextSection
    from ir_datasets.datasets.nyt import NytDoc
    from ir_datasets.formats.trec import TrecDoc, TrecParsedDoc

    paper = Cord19FullTextDoc("c", "Flu", "10.1/x", "2020-03", "In short.", (Cord19FullTextSection("Aims", "To see."),))
    nitf = (
        '<nitf><head><pubdata date.publication="19870101T000000" name="Times" ex-ref="http://e.org/1"/></head></nitf>'
    )
    times = "<DATE>910514\n</DATE>\n<HEADLINE>\nFT  14 MAY 91 / Tin\n</HEADLINE>\n<TEXT>\nTin rose.\n</TEXT>"
    fbis = b"<DOC><HEADER><DATE1> 1 March 1994 </DATE1><H3><TI> Rain </TI></H3></HEADER><TEXT>It rained.</TEXT></DOC>"
    sets = [[paper, paper], [NytDoc("n", "Ash", "Ash fell.", nitf)], [TrecDoc("FT911-1", "910514 Tin", times)]]
    assert read([*map(Dataset, sets), Dataset([TrecParsedDoc("FBIS3-1", "Rain", "It rained.", fbis)])]) == [
        Document("c", "In short.\n\nAims\n\nTo see.", "2020-03", "Flu", metadata={"doi": "10.1/x"}),
        Document("n", "Ash fell.", "1987-01-01", "Ash", "http://e.org/1", "Times"),
        Document("FT911-1", "Tin rose.", "1991-05-14", "Tin"),
        Document("FBIS3-1", "It rained.", "1994-03-01", "Rain"),
    ]
