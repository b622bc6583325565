import json

import pytest

from girsys import Constraints, GirError
from tests.search.archive import REPORTS, STORY

DAYS = ["2013-04-02", "2013-04-05", "2013-04-11", "2013-09-09"]


@pytest.fixture(scope="module")
def news(index_of):
    return index_of(**REPORTS)


def days(timeline):
    return [day.period.value for day in timeline]


@pytest.mark.parametrize("config", ["default", "fast"])
def test_each_day_is_told_by_its_own_sentence_and_nothing_twice(news, config):
    timeline = news.timeline(STORY, config)
    assert days(timeline) == DAYS
    assert [day.evidence.document.removesuffix("-copy") for day in timeline] == ["aground", "beaches", "sank", "trial"]
    assert {"sank", "sank-copy"} <= set(timeline.days[2].reports)


def test_a_short_timeline_has_the_days_that_reports_come_back_to(news):
    assert days(news.timeline(STORY, length=2)) == [DAYS[0], DAYS[2]]


def test_the_period_is_that_of_the_days_and_not_of_the_reports(news):
    assert days(news.timeline(STORY, constraints=Constraints(start="2013-04-03", end="2013-04-11"))) == DAYS[1:3]
    assert days(news.timeline(STORY, narrow={"during": "2013-09"})) == DAYS[3:]


@pytest.mark.parametrize("question", [f"Timeline of the {STORY}", f"chronology of the {STORY}"])
def test_a_search_for_a_timeline_gets_one(news, question):
    assert days(news.search(question).timeline) == DAYS
    assert news.search(STORY).timeline is None


def test_a_length_that_cannot_be_is_refused(news):
    with pytest.raises(GirError, match="from 1 to 1,000"):
        news.timeline(STORY, length=0)


def test_the_command_prints_and_exports_the_same_days(news, gir):
    asking = ("timeline", STORY, "--index", news.store.location)
    assert gir(*asking, "--length", 2).out.startswith("Timeline: 2 days\n  Tuesday 2 April 2013\n")
    assert [day["when"] for day in json.loads(gir(*asking, "--json").out)["days"]] == DAYS
    assert gir(*asking, "--format", "csv").out.count("\n") == 1 + len(DAYS)
    assert gir("timeline", "zzqxv", "--index", news.store.location).out == "No report gives a day of this story\n"


def test_a_like_event_of_another_year_is_not_of_the_story(index_of):
    spill = {f"s{n}": (f"2010-05-{n:02}", f"Zorblax's oil spill reaches beach number {n * 37}.") for n in range(10, 20)}
    other = ("2015-01-20", "An oil spill on January 17 fouled a river in Montana.")
    timeline = index_of(**spill, other=other).timeline("Zorblax oil spill", "fast", length=20)
    assert days(timeline)[0] == "2010-05-10" and all(day.startswith("2010") for day in days(timeline))
