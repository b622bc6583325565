"""Which documents of a whole index match a search, whatever their rank, and what is counted over them."""

import zlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from girsys.records.filter import Filter
from girsys.records.forward_index import PlaceRows
from girsys.records.period import Period
from girsys.records.place import Box, PlaceKind

SORTS = ("relevance", "date", "newest", "oldest")
NARROWINGS = ("published", "mentions", "entity", "publisher", "box")
# The entities, and the places other than countries, that are counted.
NAME_KINDS = ("person", "organisation")
LOCAL_KINDS: tuple[PlaceKind, ...] = ("site", "town", "district", "feature", "province")

# Index terms that stand next to each other. A word is a phrase of one term.
Phrase = tuple[str, ...]
DateOrder = Literal["newest", "oldest"]


def name_key(name: str) -> int:
    """The name of a person, an organisation or a source as a number. Indexes store these."""
    return zlib.crc32(name.casefold().encode(errors="replace"))


def name_keys(record: Filter) -> list[int]:
    return sorted({name_key(mention.name) for mention in record.entities if mention.kind in NAME_KINDS})


@dataclass(frozen=True, slots=True)
class Area:
    """The places that `meets` accepts. Each of them lies inside one of `ids` or in one of `boxes`.

    If it is `exact`, `meets` accepts every place inside `ids` and no other.
    """

    meets: Callable[[PlaceRows], NDArray[np.bool_]]
    ids: tuple[int, ...] = ()
    boxes: tuple[Box, ...] = ()
    exact: bool = False


@dataclass(frozen=True, slots=True)
class Criteria:
    """A document must meet all that are given.

    words           one phrase of each group
    without         none of these phrases
    areas           a place in each; and none in `barred_areas`
    periods         its publication date, or a date in its text, within one of them
    published       its publication date within each; and within none of `barred_periods`
    names           each of these keys among its people and organisations
    fields          as in a `Request`
    """

    words: tuple[tuple[Phrase, ...], ...] = ()
    without: tuple[Phrase, ...] = ()
    areas: tuple[Area, ...] = ()
    barred_areas: tuple[Area, ...] = ()
    periods: tuple[Period, ...] = ()
    published: tuple[Period, ...] = ()
    barred_periods: tuple[Period, ...] = ()
    names: tuple[int, ...] = ()
    fields: tuple[tuple[str, str], ...] = ()

    def __bool__(self) -> bool:
        return self != Criteria()


@dataclass(frozen=True, slots=True)
class Match:
    """The documents that meet `criteria` or are numbered in `also`, if they meet `narrowing`, which has no words.

    Empty criteria are met by no document.
    """

    criteria: Criteria
    also: tuple[int, ...] = ()
    narrowing: Criteria = Criteria()


class KeyCount(NamedTuple):
    """How many documents have a name, and the number of one in which to look its spelling up."""

    key: int
    documents: int
    example: int


@dataclass(frozen=True, slots=True)
class Counts:
    """Numbers of documents. A month is 12 · year + month − 1, and a place counts what lies inside it too."""

    months: Mapping[int, int]
    countries: Mapping[int, int]
    places: Mapping[int, int]
    names: list[KeyCount]
    sources: list[KeyCount]


class Matched(Protocol):
    """A store's documents that meet a `Match`."""

    @property
    def total(self) -> int: ...

    def holds(self, numbers: NDArray[np.int64]) -> NDArray[np.bool_]: ...

    def by_date(self, order: DateOrder, offset: int, skipped: NDArray[np.int64]) -> Iterator[NDArray[np.int64]]:
        """Their numbers, less `skipped`, from the `offset`-th on and a run at a time. Undated ones come last."""

    def counts(self, limit: int) -> Counts:
        """Every month, and the `limit` commonest of each of the others."""

    def published(self) -> Mapping[int, int]:
        """The documents of the whole index by month."""
