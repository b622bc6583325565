from datetime import date

import pytest


@pytest.mark.parametrize("case", [str, str.lower, str.upper])
@pytest.mark.parametrize(
    ("phrase", "expected"),
    [
        ("in 2002", ["2002"]),
        ("on 14 July 2001", ["2001-07-14"]),
        ("during March 1990", ["1990-03"]),
        ("in 2002 and 2004", ["2002", "2004"]),
        ("before 2001", ["../2000"]),
        ("after 2001", ["2002/.."]),
        ("since 2001", ["2001/.."]),
        ("from 2001 on", ["2001/.."]),
        ("until 2001", ["../2001"]),
        ("between 2002 and 2005", ["2002/2005"]),
        ("in the period 2002 to 2005", ["2002/2005"]),
        ("after 2001 but before 2005", ["2002/2004"]),
        ("since March 2003 until June 2004", ["2003-03/2004-06"]),
        ("not before 2002", ["2002/.."]),
        ("not after 2002", ["../2002"]),
        ("in the 1990s except 1995", ["199", "not 1995"]),
        ("last year", ["2004"]),
    ],
)
def test_times_leave_only_the_subject(ask, case, phrase, expected):
    statement = ask(case(f"floods {phrase}"), now="2005-06-01").description
    assert ["not " * when.excluded + when.period.value for when in statement.when] == expected
    assert statement.what == ("flood",)


def test_after_an_event_includes_the_rest_of_its_year(ask):
    assert ask("aid after the 2004 tsunami").description.when[0].period.first == date(2004, 1, 1)


def test_last_year_counts_from_today(ask):
    before = date.today().year
    assert int(ask("floods last year").description.when[0].period.value) + 1 in (before, date.today().year)
    assert ask("floods last year", today="1999-05-05").description.when[0].period.value == "1998"


def test_a_day_with_no_year_is_a_time_only_with_now(ask):
    statement = ask("attacks on September 11", today="2020-10-01").description
    assert (statement.when, statement.what) == ((), ("attack", "septemb", "11"))
    assert ask("attacks on September 11", now="2001-10-01").description.when[0].period.value == "2001-09-11"
