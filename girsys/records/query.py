"""A question as it was understood: the query's filter."""

from dataclasses import dataclass
from typing import Literal

from girsys.records.period import Period, Precision
from girsys.records.place import Box, Place, PlaceKind

Relation = Literal["in", "near", "beyond", "part", "bordering", "outside", "box"]
Direction = Literal["north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"]


@dataclass(frozen=True, slots=True)
class Where:
    """One constraint on place. Several are alternatives, except that "outside" always rules out.

    in, outside  `place` and all that it encloses
    near         within `radius_km` of `place`, which for bare coordinates is a site made for them
    beyond       up to `radius_km` past `place` towards `direction`: "north of Lima"
    part         inside `place`, on its `direction` side: "northern Peru"
    bordering    inside one of `neighbours`
    box          inside `box`

    `terms` are the place's words in the question. `locative` is false where the wording only names the
    place ("French", "talks with Iran") and does not say that the event was there ("in France").
    """

    text: str
    relation: Relation = "in"
    place: Place | None = None
    radius_km: float | None = None
    direction: Direction | None = None
    neighbours: tuple[Place, ...] = ()
    box: Box | None = None
    terms: tuple[str, ...] = ()
    locative: bool = True


@dataclass(frozen=True, slots=True)
class When:
    """One constraint on time. Several are alternatives, except that an `excluded` one rules out."""

    text: str
    period: Period
    terms: tuple[str, ...] = ()
    excluded: bool = False


@dataclass(frozen=True, slots=True)
class Statement:
    """A description or a narrative, taken apart.

    `words` are its words less stop words and boilerplate, and `terms` their index terms, one for one.
    `what` is those terms, in order, that belong to no constraint and are not ruled out.
    """

    text: str = ""
    words: tuple[str, ...] = ()
    terms: tuple[str, ...] = ()
    what: tuple[str, ...] = ()
    where: tuple[Where, ...] = ()
    when: tuple[When, ...] = ()
    entities: tuple[str, ...] = ()
    ruled_out: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Wanted:
    """The precision asked of the answer ("the exact date", "in what city"); None leaves it open."""

    date: Precision | None = None
    place: PlaceKind | None = None


@dataclass(frozen=True, slots=True)
class QA:
    """The paper's Q&A lists: up to ten values each, best first, with weights from 0 to 1."""

    days: tuple[tuple[Period, float], ...] = ()
    months: tuple[tuple[Period, float], ...] = ()
    years: tuple[tuple[Period, float], ...] = ()
    places: tuple[tuple[Place, float], ...] = ()


@dataclass(frozen=True, slots=True)
class Query:
    """Ranking fills `expansion` and `qa` where they are None, and keeps those that a user has edited.

    `fields` are the names and values, such as ("source", "Reuters"), that a document must have.
    """

    id: str
    description: Statement
    narrative: Statement = Statement()
    wanted: Wanted = Wanted()
    expansion: tuple[tuple[str, float], ...] | None = None
    qa: QA | None = None
    fields: tuple[tuple[str, str], ...] = ()
