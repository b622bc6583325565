"""Time as intervals of whole days."""

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, get_args

Precision = Literal["day", "week", "month", "quarter", "season", "half", "year", "decade", "century", "range"]
PRECISIONS: tuple[Precision, ...] = get_args(Precision)

# The first month and the length in months. Seasons are northern, and a winter belongs to the year it ends in.
_PARTS: dict[str, tuple[int, int, Precision]] = {
    **{f"Q{n}": (3 * n - 2, 3, "quarter") for n in (1, 2, 3, 4)},
    **{f"H{n}": (6 * n - 5, 6, "half") for n in (1, 2)},
    **{name: (3 * n, 3, "season") for n, name in enumerate(("WI", "SP", "SU", "FA"))},
}
_VALUE = re.compile(r"(\d{2,3})|(\d{4})(?:-(\d\d)(?:-(\d\d))?|-W(\d\d)(-WE)?|-(Q[1-4]|H[12]|WI|SP|SU|FA))?")


@dataclass(frozen=True, slots=True)
class Period:
    """The days from `first` to `last`, both included.

    `value` is in TIMEX3's notation. The days may be fewer than the value's: "early March" has the
    value 2004-03 and ten days. A range joins two values with a slash, and `..` is an open end.
    """

    first: date
    last: date
    precision: Precision
    value: str

    def __post_init__(self) -> None:
        if self.first > self.last:
            raise ValueError(f"the period {self.value} ends before it begins")

    # An answer compares periods thousands of times, and most differ in their value.
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Period) or self.value != other.value:
            return False
        return self.first == other.first and self.last == other.last and self.precision == other.precision

    def __hash__(self) -> int:
        return hash(self.value)

    @classmethod
    def of_day(cls, day: date) -> "Period":
        return cls(day, day, "day", day.isoformat())

    @classmethod
    def between(cls, start: "Period | None", end: "Period | None") -> "Period":
        """From the first day of `start` to the last of `end`; None leaves that side open."""
        value = f"{start.value if start else '..'}/{end.value if end else '..'}"
        return cls(start.first if start else date.min, end.last if end else date.max, "range", value)

    @classmethod
    @lru_cache(maxsize=16_384)
    def parse(cls, value: str) -> "Period":
        """Read 2004-11-11, 2004-11, 2004-W46, 2004-W46-WE, 2004-Q4, 2004-H1, 2004-SU, 2004, 199, 19 or A/B."""
        if value.count("/") == 1:
            start, end = (None if side == ".." else cls.parse(side) for side in value.split("/"))
            return cls.between(start, end)
        match = _VALUE.fullmatch(value)
        if not match:
            raise ValueError(f"{value!r} is not a date such as 2004-11-11, 2004-11, 2004-Q4 or 2004")
        prefix, year, month, day, week, weekend, part = match.groups()
        if prefix:
            years = 10 ** (4 - len(prefix))
            first, last = date(max(1, int(prefix) * years), 1, 1), date((int(prefix) + 1) * years - 1, 12, 31)
            return cls(first, last, "decade" if years == 10 else "century", value)
        if day:
            return cls.of_day(date(int(year), int(month), int(day)))
        if week:
            sunday = date.fromisocalendar(int(year), int(week), 7)
            return cls(sunday - timedelta(1 if weekend else 6), sunday, "week", value)
        if month:
            return cls(date(int(year), int(month), 1), _month_end(int(year), int(month)), "month", value)
        opening, months, precision = _PARTS[part] if part else (1, 12, "year")
        first = date(int(year), opening, 1) if opening else date(int(year) - 1, 12, 1)
        return cls(first, _month_end(int(year), opening + months - 1), precision, value)

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    def contains(self, other: "Period") -> bool:
        return self.first <= other.first and other.last <= self.last


def _month_end(year: int, month: int) -> date:
    return date(year, month, calendar.monthrange(year, month)[1])
