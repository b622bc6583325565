import pytest

from girsys.query.anchoring import anchored_period
from girsys.records.period import Period
from girsys.records.query import Anchor


@pytest.mark.parametrize(
    ("question", "inner", "timing", "days", "what"),
    [
        ("fire two days after the Lima earthquake", "the Lima earthquake", "after", (2, 2), "fire"),
        ("What sank a week before Ruiz died?", "Ruiz died", "before", (5, 9), "sink"),
        ("the day after the vote, where was the riot?", "the vote", "after", (1, 1), "riot"),
        ("fire on the same day as the Lima earthquake", "the Lima earthquake", "during", (0, 0), "fire"),
        ("What sank the night Ruiz died?", "Ruiz died", "during", (0, 0), "sink"),
        ("fire within 3 days of the Lima earthquake", "the Lima earthquake", "during", (0, 3), "fire"),
        ("fire a few days prior to the coup in Mali", "the coup in Mali", "before", (1, 6), "fire"),
        ("The day Ruiz died, where was the fire?", "Ruiz died", "during", (0, 0), "fire"),
        ("fire a week or so after the coup", "the coup", "after", (2, 12), "fire"),
        ("fire hours after the coup", "the coup", "after", (0, 1), "fire"),
        ("fire on the eve of the coup", "the coup", "before", (1, 2), "fire"),
        ("Which bomb two days after the final killed ten?", "the final", "after", (2, 2), "bomb kill ten"),
        ("the first flood after the tsunami", "the tsunami", "after", None, "flood"),
        ("floods since the Lima earthquake", "the Lima earthquake", "after", None, "flood"),
        ("What happened the day after Ruiz died?", "Ruiz died", "after", (1, 1), ""),
    ],
)
def test_an_anchor_becomes_an_inner_question(ask, question, inner, timing, days, what):
    query = ask(question)
    assert [(it.question, it.timing, it.days) for it in query.anchors] == [(inner, timing, days)]
    assert (" ".join(query.description.what), query.description.where) == (what, ())


def test_two_events_bound_a_period(ask):
    query = ask("coups between the Lima earthquake and the Quito flood")
    assert [(it.question, it.timing) for it in query.anchors] == [
        ("the Lima earthquake", "after"),
        ("the Quito flood", "before"),
    ]


@pytest.mark.parametrize(
    "question",
    [
        "minister quits after a run of bombings",
        "man dies two days after being shot",
        "president resigns a week after his arrest",
        "prime minister resigns after just seven hours",
        "Which city imposed a curfew this week after crowds arrived?",
        "clashes between Israel and Hamas",
        "the worst flood since Hurricane Katrina",
        "What was the day of the Madrid bombings?",
        "floods after 2004",
    ],
)
def test_a_clause_that_only_describes_stays(ask, question):
    query = ask(question)
    assert (query.anchors, query.asked) == ((), question)


@pytest.mark.parametrize(
    ("question", "first", "second"),
    [
        ("How long after the Lima quake did the wave hit Chile?", "the Lima quake", "When did the wave hit Chile?"),
        ("how many days passed between the coup and the vote", "the coup", "the vote"),
        ("time between the Trinidad and Tobago coup and the vote", "the Trinidad and Tobago coup", "the vote"),
        ("How many weeks before the vote was Ruiz arrested?", "the vote", "When was Ruiz arrested?"),
        ("How long after Ruiz died was his funeral?", "Ruiz died", "When was Ruiz's funeral?"),
        ("Which came first, the coup or the vote?", "the coup", "the vote"),
        ("How long was it from the coup to the vote?", "the coup", "the vote"),
        ("How far apart in time were the coup and the vote?", "the coup", "the vote"),
    ],
)
def test_an_interval_asks_two_questions(ask, question, first, second):
    query = ask(question)
    assert (query.form, query.anchors[0].question, query.asked) == ("interval", first, second)


@pytest.mark.parametrize(
    ("timing", "days", "unit", "value"),
    [
        ("after", (2, 2), None, "2010-01-13/2010-01-15"),
        ("before", (5, 9), None, "2010-01-02/2010-01-08"),
        ("during", (0, 0), None, "2010-01-11/2010-01-13"),
        ("after", None, None, "2010-01-13/.."),
        ("before", None, None, "../2010-01-11"),
        ("during", None, "week", "2010-01-11/2010-01-17"),
        ("before", None, "month", "2009-12-01/2009-12-31"),
        ("after", None, "year", "2011-01-01/2011-12-31"),
    ],
)
def test_the_period_counts_from_the_event(timing, days, unit, value):
    assert anchored_period([Anchor("", "", timing, days, unit, Period.parse("2010-01-12"))]).value == value
