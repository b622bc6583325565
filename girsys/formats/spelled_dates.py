"""Dates as people and programs write them in fields and options."""

import re
from datetime import date, timedelta
from functools import lru_cache

from girsys.formats.rows import shown

DATE_ORDERS = ("dmy", "mdy", "ymd")
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_MONTH = {name[:size]: number for number, name in enumerate(_MONTHS, 1) for size in (3, 4, 9)}
# The day is the one written: an article's "yesterday" counts from its own time zone.
_ZONE = r"(?:z\b|utc|gmt|msk|uhr|hrs|(?!sat|o[ck]t|sept|set\b|out\b)[a-z]{1,4}t\b)"
_CLOCK = re.compile(
    r"(?:(?<=\d)t|\bat |(?<![\d:+]))\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\b\.?)?"
    rf" ?{_ZONE}? ?(?:[+-]\d\d?:?(?:\d\d)?(?![\d/-]))?(?: ?\([a-z ]+\))?"
    rf"|(?<=\d{{8}})t\d{{4,6}}z?|\b\d\d?(?:\.\d\d)? ?[ap]\.?m\b\.?(?: {_ZONE})?"
)
_FILLER = re.compile(
    r"\b(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|of|the)\b|(?<=\d)(?:st|nd|rd|th)\b"
    r"|\b(?:first|last|published|posted|updated|on|at)\b"
)


class AmbiguousDateError(ValueError):
    """The day and the month could be either way round."""


def read_date(text: str, order: str | None = None) -> str:
    """As 2004-12-26, 2004-12 or 2004. `order` is dmy, mdy or ymd, and settles dates such as 03/04/2005."""
    found = set(date_readings(text, order).values())
    if len(found) > 1:
        first, second = sorted(found)
        raise AmbiguousDateError(f"the date {shown(text)} could be {first} or {second}; write it in one of those ways")
    return found.pop()


@lru_cache(maxsize=1 << 14)
def date_readings(text: str, order: str | None = None) -> dict[str, str]:
    """What the date may mean, by the order of its parts; the order is "" where the spelling leaves no doubt."""
    if not order and re.match(r"\s*\d\d-\d\d-\d\d(?![\d-])", text):
        raise AmbiguousDateError(f"the date {shown(text)} could have its year first or last")
    try:
        found = _readings(" ".join(text.lower().split()).lstrip("'"), order) if len(text) <= 100 else {}
    except (ValueError, OverflowError):
        found = {}
    if not found:
        ordered = f" in the order {order}, or one" if order else ""
        raise ValueError(f"{shown(text)} is not a date{ordered} such as 2004-12-26, 26 December 2004, 2004-12 or 2004")
    return found


def _year(digits: str) -> int:
    """Two digits are read as in mail (RFC 5322): 50 is 1950 and 49 is 2049."""
    if len(digits) not in (2, 4):
        raise ValueError(digits)
    return int(digits) + (0 if len(digits) == 4 else 1900 if int(digits) >= 50 else 2000)


def _value(year: str, month: str | int, day: str | None = None) -> str:
    return date(_year(year), int(month), int(day or 1)).isoformat()[: 10 if day else 7]


def _readings(text: str, order: str | None) -> dict[str, str]:
    if number := re.fullmatch(r"(-?[0-9]+)(?:\.0+|(?<=\d{5})\.\d+)?", text):
        return _from_number(number[1], order)
    parts = re.findall(r"[0-9]+|[^\W\d年月日]+", _FILLER.sub(" ", _CLOCK.sub(" ", text)))
    numbers = [part for part in parts if part.isdigit()]
    words = [part for part in parts if not part.isdigit()]
    if not words:
        return _from_numbers(numbers, order)
    if len(words) > 1 or words[0] not in _MONTH:
        return _in_another_language(text) if len(numbers) in (1, 2) else {}
    month = _MONTH[words[0]]
    if len(numbers) == 1 and len(numbers[0]) == 4:
        return {"": _value(numbers[0], month)}
    year, day = numbers if len(numbers) == 2 and (len(numbers[0]) == 4 or order == "ymd") else numbers[::-1]
    return {"": _value(day, month, year) if len(day) == 4 else _value(year, month, day)}


def _from_number(digits: str, order: str | None) -> dict[str, str]:
    size, number = len(digits), int(digits)
    if size == 4 and number >= 1000:
        return {"": digits}
    if size == 5 and 10_000 <= number < 80_000:  # a spreadsheet's count of days
        return {"": (date(1899, 12, 30) + timedelta(number)).isoformat()}
    if size == 6 and order:
        return _from_numbers([digits[:2], digits[2:4], digits[4:]], order)
    if size in (8, 12, 14) and 1500 <= int(digits[:4]) <= 2100 and "01" <= digits[4:6] <= "12":
        return {"": _value(digits[:4], digits[4:6], digits[6:8])}
    if size == 8:
        return _from_numbers([digits[:2], digits[2:4], digits[4:]], order)
    for per_second in (1, 10**3, 10**6, 10**9):  # Unix time; pandas writes it in milliseconds or nanoseconds
        if 10**8 <= abs(number) // per_second < 2**32:
            return {"": (date(1970, 1, 1) + timedelta(number // per_second // 86_400)).isoformat()}
    return {}


def _from_numbers(numbers: list[str], order: str | None) -> dict[str, str]:
    if len(numbers) == 1:
        return _from_number(numbers[0], order) if len(numbers[0]) in (4, 8) else {}
    if len(numbers) == 2:
        month, year = sorted(numbers, key=len)
        return {"": _value(year, month)} if len(year) == 4 and len(month) <= 2 else {}
    first, second, third = numbers
    if len(first) == 4 or (order == "ymd" and len(third) <= 2):
        return {"": _value(first, second, third)}
    found = {}
    for name, month, day in (("dmy", second, first), ("mdy", first, second)):
        if order in (None, "ymd", name):
            try:
                found[name] = _value(third, month, day)
            except ValueError:
                continue
    return found


def _in_another_language(text: str) -> dict[str, str]:
    """Only with a year in full: dateparser would fill in what is missing from today's date."""
    year = re.search(r"(?<!\d)\d{4}(?!\d)", text)
    if not year:
        return {}
    from dateparser.date import DateDataParser

    languages = ["en", "es", "pt", "fr", "de", "it", "nl", "ca", "sv", "da", "pl", "ru", "tr"]
    settings = {"PARSERS": ["absolute-time"], "REQUIRE_PARTS": ["month", "year"], "PREFER_DAY_OF_MONTH": "first"}
    found = DateDataParser(languages, settings=settings).get_date_data(text)
    if not found.date_obj or found.date_obj.year != int(year[0]):
        return {}
    has_day = re.search(rf"(?<![\d:])0?{found.date_obj.day}(?![\d:])", text)
    return {"": found.date_obj.date().isoformat()[: 10 if has_day else 7]}
