"""When and where a thing happened, with the evidence."""

from dataclasses import dataclass
from typing import Literal

from girsys.records.period import Period
from girsys.records.place import Place


@dataclass(frozen=True, slots=True)
class Evidence:
    """A sentence, with the id, publication date, link and publisher of its document."""

    document: str
    published: str | None
    sentence: str
    url: str = ""
    source: str = ""


@dataclass(frozen=True, slots=True)
class Event:
    """A date and a place that the same documents give; either may be unknown.

    `reported` marks a date that is only the publication date, of a story that gives no other.
    `confidence` is the probability that the event answers the question, and `reports` are its documents' ids.
    `place_first` says that the question asks only where.
    """

    period: Period | None
    place: Place | None
    score: float
    evidence: tuple[Evidence, ...]
    reported: bool = False
    confidence: float = 0.0
    reports: tuple[str, ...] = ()
    place_first: bool = False


@dataclass(frozen=True, slots=True)
class DateAnswer:
    period: Period
    score: float
    documents: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class PlaceAnswer:
    place: Place
    score: float
    documents: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Answer:
    """Each list has its best first, and scores are shares of the evidence. A list of events is in date order.

    `remark` is empty exactly when the verdict is "sure". Otherwise `events` are only the nearest that were found.
    `count` and `days` answer "how many" and "how long between", and `figure` has either in words.
    `sentence` answers a question that asks for neither a date nor a place.
    """

    events: tuple[Event, ...] = ()
    when: tuple[DateAnswer, ...] = ()
    where: tuple[PlaceAnswer, ...] = ()
    remark: str = ""
    verdict: Literal["sure", "unsure", "none"] = "none"
    count: int | None = None
    days: int | None = None
    figure: str = ""
    sentence: Evidence | None = None
