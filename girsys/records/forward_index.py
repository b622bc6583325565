"""The filters of many documents as arrays, so that ranking never parses a record.

These layouts are stored in indexes: changing one changes the index format.
"""

import zlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

# `position` counts terms from the start of the document, and `sentence` its sentences; both are -1 for a
# mention with no offsets. `first` and `last` are day ordinals, 0 where there is no date.
# `title` is the position of the title's first term, or the document's length where it has no title.
HEAD = np.dtype([("first", "<i4"), ("last", "<i4"), ("title", "<i4")])
TERM = np.dtype("<u4")
SENTENCE = np.dtype([("start", "<i4"), ("end", "<i4"), ("position", "<i4")])
# `use` indexes PLACE_USES, or is SCOPE on the rows that give the document's scope.
PLACE = np.dtype([("id", "<i4"), ("position", "<i4"), ("sentence", "<i4"), ("use", "u1")])
SCOPE = 4
# Resolved dates only. `precision` indexes PRECISIONS.
DATE = np.dtype(
    [
        ("first", "<i4"),
        ("last", "<i4"),
        ("position", "<i4"),
        ("sentence", "<i4"),
        ("precision", "u1"),
        ("dateline", "?"),
    ]
)
# The distinct keys of the terms in the entities' full names.
ENTITY = np.dtype("<u4")


def term_key(term: str) -> int:
    """A term as a number. A hash needs no shared vocabulary, so any worker or machine can pack a document."""
    return zlib.crc32(term.encode())


@dataclass(frozen=True, slots=True)
class Ragged:
    """Rows of several documents end to end: document i has `rows[bounds[i]:bounds[i + 1]]`."""

    rows: NDArray
    bounds: NDArray[np.int64]

    def __getitem__(self, document: int) -> NDArray:
        return self.rows[self.bounds[document] : self.bounds[document + 1]]

    @property
    def counts(self) -> NDArray[np.int64]:
        return self.bounds[1:] - self.bounds[:-1]

    def owners(self) -> NDArray[np.intp]:
        """For each row, the document that it belongs to."""
        return np.repeat(np.arange(len(self.bounds) - 1), self.counts)

    def take(self, documents: NDArray) -> "Ragged":
        starts = self.bounds[documents]
        counts = self.bounds[documents + 1] - starts
        bounds = np.concatenate(([0], np.cumsum(counts)))
        return Ragged(self.rows.take(joined_ranges(starts, counts)), bounds)


def joined_ranges(starts: NDArray, counts: NDArray) -> NDArray:
    """The numbers of each range, end to end: starts 5, 1 and counts 2, 3 give 5, 6, 1, 2, 3."""
    numbers = np.repeat(starts - np.cumsum(counts) + counts, counts)
    numbers += np.arange(len(numbers))
    return numbers


@dataclass(frozen=True, slots=True)
class ForwardIndex:
    heads: NDArray
    terms: Ragged
    sentences: Ragged
    places: Ragged
    dates: Ragged
    entities: Ragged

    def __len__(self) -> int:
        return len(self.heads)

    def take(self, documents: NDArray) -> "ForwardIndex":
        parts = (self.terms, self.sentences, self.places, self.dates, self.entities)
        return ForwardIndex(self.heads.take(documents), *(part.take(documents) for part in parts))


@dataclass(frozen=True, slots=True)
class PlaceRows:
    """Places as arrays, a row each. `kinds` index PLACE_KINDS; `within` holds enclosing ids, padded with 0."""

    ids: NDArray[np.int32]
    kinds: NDArray[np.uint8]
    lat: NDArray[np.float32]
    lon: NDArray[np.float32]
    radius_km: NDArray[np.float32]
    within: NDArray[np.int32]
