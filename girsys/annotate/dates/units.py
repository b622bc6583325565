"""Dates counted in units: last month, three years ago, the following day, a year earlier, the weekend."""

from typing import Final

from girsys.annotate.dates.arithmetic import counted_from, in_year, period_of, shifted, third_of
from girsys.annotate.dates.offsets import count_before, read_distance, second_step
from girsys.annotate.dates.reading import Reading
from girsys.annotate.dates.tense import FUTURE, tense_at
from girsys.annotate.dates.vocabulary import DETERMINERS, ORDINALS, SEQUELS, STEPS, THIRDS, UNITS, YEARS
from girsys.annotate.dates.year_parts import reported_quarter, spans_months
from girsys.annotate.dates.years import add_narrowed, read_century, year_after
from girsys.records.period import Period

_DIRECTIONS: Final = {"ago": -1, "earlier": -1, "later": 1}
_HEDGES: Final = frozenset({"about", "nearly", "almost", "some", "around", "roughly"})
_KINDS_OF_YEAR: Final = frozenset({"fiscal", "financial", "calendar", "crop", "school", "full"})
_POINTS: Final = ("day", "week", "month", "quarter", "season", "half", "year")


def read_unit(reading: Reading, i: int) -> None:
    word, after = reading.words[i], reading.after(i)
    unit = UNITS[word]
    if read_distance(reading, i) or (word == "week" and _read_week_number(reading, i)):
        return
    if word == unit and unit != "fortnight" and (far := second_step(reading, i)):
        add_narrowed(reading, reading.with_article(i), i + 2, counted_from(reading.published, unit, far))
    elif after in _DIRECTIONS and (after == "ago" or reading.after(i + 1) not in ("than", "this")):
        _read_offset(reading, i, unit)
    elif word != unit:
        _read_stretch(reading, i, unit)
    elif unit == "century" and reading.before(i) in ORDINALS:
        read_century(reading, i)
    elif unit != "fortnight":
        _read_named(reading, i, unit)


def _read_week_number(reading: Reading, i: int) -> bool:
    """Week 7 of 2016, or the 7th week of 2016."""
    before, after = reading.before(i), reading.after(i)
    if after.isdecimal() and len(after) < 3:
        first, last, number = i, i + 1, int(after)
    elif after == "of" and (before in ORDINALS or (len(before) == 4 and before[:2].isdecimal())):
        first, last, number = reading.with_article(i - 1), i, ORDINALS.get(before) or int(before[:2])
    else:
        return False
    end, year = year_after(reading, last)
    if year and 1 <= number <= 53:
        reading.add(first, end, period_of(f"{year}-W{number:02}"))
        return True
    return False


def _read_offset(reading: Reading, i: int, unit: str) -> None:
    """The word "ago" counts from publication; "earlier" and "later" from the date that was last spoken of."""
    direction = reading.words[i + 1]
    first, count = count_before(reading, i)
    if count is None:
        if reading.words[i] != unit or reading.before(i) == "half":
            return
        count = 1
    if reading.before(first) == "half":
        return
    steps = count * _DIRECTIONS[direction]
    first -= reading.before(first) in _HEDGES
    if unit == "year" and steps == -1 and (compared := _year_on_year(reading, i)):
        if reading.before(first) in ("quarter", "period"):
            first -= 1
        reading.add(first, i + 1 + (reading.after(i + 1) in ("quarter", "period")), compared)
        return
    origin = reading.published
    if direction != "ago":
        told = reading.antecedent(i, *(("day", "week") if unit in ("day", "week") else _POINTS))
        if told and not (steps == -1 and _is_last_year(reading, told)):
            origin = told
        elif steps > 0 or unit == "day":
            return
    if unit in ("decade", "century", "fortnight"):
        unit, steps = (
            ("week", 2 * steps) if unit == "fortnight" else ("year", steps * (10 if unit == "decade" else 100))
        )
    reading.add(first, i + 1, counted_from(origin, unit, steps))


def _is_last_year(reading: Reading, period: Period) -> bool:
    """Whether a date is itself a point of comparison, so that a second "a year earlier" goes no further back."""
    return reading.published is not None and period.days > 31 and period.last.year == reading.published.last.year - 1


def _year_on_year(reading: Reading, i: int) -> Period | None:
    """In a report of figures, "a year earlier" is the same quarter or month of the year before."""
    told = reading.recent("quarter", "half", "month")
    if told and not reading.same_sentence(told.last, i):
        told = reported_quarter(reading)
    if not told or not told.period or not reading.published or spans_months(reading, told.last, i):
        return None
    year, age = int(told.period.value[:4]), (reading.published.last - told.period.last).days
    # The period last spoken of may itself be the year-earlier one.
    return in_year(told.period, year - (age < 300)) if -100 < age < 700 else None


def _read_stretch(reading: Reading, i: int, unit: str) -> None:
    """A stretch such as "the last three years" constrains a question. In a document it is a duration, and no date."""
    if not reading.question or unit not in ("day", "week", "month", "year", "decade"):
        return
    first, count = count_before(reading, i)
    if count and reading.before(first) in ("last", "past") and reading.after(i) != "of":
        _add_stretch(reading, reading.with_article(first - 1), i, unit, count)


def _add_stretch(reading: Reading, first: int, last: int, unit: str, count: int) -> None:
    now = reading.published
    if now is None:
        reading.add(first, last, None)
        return
    days = {"day": 1, "week": 7, "month": 30.44, "year": 365.25, "decade": 3652.5}[unit]
    start = shifted(now.last, "day", -round(days * count))
    reading.add(first, last, Period.between(start, shifted(now.last, "day")))


def _read_named(reading: Reading, i: int, unit: str) -> None:
    """A unit picked out by the word before it."""
    first = i - (unit == "year" and reading.before(i) in _KINDS_OF_YEAR)
    before, after, published = reading.before(first), reading.after(i), reading.published
    article = reading.before(first - 1)
    if after in YEARS or (after == "of" and before != "this") or after == "old":
        return
    if reading.capitalised(i) and reading.in_body(i):
        return  # The programme "This Week", or the Year of the Dragon.
    if (before == "last" and article == "the") or (before == "past" and article != "this"):
        if reading.question and unit not in ("weekend", "century"):
            _add_stretch(reading, reading.with_article(first - 1), i, unit, 1)
    elif before in SEQUELS or (before == "next" and article == "the" and unit == "day"):
        origin = reading.antecedent(i, *(("day",) if unit == "day" else _POINTS))
        if origin or (unit != "day" and before != "that"):
            period = counted_from(origin or published, unit, SEQUELS.get(before, 1))
            add_narrowed(reading, reading.with_article(first - 1), i, period)
    elif unit == "day":
        if before == "the" and article == "in" and reading.before(i - 2) in ("earlier", "later", "early", "late"):
            reading.add(i - 3, i, counted_from(reading.antecedent(i, "day") or published, "day"))
    elif before in STEPS or before == "past":
        if article in DETERMINERS and before != "current":
            return
        step = STEPS.get(before, -1)
        if step == -1 and article in ("period", "quarter") and unit == "year" and (same := _year_on_year(reading, i)):
            reading.add(reading.with_article(first - 2), i, same)
            return
        if unit == "weekend" and step == 0:
            _read_weekend(reading, first - 1, i)
        else:
            add_narrowed(reading, first - 1 - (article in ("the", "this")), i, counted_from(published, unit, step))
    elif unit == "weekend":
        if before == "the":
            _read_weekend(reading, first - 1, i)
    elif after == "end" or (reading.possessive(i) and reading.words[i + 2] == "end"):
        period = counted_from(published, unit)
        if reading.after(i + 1) not in YEARS:
            reading.add(i, i + 1 + (after != "end"), period and third_of(period, 2))
    elif before == "the" and _is_present(reading, first - 1, i):
        add_narrowed(reading, first - 1, i, counted_from(published, unit))


def _is_present(reading: Reading, first: int, last: int) -> bool:
    """Whether "the year" is this one, as in "the end of the year", "earlier in the week" or "the fiscal year"."""
    lead = reading.words[first - 2]
    if reading.after(last) in ("to", "before", "after"):
        return False
    if reading.before(first) in ("of", "in"):
        return lead in THIRDS or lead in ("earlier", "later", "rest", "remainder", "months", "weeks", "days")
    return last - first > 1 or reading.before(first) == "for"


def _read_weekend(reading: Reading, first: int, last: int) -> None:
    published = reading.published
    over = published is not None and published.first.weekday() < 5 and tense_at(reading, first, last) != FUTURE
    reading.add(first, last, counted_from(published, "weekend", -over))
