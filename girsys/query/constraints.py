"""What a user states beside the question: places, a box, dates, and corrections."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from girsys.errors import UsageError
from girsys.records.period import Period
from girsys.records.place import Box


@dataclass(frozen=True, slots=True)
class Constraints:
    """Each is optional, and a wrong one raises UsageError at once.

    place     names ("Athens, Georgia") or ids ("id:4180386")
    near      places or points, each with an optional distance: "Lima", "Lima, 30 km", "-12.05,-77.04"
    bbox      west, south, east, north in degrees
    start     the first day, month or year wanted; `end` is the last
    now       the day that "last year" counts from, which also gives "in March" and "on Monday" a date
    geocoder  a geopy service, or the address of a Nominatim server, for places that the gazetteer lacks
    drop      the texts of misread constraints, whose words go back to the subject
    today     stands in for the clock where there is no `now`, so that a run can be repeated
    source    publishers, of which a document must have one
    field     values that a document's metadata must have: "section=World", or a dict
    spelling  False searches for the words as typed
    operators whether "a phrase", -word and OR are search syntax; by default they are in a question, not in a topic
    """

    place: tuple[str, ...] = ()
    near: tuple[str, ...] = ()
    bbox: Box | str | Sequence[float] | None = None
    start: str | date | None = None
    end: str | date | None = None
    now: str | date | None = None
    geocoder: str | None = None
    drop: tuple[str, ...] = ()
    today: str | date | None = None
    source: tuple[str, ...] = ()
    field: tuple[str, ...] = ()
    spelling: bool = True
    operators: bool | None = None

    def __post_init__(self) -> None:
        if isinstance(self.field, Mapping):
            object.__setattr__(self, "field", _pairs(self.field))
        for name in ("place", "near", "drop", "source", "field"):
            object.__setattr__(self, name, _texts(name, getattr(self, name)))
        for name, flag in (("start", "--from"), ("end", "--to"), ("now", "--now"), ("today", "today")):
            object.__setattr__(self, name, _date(flag, getattr(self, name)))
        object.__setattr__(self, "bbox", _box(self.bbox))
        for text in self.field:
            if not all(side.strip() for side in text.partition("=")):
                raise UsageError(f"--field {text!r} is not KEY=VALUE: write it as section=World")
        start, end = _period(self.start), _period(self.end)
        if start and end and start.first > end.last:
            raise UsageError(f"--from {self.start} is after --to {self.end}: swap them")

    @property
    def box(self) -> Box | None:
        return _box(self.bbox)

    @property
    def period(self) -> Period | None:
        """From `start` to `end`, open on a side that is not given."""
        start, end = _period(self.start), _period(self.end)
        return start if start == end else Period.between(start, end)

    @property
    def reference(self) -> Period | None:
        return _period(self.now)

    @property
    def fields(self) -> tuple[tuple[str, str], ...]:
        """`source` and `field` as names and values."""
        texts = (*(f"source={name}" for name in self.source), *self.field)
        return tuple({(key.strip(), value.strip()): None for key, _, value in (text.partition("=") for text in texts)})


def _pairs(fields: Mapping[str, object]) -> list[str]:
    listed = ((key, value if isinstance(value, list | tuple) else [value]) for key, value in fields.items())
    return [f"{key}={value}" for key, values in listed for value in values]


def _period(value: str | date | None) -> Period | None:
    return None if value is None else Period.parse(str(value))


def _texts(name: str, value: object) -> tuple[str, ...]:
    items = () if value is None else tuple(value) if isinstance(value, list | tuple) else (value,)
    if not all(isinstance(item, str) and item.strip() for item in items):
        raise UsageError(f"--{name} needs a name, not {value!r}")
    return tuple(" ".join(item.split()) for item in items)


def _date(flag: str, value: object) -> str | None:
    if value is None:
        return None
    text = value.isoformat()[:10] if isinstance(value, date) else str(value).strip()
    try:
        if re.fullmatch(r"\d{4}(-\d\d(-\d\d)?|-[A-Z]\w\w?)?", text):
            return Period.parse(text).value
        from girsys.formats.spelled_dates import read_date

        return read_date(text)
    except ValueError as error:
        raise UsageError(f"{flag} {text!r} is not a clear date: write it as 2004-12-26, 2004-12 or 2004") from error


def _box(value: Box | str | Sequence[float] | None) -> Box | None:
    if value is None or isinstance(value, Box):
        return value
    try:
        sides = re.split(r"[,;\s]+", value.strip(" ()[]").replace("−", "-")) if isinstance(value, str) else value
        return Box(*map(float, sides))
    except (TypeError, ValueError) as error:
        raise UsageError(
            f"--bbox {value!r} is not a box: give west,south,east,north in degrees, such as -10,36,4,44, "
            "with longitudes from -180 to 180, latitudes from -90 to 90, and south not above north"
        ) from error
