"""The frozen records that pass between the steps of an answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from girsys.records.answer import Evidence
from girsys.records.period import Period
from girsys.records.place import Place

TollKind = Literal["killed", "injured"]


@dataclass(frozen=True, slots=True)
class LikelyDate:
    """Without `evidence` it is only the date of publication. A `period` of None means that no date is given.

    `plain` is 1 if one sentence gives it for the whole subject, and `asserted` if that has each part in its role.
    `features` are those of its likeliest occurrence.
    """

    period: Period | None
    probability: float
    evidence: Evidence | None = None
    plain: float = 0.0
    asserted: float = 0.0
    features: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class LikelyPlace:
    """`count` is how often the report names the place. `plain` is as for a date.

    It is `attached` as far as it stands in the predicate's own clause, and `locative` if it follows "in" or the like.
    """

    place: Place | None
    probability: float
    evidence: Evidence | None = None
    count: int = 0
    plain: float = 0.0
    attached: float = 0.0
    dateline: bool = False
    locative: bool = False


@dataclass(frozen=True, slots=True)
class Toll:
    """`period` is any date that its clause gives.

    It is `counted` if the text has a number, and not only "a man died". It is `official` if it is called the toll.
    """

    kind: TollKind
    number: int
    evidence: Evidence
    period: Period | None = None
    counted: bool = True
    official: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class EventMention:
    """A passage that may tell of the event asked for. Its dates and places come most probable first.

    evidence   the sentence that tells of it; `days` are those that this sentence states
    reports    its document's id, then those of exact copies
    match      the probability that it tells of the question's subject as having happened, by `features`
    weight     its say beside the other mentions
    names      the people and organisations named, and `terms` the wording, both less the question's
    missing_names  the question's full names and towns that its report lacks
    """

    evidence: Evidence
    reports: tuple[str, ...]
    published: Period | None
    days: tuple[Period, ...]
    match: float
    weight: float
    features: Mapping[str, float]
    dates: tuple[LikelyDate, ...]
    places: tuple[LikelyPlace, ...]
    tolls: tuple[Toll, ...]
    names: frozenset[str]
    terms: frozenset[str]
    missing_names: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True, eq=False)
class EventCluster:
    """The mentions of one event, best first, and the dates and places that they agree on, most probable first.

    `reports` has every document's id, also of the weaker mentions that a much-reported event does not keep.
    """

    mentions: tuple[EventMention, ...]
    reports: tuple[str, ...]
    dates: tuple[LikelyDate, ...]
    places: tuple[LikelyPlace, ...]

    @property
    def lead(self) -> EventMention:
        return self.mentions[0]

    @property
    def period(self) -> Period | None:
        return self.dates[0].period

    @property
    def place(self) -> Place | None:
        return self.places[0].place


@dataclass(frozen=True, slots=True, eq=False)
class ScoredEvent:
    """`share` is the probability that it is the one meant among those found, and `confidence` that it is right."""

    event: EventCluster
    share: float
    confidence: float


def relative_weights(mentions: Sequence[EventMention]) -> list[float]:
    best = max([mention.weight for mention in mentions])
    return [max(mention.weight / best, 1e-6) if best else 1.0 for mention in mentions]
