from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from girsys.formats.spelled_dates import read_date

SPELLINGS = """
2004-12-26|2004/12/26|2004.12.26|20041226|20041226.0|20041226T101500Z|20041226101500|2004年12月26日|26/12/2004|12/26/04
26.12.2004|26122004|26 December 2004|26th of December, 2004|Dec. 26, 2004|26-DEC-2004 15:37:46.03|26-Dec-04|2004 Dec 26
2004-12-26T23:30:00-08:00|2004-12-26 00:58:53.120Z|12/26/2004 1:05 PM|Sun, 26 Dec 2004 00:58:53 GMT|38347|38347.5
Sun Dec 26 00:58:53 +0000 2004|Sunday, December 26, 2004 at 9:00 a.m. EST|1104022733|1104022733000
26 de diciembre de 2004
"""


@pytest.mark.parametrize("text", SPELLINGS.strip().replace("\n", "|").split("|"))
def test_spellings_of_one_day(text):
    assert read_date(text) == "2004-12-26"


def test_no_precision_is_invented():
    assert {read_date(text) for text in ("2004-12", "12/2004", "December 2004", "décembre 2004")} == {"2004-12"}
    assert read_date(" 2004 ") == read_date("2004.0") == "2004"


def test_doubt_is_refused_until_the_order_is_given():
    with pytest.raises(ValueError, match="2005-03-04 or 2005-04-03"):
        read_date("03/04/2005")
    with pytest.raises(ValueError, match="year first or last"):
        read_date("20-03-15")
    assert [read_date("03/04/05", order) for order in ("dmy", "mdy", "ymd")] == [
        "2005-04-03",
        "2005-03-04",
        "2003-04-05",
    ]
    assert read_date("04/04/63") == "1963-04-04"


@pytest.mark.parametrize(
    "text", ["", "soon", "yesterday", "2005-02-30", "2004-13", "26 December", "7", "2004-2005", "0000"]
)
def test_what_is_no_date(text):
    with pytest.raises(ValueError, match="is not a date"):
        read_date(text)


@given(
    st.dates(date(1600, 1, 1), date(2099, 12, 31)), st.sampled_from(["%Y%m%d", "%d %b %Y", "%A, %B %d, %Y", "%d.%m.%Y"])
)
def test_any_day_reads_back(day, pattern):
    assert read_date(day.strftime(pattern), "dmy") == day.isoformat()


@pytest.mark.parametrize(
    "text",
    [
        " 7:51  PM ET Fri, 17 July 2020",
        "Published: July 17, 2020 at 7pm AEST",
        "Fri, 17 Jul 2020 10:00:00 +0000 (UTC)",
        "17.07.2020 10:00 Uhr",
        "1594980000000000000",
    ],
)
def test_dates_as_news_sites_and_their_scrapers_write_them(text):
    assert read_date(text) == "2020-07-17"
