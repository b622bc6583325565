"""Dates in questions, asked on 12 June 2024."""

import pytest

from girsys.annotate.dates.tagger import tag_dates
from girsys.annotate.text import Text
from girsys.records.period import Period


def read(question):
    return [(m.text, m.period.value) for m in tag_dates(Text(question), Period.parse("2024-06-12"), question=True)]


@pytest.mark.parametrize(
    ("question", "text", "value"),
    [
        ("2000 floods", "2000", "2000"),
        ("1755 earthquake", "1755", "1755"),
        ("2032 Summer Olympics", "2032", "2032"),
        ("2011-12 drought", "2011-12", "2011/2012"),
        ("1999–2000 strikes", "1999–2000", "1999/2000"),
        ("strikes 2004-11", "2004-11", "2004-11"),
        ("floods in may 2010", "may 2010", "2010-05"),
        ("floods in the 90s", "the 90s", "199"),
        ("floods in the '80s", "80s", "198"),
        ("floods in july", "july", "2023-07"),
        ("snow in the winter of 2009-10", "the winter of 2009-10", "2010-WI"),
        ("riots since march 2020", "since march 2020", "2020-03/.."),
        ("riots until 1999", "until 1999", "../1999"),
        ("riots before the 1990s", "before the 1990s", "../198"),
        ("riots after 5 May 2001", "after 5 May 2001", "2001-05-06/.."),
        ("riots on or after 5 May 2001", "on or after 5 May 2001", "2001-05-05/.."),
        ("riots no later than 2001", "no later than 2001", "../2001"),
        ("riots in 2001 or later", "2001 or later", "2001/.."),
        ("aid after 2004 tsunami", "2004", "2004"),
        ("civil war (2020–present)", "2020–present", "2020/.."),
        ("fires in the last 10 days", "the last 10 days", "2024-06-02/2024-06-12"),
        ("bombs on 11 de marzo de 2004", "11 de marzo de 2004", "2004-03-11"),
    ],
)
def test_one_date(question, text, value):
    assert read(question) == [(text, value)]


@pytest.mark.parametrize(
    "question", ["what may have happened", "protest march", "2000 homes flooded", "COVID-19", "september 11 attacks"]
)
def test_no_date(question):
    assert read(question) == []
