import csv
import io
import json

import pytest

from girsys import Constraints, GirError
from girsys.answer.extract.cover import Cover
from girsys.answer.question import Question
from girsys.rank.candidates import Candidates
from girsys.search import answers
from tests.search.archive import MINES, REPORTS, ROWS, cells


@pytest.fixture(scope="module")
def news(index_of):
    return index_of(**REPORTS)


@pytest.mark.parametrize("config", ["default", "fast", "bm25"])
def test_each_event_is_one_row_with_its_latest_toll(news, config):
    table = news.events(MINES, config)
    assert (cells(table), table.complete, table.in_words()) == (ROWS, True, "3 events")
    assert set(table.events[0].reports) == {"datong", "datong-toll"}


def test_a_plane_crash_is_no_train_crash(news):
    assert cells(news.events("train crashes")) == [("2014-02-03", "Lille", 3, None)]


def test_each_value_has_its_sentence(news):
    basis = news.events(MINES).events[0].basis
    assert "rose to 25" in basis.killed.sentence and "injured 4" in basis.injured.sentence
    assert "Monday" in basis.date.sentence and "Datong" in basis.place.sentence


def test_rows_lie_in_the_period_whenever_they_were_reported(news):
    assert cells(news.events(f"{MINES} in 2011")) == ROWS[1:]
    assert cells(news.events(f"{MINES} in 2012")) == []
    assert cells(news.events("coal mine explosions", constraints=Constraints(place="China", end="2010"))) == ROWS[:1]


@pytest.mark.parametrize(
    ("narrow", "kept"), [({"during": "2011"}, ROWS[1:]), ({"box": "120,40,140,50"}, ROWS[1:]), ({}, ROWS)]
)
def test_narrowing_keeps_exactly_the_rows_inside(news, narrow, kept):
    assert cells(news.events(MINES, narrow=narrow)) == kept


@pytest.mark.parametrize(("sort", "order"), [("newest", [2, 1, 0]), ("killed", [1, 0, 2]), ("injured", [0, 1, 2])])
def test_sorting(news, sort, order):
    assert cells(news.events(MINES, sort=sort)) == [ROWS[i] for i in order]


def test_a_table_that_a_limit_cut_short_says_so_in_every_form(news):
    table = news.events(MINES, max_reports=2)
    assert (table.complete, table.in_words()) == (False, "at least 1 event")
    assert "at least" in repr(table) and "at least" in table._repr_html_().lower()
    assert not table.to_json()["complete"] and not table.to_dataframe()["complete"].any()


def test_a_count_is_the_tables_and_is_unsure_if_cut_short(news, monkeypatch):
    question = "How many coal mine explosions were there in China?"
    answer = news.search(question).answer
    assert (answer.count, answer.verdict, cells(answer.events)) == (3, "sure", ROWS)
    monkeypatch.setattr(answers, "LIST_REPORTS", 2)
    answer = news.search(question).answer
    assert (answer.figure, answer.verdict, answer.complete) == ("At least 1 event found", "unsure", False)


def test_which_countries_names_each_once(news):
    events = news.search("Which countries had coal mine explosions?").answer.events
    assert [event.place.name for event in events] == ["China", "Ukraine"]


@pytest.mark.parametrize(
    ("option", "message"), [({"sort": "size"}, "sort must be"), ({"max_reports": 0}, "cannot be 0")]
)
def test_a_mistake_is_named(news, option, message):
    with pytest.raises(GirError, match=message):
        news.events(MINES, **option)


def test_nothing_found_is_an_empty_table(news):
    table = news.events("zzqxv")
    assert (len(table), table.complete, list(table.to_dataframe()["killed"])) == (0, True, [])


def test_the_command_prints_and_exports_the_same_rows(news, gir, tmp_path):
    asking = ("events", MINES, "--index", news.store.location)
    out = gir(*asking).out
    assert out.startswith("3 events") and "25 killed, 4 injured" in out
    assert [row["killed"] for row in json.loads(gir(*asking, "--json").out)["events"]] == [25, 60, 9]
    assert [row["killed"] for row in csv.DictReader(io.StringIO(gir(*asking, "--format", "csv").out))] == [
        "25",
        "60",
        "9",
    ]
    assert [json.loads(line)["injured"] for line in gir(*asking, "--format", "jsonl").out.splitlines()] == [
        4,
        None,
        None,
    ]
    assert "Wrote 3 events" in gir(*asking, "-o", tmp_path / "mines.geojson").err
    feature = json.loads((tmp_path / "mines.geojson").read_text("utf-8"))["features"][0]
    assert feature["geometry"]["coordinates"] == pytest.approx([113.3, 40.1], abs=0.2)
    assert gir(*asking, "--max-reports", 2).out.startswith("At least 1 event")


def test_a_long_report_needs_the_requests_words_in_one_passage(index_of):
    filler = " ".join(f"Prices of grade {n} rose." for n in range(10))
    news = index_of(
        apart=("2020-03-03", f"Markets opened. A school closed. {filler} A shooting was reported on Monday."),
        close=("2020-03-03", f"Markets opened. {filler} A shooting at a school was reported on Monday."),
    )
    scoring = news.score("school shootings", "fast")
    cover = Cover(Question.of(scoring), Candidates(news.store, news.store.numbers(["apart", "close"])))
    assert cover.by_document.tolist() == pytest.approx([1, 1])
    assert cover.by_passage[0] < 0.65 and cover.by_passage[1] == pytest.approx(1)


def test_a_report_with_the_day_and_no_place_is_no_second_answer(index_of):
    events = index_of(**REPORTS).search("When did the tanker Marisol run aground?").answer.events
    assert [(event.period.value, event.place.name) for event in events] == [("2013-04-02", "Vigo")]


def test_a_sinking_is_no_row_of_groundings(index_of):
    assert cells(index_of(**REPORTS).events("tankers that ran aground")) == [("2013-04-02", "Vigo", None, None)]
