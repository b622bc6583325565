"""Calendar arithmetic on periods. A date that does not exist raises ValueError or OverflowError."""

from calendar import monthrange
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache
from typing import Final

from girsys.records.period import Period

SEASON_CODES: Final = ("WI", "SP", "SU", "FA")
_DAYS: Final = {"day": 1, "week": 7, "weekend": 7}
_MONTHS: Final = {"month": 1, "quarter": 3, "season": 3, "half": 6, "year": 12, "decade": 120, "century": 1200}
# The most days that a period can span and still settle which of each unit is the present one.
_SETTLED_BY: Final = {"day": 1, "week": 1, "weekend": 1, "month": 31, "quarter": 31, "season": 31, "half": 31}

# The same few dates come again and again, and building a period costs more than finding it in the text.
period_of = lru_cache(maxsize=20_000)(Period.parse)


@lru_cache(maxsize=20_000)
def shifted(day: date, unit: str, steps: int = 0) -> Period:
    """The day, week, month or other unit that lies `steps` units from the one that holds `day`."""
    if unit in _DAYS:
        day += timedelta(steps * _DAYS[unit])
        if unit == "day":
            return Period.of_day(day)
        year, week, _ = day.isocalendar()
        return period_of(f"{year:04}-W{week:02}{'-WE' if unit == 'weekend' else ''}")
    # December opens the next year's winter.
    year, month = divmod(day.year * 12 + day.month - 1 + steps * _MONTHS[unit] + (unit == "season"), 12)
    if not 1 <= year <= 9999:
        raise ValueError(f"the year {year} is out of range")
    part = {
        "month": f"-{month + 1:02}",
        "quarter": f"-Q{month // 3 + 1}",
        "season": f"-{SEASON_CODES[month // 3]}",
        "half": f"-H{month // 6 + 1}",
    }
    return period_of(f"{year:04}"[: {"decade": 3, "century": 2}.get(unit, 4)] + part.get(unit, ""))


def counted_from(origin: Period | None, unit: str, steps: int = 0) -> Period | None:
    """As `shifted`, or None if the origin is unknown or too coarse: "yesterday" in a text dated 2004."""
    if origin is None or (origin.precision != unit and origin.days > _SETTLED_BY.get(unit, 366)):
        return None
    return shifted(origin.first, unit, steps)


def nth_weekday(year: int, month: int, weekday: int, which: int) -> Period:
    """The first, second or later such weekday (0 is Monday) of a month; -1 is the last."""
    opening, length = monthrange(year, month)
    first = 1 + (weekday - opening) % 7
    return Period.of_day(date(year, month, first + 7 * (which - 1 if which > 0 else (length - first) // 7)))


def moved(day: date, months: int, days: int) -> date:
    """So many months and then days away. A month after 31 January is the last day of February."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1])) + timedelta(days)


def in_year(period: Period, year: int) -> Period:
    """The same part of another year."""
    return period_of(f"{year:04}{period.value[4:]}")


@lru_cache(maxsize=20_000)
def recurrences(part: str, year: int) -> tuple[Period, ...]:
    """A part of the year, such as -03-14 or -Q3, in this year and the years on either side."""
    found = []
    for near in (year - 1, year, year + 1):
        try:
            found.append(period_of(f"{near:04}{part}"))
        except ValueError:
            continue  # 29 February
    return tuple(found)


def nearest(candidates: Iterable[Period], day: date, future_cost: float) -> Period | None:
    """The candidate closest to `day`, where a day ahead counts as `future_cost` days behind."""
    best, least = None, float("inf")
    for period in candidates:
        cost = (period.first - day).days * future_cost if period.first > day else (day - period.last).days
        if cost < least:
            best, least = period, cost
    return best


@lru_cache(maxsize=2_000)
def third_of(period: Period, third: int) -> Period:
    """The early (0), middle (1) or late (2) days of a period, under the same value."""
    if period.days < 7:
        return period
    first = period.first + timedelta(period.days * third // 3)
    last = period.first + timedelta(period.days * (third + 1) // 3 - 1)
    return Period(first, last, period.precision, period.value)
