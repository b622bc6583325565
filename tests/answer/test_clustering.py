import pytest

from girsys.answer.answering import events_in
from girsys.answer.question import Question
from girsys.answer.reports import read_head
from girsys.answer.score.features import typicality
from girsys.search.answers import models_of

pytestmark = pytest.mark.parametrize("config", ["fast", "default"])
WIRE = "A ferry capsized off Bergen on Monday, and twelve passengers drowned."


@pytest.fixture(scope="module")
def news(index_of):
    return index_of(
        lyon=("2018-06-12", "Floods hit Lyon on Monday, and the Rhone covered the quays."),
        brest=("2018-06-12", "Floods hit Brest, in Brittany, on Monday after a storm at sea."),
        round_up=(
            "2019-02-08",
            "A fire destroyed a depot in Lille on Tuesday. Another fire destroyed a school in Toulouse on Thursday.",
        ),
        a=("2001-01-01", "A bank fails, ruining savers."),
        b=("2005-01-01", "A bank fails, ruining savers."),
        c=("2009-01-01", "A bank fails to paint its doors."),
        **{f"copy{n}": ("2000-01-04", WIRE) for n in range(150)},
        **{f"edited{n}": ("2000-01-04", f"{WIRE} This is edition {n + 2}.") for n in range(150)},
    )


def rows(index, request, config):
    return {(row.period.value, row.place.name) for row in index.events(request, config)}


def test_floods_in_two_towns_on_one_day_are_two(news, config):
    assert rows(news, "floods in France", config) == {("2018-06-11", "Lyon"), ("2018-06-11", "Brest")}


def test_one_report_may_tell_of_two_events(news, config):
    assert rows(news, "fires in France", config) == {("2019-02-05", "Lille"), ("2019-02-07", "Toulouse")}


def test_three_hundred_copies_are_one_event_and_a_sure_answer(news, config):
    answer = news.search("When and where did a ferry capsize?", config).answer
    assert answer.verdict == "sure"
    assert [(event.period.value, event.place.name) for event in answer.events] == [("2000-01-03", "Bergen")]
    (row,) = news.events("ferry capsizes", config)
    assert (len(row.reports), row.killed) == (300, 12)


def test_an_event_is_typical_if_it_is_told_in_the_words_of_the_others(news, config):
    scoring = news.score("bank fails", config)
    question = Question.of(scoring)
    events = events_in(question, read_head(question, scoring), models_of(scoring))
    found = dict(zip((event.reports[0] for event in events), typicality(events), strict=True))
    assert found["a"] > found["c"] == pytest.approx(0)


def test_crashes_in_two_provinces_a_day_apart_are_two(index_of, config):
    news = index_of(
        jet=("2011-09-06", "A jet crashes in Bavaria, Germany."),
        plane=("2011-09-07", "A plane crashes near Hamburg, Germany, killing 44."),
    )
    assert rows(news, "plane crashes in Germany", config) == {("2011-09-06", "Bavaria"), ("2011-09-07", "Hamburg")}


def test_a_dateline_yields_to_the_area_that_the_story_names(index_of, config):
    news = index_of(quake=("2003-05-27", "TOKYO, May 27 - An earthquake struck the island of Hokkaido on Monday."))
    assert rows(news, "earthquakes", config) == {("2003-05-26", "Hokkaido")}


def test_that_nobody_on_one_train_was_hurt_is_not_the_toll(index_of, config):
    text = "An earthquake struck Kobe on Tuesday, killing 20 people. A train left the rails, but nobody was hurt."
    (row,) = index_of(quake=("1995-01-18", text)).events("earthquakes", config)
    assert (row.killed, row.injured) == (20, None)
