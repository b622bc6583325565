"""A period as attributes, in filter XML and query XML."""

import re
from datetime import date
from functools import lru_cache

from girsys.formats.filters.record_xml import Element, attributes
from girsys.records.period import PRECISIONS, Period

PERIOD_ATTRIBUTES = ("value", "precision", "first", "last")
_TIME_OF_DAY = re.compile(r"(?<=\d)[T ](?:\d\d|MO|MI|AF|EV|NI|DT|XX)[^/]*")
_UNKNOWN_TAIL = re.compile(r"(?<=\d\d)X{1,2}(?:-XX)*$|(?:-XX)+$|-WXX.*")
# TIMEX3 values that name no days: a duration, "now", or a date whose year is unknown.
_UNANCHORED = re.compile(r"P[\dXT].*|(?:PAST|PRESENT|FUTURE)_REF|(?:XXXX|UNDEF|BC|T[\dA-Z]{2}).*")


@lru_cache(maxsize=10_000)
def period_attributes(period: Period) -> str:
    """The days and the precision are written only where the value does not imply them."""
    implied = _parse(period.value)
    if implied == period:
        return attributes(value=period.value)
    precision = None if implied and implied.precision == period.precision else period.precision
    return attributes(value=period.value, precision=precision, first=str(period.first), last=str(period.last))


def read_period(element: Element) -> Period | None:
    """None where there is no value, or one that names no days."""
    value = element.get("value").strip()
    implied = _parse(value)
    first, last = _day(element, "first"), _day(element, "last")
    if implied is None and not (first and last):
        if value and not _UNANCHORED.fullmatch(value):
            raise element.error(
                f"value={value[:40]!r} is not a date such as 2004-11-11, 2004-11, 2004-Q4, 2004, 2002/2005 or 2002/.."
            )
        if value or not (first or last):
            return None
    precision = element.choice("precision", PRECISIONS)
    if implied and not (first or last or precision):
        return implied
    first, last = first or (implied.first if implied else date.min), last or (implied.last if implied else date.max)
    if first > last:
        raise element.error(f"the first day, {first}, is after the last, {last}")
    value = value or f"{first if first > date.min else '..'}/{last if last < date.max else '..'}"
    return Period(first, last, precision or (implied.precision if implied else "range"), value)


def check_days(element: Element, period: Period) -> None:
    """Refuse a value that was edited while the days beside it were left as they were."""
    implied = _parse(period.value)
    if implied and (period.last < implied.first or period.first > implied.last):
        raise element.error(f"first and last lie outside the value {period.value}; remove them or correct them")


@lru_cache(maxsize=10_000)
def _parse(value: str) -> Period | None:
    try:
        return Period.parse(_UNKNOWN_TAIL.sub("", _TIME_OF_DAY.sub("", value))) if len(value) < 100 else None
    except (ValueError, OverflowError):
        return None


def _day(element: Element, name: str) -> date | None:
    text = element.get(name).strip()
    try:
        return date.fromisoformat(text) if text else None
    except ValueError:
        raise element.error(f"{name}={text[:40]!r} is not a day such as 2004-11-11") from None
