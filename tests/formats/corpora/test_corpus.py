import gzip
import json
import logging

import pytest

from girsys import limits
from girsys.errors import InputError
from girsys.formats.corpora.corpus import CorpusOptions, Tally, read_corpus
from girsys.records.document import Document

WAVE = Document("7", "A wave, they said.", "2004-12-26", "Quake")


def read(sources, **options):
    return list(read_corpus(sources, CorpusOptions(**options)))


@pytest.mark.parametrize(
    "record",
    [
        {"id": 7, "contents": WAVE.text, "date": "2004-12-26T10:00:00Z", "title": " Quake\n"},
        {"docno": "7", "body": WAVE.text, "Published At": 1104022733, "HEADLINE": "Quake"},
        {"_id": "7", "text": WAVE.text, "title": "Quake", "metadata": {"date": "26 Dec 2004"}},
        {"status": "ok", "articles": [{"id": 7, "content": [WAVE.text], "date": 20041226, "title": "Quake"}]},
        {"7": {"text": WAVE.text, "date": "2004-12-26", "title": "Quake"}},
    ],
)
def test_usual_field_names(saved, record):
    assert read(saved("a.json", json.dumps(record))) == [WAVE]


@pytest.mark.parametrize("name", ["a.csv", "a.txt", "a.tsv.gz", "a"])
def test_a_table_whatever_its_name(saved, caplog, name):
    caplog.set_level(logging.INFO)
    content = b"News of 2004;;;\r\n;;;\r\nDoc ID;Date;Title;Text\r\n7;26/12/2004;Quake;A wave, they said.\r\n"
    assert read(saved(name, gzip.compress(content) if name.endswith("gz") else content)) == [WAVE]
    assert "id from 'Doc ID', text from 'Text', date from 'Date', title from 'Title'" in caplog.text


def test_flags_name_the_rest(saved, caplog):
    path = saved("a.jsonl", '{"k": "a", "lead": "One.", "more": "Two.", "m": {"day": "2004-12-26"}, "date2": 1}')
    with pytest.raises(InputError, match=r"pass --text-field with one of 'k', 'lead', 'more', 'm\.day'"):
        read(path)
    others = {"k": "a", "more": "Two.", "m.day": "2004-12-26", "date2": "1"}
    assert read(path, text_field="lead") == [Document("a-1", "One.", metadata=others)]
    assert "'m.day' holds dates" in caplog.text
    named = {"id_field": "K", "text_field": "lead,more", "date_field": "m.day"}
    assert read(path, **named) == [Document("a", "One.\n\nTwo.", "2004-12-26", metadata={"date2": "1"})]
    for flag in ("id_field", "text_field", "date_field", "title_field"):
        with pytest.raises(InputError, match="there is no field 'lead,typo'"):
            read(path, **named | {flag: "lead,typo"})


def test_fields_can_be_left_unread(saved):
    path = saved("a.csv", "id,date,text\n1,soon,x\n1,soon,y\n")
    assert [(d.id, d.date) for d in read(path, id_field="none", date_field="none")] == [("a-1", None), ("a-2", None)]


def test_a_tsv_with_no_header_keeps_its_first_row(saved):
    assert read(saved("a.tsv", "0\tFirst, of all\n1\ttext\n")) == [
        Document("0", "First, of all"),
        Document("1", "text"),
    ]


def test_a_date_may_first_appear_late_or_come_from_the_id():
    records = [{"id": n, "text": ""} for n in range(200)]
    records += [{"id": "x", "text": "", "date": "2004"}, {"id": "XIN_ENG_20020304.0001", "text": None}]
    assert [document.date for document in read(records)[-3:]] == [None, "2004", "2002-03-04"]


def dates(*values, **options):
    return [d.date for d in read([{"id": n, "text": "", "date": date} for n, date in enumerate(values)], **options)]


def test_a_later_date_settles_the_order():
    assert dates("03/04/2005", "N/A", "13/04/2005", "01/02/2005") == ["2005-04-03", None, "2005-04-13", "2005-02-01"]
    assert dates("03/04/2005", "04/13/2005") == ["2005-03-04", "2005-04-13"]
    assert dates("03/04/2005", date_order="mdy") == ["2005-03-04"]


@pytest.mark.parametrize("values", [("04/04/2005", "03/04/2005"), ("13/04/2005", "04/13/2005")])
def test_doubtful_dates_stop_even_skip_bad(values):
    with pytest.raises(InputError, match=r"line 2: .*--date-order"):
        dates(*values, skip_bad=True)


BAD = [
    (b'{"id": "b", "text": ', "not valid JSON"),
    (b'{"id": "a", "text": "again"}', "the id a is already used in .*a.jsonl, line 1"),
    (b'{"id": "b c", "text": "x"}', "has a space"),
    (b'{"id": 1.5, "text": "x"}', "neither text nor a whole number"),
    (b'{"text": "x", "url": "u"}', "has no id"),
    (b'{"id": "b", "summary": "x"}', "no text field"),
    (b'{"id": "b", "text": [1]}', "not text"),
    (b'{"id": "b", "text": "x", "date": "05-02-03"}', "year first or last"),
    (b'{"id": "b", "text": "caf\xe9"}', "not in the encoding"),
    (b'{"id": "b", "text": "far too long"}', "limit of 10 characters"),
]


@pytest.mark.parametrize(("line", "message"), BAD)
def test_a_bad_record_stops_the_reading_or_is_counted(saved, monkeypatch, caplog, line, message):
    monkeypatch.setattr(limits, "DOCUMENT_CHARACTERS", 10)
    path = saved("a.jsonl", '{"id": "a", "text": "São José"}\n'.encode() + line + b'\n{"id": "z", "text": ""}\n')
    with pytest.raises(InputError, match=rf"a\.jsonl, line 2: .*{message}.*--skip-bad"):
        read(path)
    tally = Tally()
    assert [document.id for document in read_corpus(path, CorpusOptions(skip_bad=True), tally)] == ["a", "z"]
    assert (tally.read, [error.line for error in tally.skipped]) == (3, [2])
    assert f"skipped {path}, line 2" in caplog.text


def test_a_stray_quote_in_csv_loses_only_its_row(saved):
    path = saved("a.csv", 'id,text\na,"open\nb,fine\nc,"also, fine"\n')
    assert read(path, skip_bad=True) == [Document("b", "fine"), Document("c", "also, fine")]


def test_half_an_emoji_keeps_the_offsets(saved):
    assert read(saved("a.jsonl", '{"id": "a", "text": "x\\ud83dy"}')) == [Document("a", "x\ufffdy")]


def test_the_real_wikinews_file(shared_data):
    import pandas as pd

    path = shared_data / "formats/corpora/wikinews_2019.csv"
    expected = [(row.url, row.date, row.text.split()) for row in pd.read_csv(path).itertuples()]
    assert [(document.id, document.date, document.text.split()) for document in read(path)] == expected
