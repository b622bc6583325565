"""Quarters, halves and seasons."""

from typing import Final

from girsys.annotate.dates.arithmetic import SEASON_CODES, counted_from, in_year, period_of
from girsys.annotate.dates.offsets import second_step
from girsys.annotate.dates.reading import Mark, Reading
from girsys.annotate.dates.tense import yearly
from girsys.annotate.dates.vocabulary import ORDINALS, SEASONS, STEPS, THIRDS, YEARS
from girsys.annotate.dates.years import add_narrowed, year_after
from girsys.records.period import Period

QUARTER_CODES: Final[frozenset[str]] = frozenset({"q1", "q2", "q3", "q4"})
_REPORTED: Final = frozenset({"the", "latest", "that", "recent"})
_SEASON_LEADS: Final = frozenset(
    {"in", "during", "by", "until", "since", "through", "over", "before", "after", "for", "into"}
)


def _year_before(reading: Reading, first: int) -> tuple[int, Period | None]:
    """Where the year starts in "1989 third quarter" or "last year's third quarter", and that year."""
    if reading.marks:
        mark = reading.marks[-1]
        beside = mark.last == first - 1 and reading.joined(first)
        if beside or (mark.last == first - 2 and reading.possessive(mark.last)):
            return mark.first, mark.period
    return first, None


def _add_part(reading: Reading, first: int, last: int, part: str, step: int | None = None) -> None:
    end, year = year_after(reading, last)
    start, stated = _year_before(reading, first)
    if end > last:
        if year and part == "-WI" and reading.words[end + 1] in (f"{year + 1}", f"{year + 1}"[2:]):
            end, year = end + 1, year + 1  # The winter of 2009-10.
        period = period_of(f"{year:04}{part}") if year else None
    elif stated and stated.precision in ("year", "quarter"):
        first, period = start, period_of(stated.value[:4] + part)
    else:
        period = yearly(reading, first, last, part, step)
    add_narrowed(reading, reading.with_article(first), end, period)


def read_quarter(reading: Reading, i: int) -> None:
    before, after = reading.before(i), reading.after(i)
    number = 4 if before == "final" else ORDINALS.get(before, 5)
    if before == "last" and year_after(reading, i)[0] > i:
        number = 4
    if number <= 4:
        _add_part(reading, i - 1 - (reading.before(i - 1) == "fiscal"), i, f"-Q{number}")
    elif before in STEPS:
        reading.add(reading.with_article(i - 1), i, counted_from(reading.published, "quarter", STEPS[before]))
    elif after not in ("of", "century", "mile", "point", "final", "finals") and reading.words[i + 2] != "quarter":
        read_reported(reading, i)


def reported_quarter(reading: Reading) -> Mark | None:
    """The quarter whose figures are under discussion: the last one mentioned that is over."""
    for mark in reading.latest():
        period = mark.period
        if period and period.precision == "quarter" and reading.published:
            # A fiscal quarter ends when it likes, so its own words are believed before the calendar.
            ended = reading.words[mark.last + 1] == "ended"
            if ended or period.last <= reading.published.last:
                return mark
    return None


def spans_months(reading: Reading, start: int, stop: int) -> bool:
    """Whether the talk has turned from a quarter to "the nine months" between these words."""
    return "months" in reading.words[max(start, stop - 60) : stop]


def read_reported(reading: Reading, i: int) -> None:
    """A company's "the quarter" or "the latest period", and "the 1988 quarter" that it is compared with."""
    before, published = reading.before(i), reading.published
    start, stated = _year_before(reading, i)
    compared = stated is not None and stated.precision == "year"
    if not published or not (compared or before == "latest" or (before in _REPORTED and reading.words[i] != "period")):
        return
    told = reported_quarter(reading)
    if told and reading.words[i] == "period" and spans_months(reading, told.last, i):
        return
    if told and told.period:
        period = told.period
        if (published.last - period.last).days > 300:
            period = in_year(period, period.last.year + 1)
    elif (reading.words[i] == "period" and compared) or (previous := counted_from(published, "quarter", -1)) is None:
        return
    else:
        period = previous
    if stated and compared:
        reading.add(reading.with_article(start), i, in_year(period, stated.last.year))
    else:
        reading.add(reading.with_article(i - 1), i, period)


def read_quarter_code(reading: Reading, i: int) -> None:
    """Q3 2004."""
    if reading.after(i) in YEARS or reading.before(i) in YEARS or reading.before(i) == "in":
        _add_part(reading, i, i, f"-{reading.words[i].upper()}")


def read_half(reading: Reading, i: int) -> None:
    """The first half of 1989. Without a year it is as likely to be football."""
    number = {"first": 1, "1st": 1, "second": 2, "2nd": 2, "last": 2, "latter": 2}.get(reading.before(i))
    if not number:
        return
    if reading.words[i + 1 : i + 4] == ["of", "the", "year"]:
        _add_part(reading, i - 1, i + 3, f"-H{number}")
    elif year_after(reading, i)[0] > i or _year_before(reading, i - 1)[1]:
        _add_part(reading, i - 1, i, f"-H{number}")


def read_season(reading: Reading, i: int) -> None:
    """Last fall, the winter of 1994, in the spring; but not the fall of Saigon, or the 2020 Summer Olympics."""
    word, before, after = reading.words[i], reading.before(i), reading.after(i)
    part = f"-{SEASON_CODES[SEASONS[word]]}"
    if after and reading.capitalised(i) and reading.capitalised(i + 1):
        return
    if far := second_step(reading, i):
        near = yearly(reading, i, i + 2, part, far // 2)
        reading.add(reading.with_article(i), i + 2, near and in_year(near, int(near.value[:4]) + far // 2))
    elif before in STEPS or before == "past":
        first = i - 1 - (reading.before(i - 1) == "this")
        _add_part(reading, first, i, part, STEPS.get(before, -1))
    elif year_after(reading, i)[0] > i:
        if before != "arab" and (word != "fall" or after == "of" or before in _SEASON_LEADS or before in THIRDS):
            _add_part(reading, i, i, part)
    elif after != "of" and not (word == "fall" and after in ("in", "from", "out", "off")):
        lead = reading.before(reading.with_article(i))
        if lead in THIRDS or (lead in _SEASON_LEADS and (word != "fall" or (before == "the" and lead != "after"))):
            _add_part(reading, i, i, part)
