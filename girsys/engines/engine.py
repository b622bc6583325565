"""The interface that every engine on disk offers: a writer to build it, and a searcher."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from girsys.records.request import Request, Scored

NOTHING = Scored(np.empty(0, np.int64), np.empty(0, np.float32))


class Entry(NamedTuple):
    """What the engines keep of a document. Its number is its order of addition, from 0, even if it is empty."""

    terms: str  # index terms of up to 60 characters, joined by single spaces
    places: tuple[int, ...] = ()  # ids, with every enclosing area
    points: tuple[tuple[float, float], ...] = ()  # latitude, longitude
    periods: tuple[tuple[int, int], ...] = ()  # first and last day, as date ordinals
    fields: tuple[str, ...] = ()  # from `field_tokens`
    id: str = ""  # only for other tools that open the engine's index
    vectors: NDArray[np.float32] | None = None  # a row a passage


class Shard(NamedTuple):
    """An engine's folder in one segment of an index, and the number that its first document has in the whole."""

    folder: Path
    first: int = 0


class Totals(NamedTuple):
    documents: int
    with_terms: int
    terms: int


class Statistics(NamedTuple):
    """Of the `live` documents, by which an engine is to score, and of all that it has `stored`, deleted ones too.

    `frequencies` gives rows of "documents" and "collection" for some terms: the live ones, then the stored ones.
    """

    live: Totals
    stored: Totals
    frequencies: Callable[[Sequence[str]], tuple[NDArray, NDArray]]


class Writer(Protocol):
    """Fills one empty folder. Calls may come from any thread, but one at a time. Failures are StorageErrors."""

    def add(self, entries: Sequence[Entry]) -> None:
        """Index a batch. Some hundreds of entries or more make the crossing into Java negligible."""

    def finish(self) -> None:
        """Complete the index, which can then be opened."""

    def abort(self) -> None:
        """Release memory and files, at any stage and without raising. The caller removes the folder."""


class Engine(Protocol):
    """An open index. Searches may run in several threads at once."""

    def search(self, request: Request) -> Scored:
        """Best first. Equal scores are in order of document number, also where `depth` cuts them."""

    def close(self) -> None: ...


def common_folder(shards: Sequence[Shard]) -> Path:
    """The one to name in a message."""
    return shards[0].folder if len(shards) == 1 else shards[0].folder.parents[1]


def weighted_terms(request: Request) -> dict[str, float]:
    """A term with no weight finds nothing."""
    return {term: weight for term, weight in request.terms.items() if term and weight > 0}


def in_order(numbers: Sequence[int], scores: Sequence[float]) -> Scored:
    """An engine's ranked hits as arrays. Scores that differed in 64 bits may tie in 32, and are put right."""
    found, single = np.fromiter(numbers, np.int64, len(numbers)), np.fromiter(scores, np.float32, len(scores))
    if ((single[1:] == single[:-1]) & (found[1:] < found[:-1])).any():
        found = found[np.lexsort((found, -single))]
    return Scored(found, single)
