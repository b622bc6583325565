from dataclasses import replace
from datetime import date

from girsys.answer.selection import in_figures, in_time, select
from girsys.records.answer import Event, Evidence
from girsys.records.period import Period
from girsys.records.query import Anchor, Order, Query, Statement, When


def event(day, confidence, sentence="A flood."):
    return Event(Period.parse(day), None, confidence, (Evidence(day, day, sentence),), False, confidence, (day,))


EVENTS = [event("2003-05-01", 0.9), event("2001-05-01", 0.8), event("2005-05-01", 0.7), event("2007-05-01", 0.05)]
QUERY = Query("q", Statement("flood", what=("flood",)))


def days(events=EVENTS, **asked):
    return [event.period.value for event in select(replace(QUERY, **asked), events).events]


def test_several_by_order_are_picked_by_date_among_the_events_that_fit():
    assert days(order=Order("last two", count=2, from_end=True)) == ["2003-05-01", "2005-05-01"]
    assert days(order=Order("first two", count=2)) == ["2001-05-01", "2003-05-01"]


def test_latest_counts_back_from_the_day_of_asking():
    query = replace(QUERY, order=Order("latest", from_end=True), now=date(2004, 1, 1))
    assert [in_time(query, each.period, "") for each in EVENTS] == [True, True, False, False]


def test_a_list_stops_where_another_event_would_lower_its_expected_f1():
    assert len(days([*EVENTS[:3], event("2009-01-01", 0.5), event("2010-01-01", 0.3)], form="list")) == 4


def test_too_few_events_are_remarked_on():
    assert "only 4 such events" in select(replace(QUERY, order=Order("fifth", 5)), EVENTS).remark


def test_a_plain_question_keeps_its_events():
    assert select(QUERY, EVENTS).events == tuple(EVENTS)


def test_a_list_is_whole_distinct_dated_and_within_its_period():
    many = [event(f"2001-{month:02}-01", 0.8) for month in range(12, 0, -1)]
    statement = replace(QUERY.description, when=(When("2001", Period.parse("2001")),))
    query = replace(QUERY, description=statement, form="count")
    chosen = select(query, [*many, event("2001-03", 0.8)])
    assert not in_time(query, Period.parse("2002-01-01"), "")
    assert chosen.events == tuple(reversed(many))
    assert in_figures(query, chosen.count, chosen.days) == "12 events found"


def test_an_interval_runs_from_the_anchor():
    query = replace(QUERY, form="interval", anchors=(Anchor("", "the vote", "any", event=Period.parse("2003-05-04")),))
    chosen = select(query, EVENTS)
    assert in_figures(query, chosen.count, chosen.days) == "3 days before the vote"
    assert "unsure" in chosen.remark


def test_an_anchor_is_not_its_own_answer():
    anchor = Anchor("", "the flood", event=Period.parse("2003-05-01"), sure=True, reports=("2003-05-01",))
    query = replace(QUERY, anchors=(anchor,))
    assert [in_time(query, each.period, each.reports[0]) for each in EVENTS[:2]] == [False, True]
