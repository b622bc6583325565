"""Dates in documents. Unless a test says otherwise, they were published on Sunday 2 January 2005."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from girsys.annotate.dates.tagger import publication_date, tag_dates, tag_timexes
from girsys.annotate.text import Text
from girsys.records.period import Period


def tag(string, published="2005-01-02"):
    return tag_dates(Text(string), Period.parse(published) if published else None)


def values(string, published="2005-01-02"):
    return [mention.period and mention.period.value for mention in tag(string, published)]


CASES = pytest.mark.parametrize("recase", [str, str.upper, str.lower], ids=["mixed", "upper", "lower"])


@CASES
@pytest.mark.parametrize(
    "string",
    [
        "ash may fall during the march",
        "2500 homes",
        "flight 447",
        "near 41° 12'N",
        "Flight 1549 ditched",
        "about 2000 people fled",
        "it cost $1999",
        "it weighs 1980 tonnes",
        "at 1930 GMT",
        "call 555-1990",
        "they won 3-2-10 and 21-14",
        "version 1.2.10",
        "at 1900 Main Street",
        "Resolution 1973 passed",
        "Theresa May spoke",
        "20 may have drowned",
        "a second march was banned",
        "they began to march",
        "a man in his 40s",
        "the fall of the city",
        "his last year in office",
        "on the 14th floor",
        "every Monday",
        "for three years",
        "a quarter of the vote",
        "a goal in the second half",
        "the 26 July Movement",
        "USA Today reported",
        "boats reached Christmas Island",
    ],
)
def test_no_date(string, recase):
    assert values(recase(string)) == []


@CASES
@pytest.mark.parametrize(
    ("string", "expected"),
    [
        ("the wave hit on Thursday", "2004-12-30"),
        ("they will meet on Thursday", "2005-01-06"),
        ("On Thursday, the envoys will meet", "2005-01-06"),
        ("talks had been due on Thursday", "2004-12-30"),
        ("he spoke on Sunday", "2005-01-02"),
        ("he spoke last Sunday", "2004-12-26"),
        ("on Monday of next week", "2005-01-03"),
        ("Built in 1931, it fell yesterday", "1931 2005-01-01"),
        ("the day before yesterday", "2004-12-31"),
        ("it burned last night and this morning", "2005-01-01 2005-01-02"),
        ("it sank on the 14th", "2004-12-14"),
        ("it will sail on the 14th", "2005-01-14"),
        ("shot on 16 November", "2004-11-16"),
        ("on 9 May 12 people died", "2004-05-09"),
        ("a vote will be held on Nov. 16", "2005-11-16"),
        ("on Sunday, Dec. 26, 2004", "2004-12-26"),
        ("on the fourth of July, 1976", "1976-07-04"),
        ("in March 1990", "1990-03"),
        ("it closed last May", "2004-05"),
        ("in June last year", "2004-06"),
        ("on 2004-12-26, 12/25/2004, 24.12.2004 and 23-Dec-04", "2004-12-26 2004-12-25 2004-12-24 2004-12-23"),
        ("last month, next year and this week", "2004-12 2006 2004-W53"),
        ("three years ago and twenty-one days ago", "2002 2004-12-12"),
        ("a decade ago", "1995"),
        ("It struck on 5 May 1990. Two days later it sank.", "1990-05-05 1990-05-07"),
        ("He left in 1990 and came back the following year", "1990 1991"),
        ("sales fell in the first quarter of 2003", "2003-Q1"),
        ("profit rose in the third quarter from a year earlier", "2004-Q3 2003-Q3"),
        ("last year's second quarter", "2004-Q2"),
        ("in the second half of 1999", "1999-H2"),
        ("last summer and the winter of 1994", "2004-SU 1994-WI"),
        ("the 1990s, the '60s and the mid-1970's", "199 196 197"),
        ("the 19th century", "18"),
        ("in nineteen ninety-six", "1996"),
        ("on Christmas Eve and last Thanksgiving", "2004-12-24 2004-11-25"),
        ("between 2002 and 2005", "2002/2005"),
        ("in 2002 and 2005", "2002 2005"),
        ("3-5 June 2004", "2004-06-03/2004-06-05"),
        ("from November to February 2003", "2002-11/2003-02"),
        ("the 1986/87 crop", "1986/1987"),
        ("before 2001", "../2000"),
        ("after March 2001", "2001-04/.."),
        ("missing since 5 December", "2004-12-05"),
    ],
)
def test_value(string, expected, recase):
    assert values(recase(string)) == expected.split()


@pytest.mark.parametrize(
    ("string", "first", "last", "precision"),
    [
        ("between 2002 and 2005", date(2002, 1, 1), date(2005, 12, 31), "range"),
        ("3-5 June 2004", date(2004, 6, 3), date(2004, 6, 5), "range"),
        ("the 1990s", date(1990, 1, 1), date(1999, 12, 31), "decade"),
        ("before 2001", date.min, date(2000, 12, 31), "range"),
        ("early March 2004", date(2004, 3, 1), date(2004, 3, 10), "month"),
        ("the end of June 2004", date(2004, 6, 21), date(2004, 6, 30), "month"),
    ],
)
def test_interval(string, first, last, precision):
    (mention,) = tag(string)
    period = mention.period
    assert (mention.text, period.first, period.last, period.precision) == (string, first, last, precision)


def test_timexes_are_the_ends_of_an_interval():
    marks = tag_timexes(Text("between 2002 and 2005, on 3-5 June 2004 and before 2001"), None)
    assert [(mark.text, mark.period.value) for mark in marks] == [
        ("2002", "2002"),
        ("2005", "2005"),
        ("3", "2004-06-03"),
        ("5 June 2004", "2004-06-05"),
        ("2001", "2001"),
    ]


def test_relative_dates_stay_unresolved_without_a_publication_date():
    assert values("In 1931 it rose. It fell yesterday, on Monday or last year. In May it shut.", None) == [
        "1931",
        *[None] * 4,
    ]


def test_a_coarse_publication_date_resolves_only_coarse_dates():
    assert values("yesterday, last month and last year", "2004-06") == [None, "2004-05", "2003"]


@pytest.mark.parametrize(
    ("dateline", "stated"),
    [
        ("QUITO, 9 JAN 90 (ANDES - WIRE) --", None),
        ("QUITO, JANUARY 9 90 --", None),
        ("QUITO, Jan 9 -", "1990"),
        ("Tuesday, January 9, 1990\n", None),
    ],
)
def test_the_dateline_dates_the_story(dateline, stated):
    string = f"{dateline} A BRIDGE FELL LAST NIGHT."
    assert publication_date(Text(string), stated and Period.parse(stated)).value == "1990-01-09"
    assert [(m.period.value, m.dateline) for m in tag(string, stated)] == [("1990-01-09", True), ("1990-01-08", False)]


def test_today_is_the_datelines_day_when_the_paper_came_out_later():
    assert values("LIMA, Jan. 1 - A dam burst today.") == ["2005-01-01", "2005-01-01"]


def test_a_date_in_the_story_is_no_publication_date():
    assert publication_date(Text("On 5 May 1990 the dam - an old one - burst."), None) is None


def test_days_that_the_calendar_lacks():
    assert values("9000 years ago") == []
    assert values("February 30, 2004") == ["2004-02"]
    assert values("tomorrow", "9999-12-31") == []


@pytest.mark.parametrize(
    ("piece", "dates"),
    [("on Monday ", 1), ("1990-", 0.5), ("1/", 0), ("a year earlier ", 1), ("5 May ", 1), ("the end of ", 0), ("(", 0)],
)
def test_repetitive_text_is_read_to_its_end(piece, dates):
    found = tag(piece * 10_000 + ". It ended in 1815.")
    assert found[-1].period.value == "1815"
    assert len(found) > dates * 10_000 - 1


PIECES = """May march 5 31 2004 1990 90 '87 1990s the of to and between before after last next year years ago later week
Monday night quarter third half winter early - / , . 14th christmas two twenty nineteen s ' present period Q3 on in"""


@given(
    st.lists(st.tuples(st.sampled_from(PIECES.split()), st.sampled_from([" ", " ", " ", "", "-"])), max_size=30),
    st.sampled_from([None, "2004", "2004-02", "2004-02-29", "0001-01-01", "9999-12-31"]),
    st.booleans(),
)
def test_mentions_are_in_order_and_apart(pieces, published, question):
    string = "".join(word + gap for word, gap in pieces)
    end = 0
    for mention in tag_dates(Text(string), published and Period.parse(published), question):
        assert end <= mention.start < mention.end
        assert mention.text == string[mention.start : mention.end]
        assert mention.period is None or Period.parse(mention.period.value).contains(mention.period)
        end = mention.end


def test_a_story_that_leads_with_tomorrow_was_revised_after_its_date():
    lead = "The dam fell on Monday. Rescuers came today."
    assert values(lead) == ["2004-12-27", "2005-01-02"]
    assert values(lead + " The water rose." * 50) == ["2005-01-03", "2005-01-03"]
