"""A document's filter: the places, dates and entities in it.

Offsets count characters in `Document.content`. A mention from a tagger that gave none has both at -1.
"""

from dataclasses import dataclass
from typing import Literal, get_args

from girsys.records.period import Period
from girsys.records.place import Place

# "government" is a capital that stands for one ("Moscow denied it").
PlaceUse = Literal["literal", "adjectival", "government", "dateline"]
PLACE_USES: tuple[PlaceUse, ...] = get_args(PlaceUse)
EntityKind = Literal["person", "organisation", "event", "other"]


@dataclass(frozen=True, slots=True)
class PlaceMention:
    start: int
    end: int
    text: str
    place: Place
    use: PlaceUse = "literal"


@dataclass(frozen=True, slots=True)
class DateMention:
    """`period` is None for a relative date in a text with no date to count from."""

    start: int
    end: int
    text: str
    period: Period | None
    dateline: bool = False


@dataclass(frozen=True, slots=True)
class EntityMention:
    """`name` is the fullest form in the document, which a surname or an acronym shares."""

    start: int
    end: int
    text: str
    name: str
    kind: EntityKind = "other"


@dataclass(frozen=True, slots=True)
class Filter:
    """`scope` holds the places that the whole text is about; `published` may come from the dateline."""

    id: str
    published: Period | None = None
    scope: tuple[Place, ...] = ()
    places: tuple[PlaceMention, ...] = ()
    dates: tuple[DateMention, ...] = ()
    entities: tuple[EntityMention, ...] = ()
