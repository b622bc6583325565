"""Some hundreds of documents, annotated and packed: the unit in which any kind of index is filled."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from girsys.engines.engine import Entry
from girsys.engines.field_tokens import field_tokens
from girsys.index.packed.packing import (
    bounds_of,
    document_from_bytes,
    forward_from_bytes,
    forward_to_bytes,
    frame,
    has_fields,
    unframe,
)
from girsys.index.packed.place_table import PlaceRow, PlaceTable
from girsys.records.forward_index import ForwardIndex, Ragged


@dataclass(frozen=True, slots=True)
class Batch:
    """`documents` and `filters` are as `packing` writes them; `terms` has each document's, joined by spaces.

    For a folder, `filters` are as `mention_pages` writes them instead.
    `labels` are as `labels_of` gives them. `vectors` has a row of length 1 for each passage of each document.
    """

    ids: list[str]
    documents: list[bytes]
    terms: list[str]
    filters: list[bytes]
    forward: ForwardIndex
    places: PlaceTable
    labels: list[str]
    vectors: Ragged | None = None

    @classmethod
    def of(
        cls, ids: list[str], documents: list[bytes], annotations: bytes, row_of: Callable[[int], PlaceRow]
    ) -> "Batch":
        """Join documents to what `annotations_to_bytes` gave for them, and to the rows of their places."""
        terms, filters, packed, labels = unframe(annotations)
        forward = forward_from_bytes([packed])
        places = PlaceTable.of(forward.places.rows["id"], row_of)
        return cls(ids, documents, _lines(terms), unframe(filters), forward, places, _lines(labels))

    def __len__(self) -> int:
        return len(self.ids)

    def empty_ids(self) -> list[str]:
        return [self.ids[i] for i in np.flatnonzero(self.forward.terms.counts == 0)]

    def entries(self) -> list[Entry]:
        """What the engines keep of each document."""
        forward, size = self.forward, len(self)
        ids, slots = np.unique(forward.places.rows["id"], return_inverse=True)
        rows = [self.places[place_id] for place_id in ids.tolist()]
        mentioned = _distinct(forward.places.owners(), slots, size)
        chains = [(place_id, *row.within) for place_id, row in zip(ids.tolist(), rows, strict=True)]
        areas = Ragged(np.fromiter(chain(*chains), np.int32), bounds_of(list(map(len, chains)))).take(mentioned.rows)
        enclosing = _distinct(mentioned.owners().repeat(areas.counts), areas.rows, size)
        points = np.fromiter([(row.lat, row.lon) for row in rows], object, len(rows)).take(mentioned.rows)
        days = zip(
            forward.heads[["first", "last"]].tolist(),
            _split(forward.dates.rows[["first", "last"]], forward.dates),
            strict=True,
        )
        periods = [tuple({published, *dates} if published[0] else set(dates)) for published, dates in days]
        fields = [
            field_tokens(document_from_bytes(document_id, data)) if has_fields(data) else ()
            for document_id, data in zip(self.ids, self.documents, strict=True)
        ]
        located = _split(enclosing.rows, enclosing), _split(points, mentioned)
        vectors = [self.vectors[i] for i in range(size)] if self.vectors else [None] * size
        return list(map(Entry, self.terms, *located, periods, fields, self.ids, vectors))


def annotations_to_bytes(terms: list[str], filters: list[bytes], forward: ForwardIndex, labels: list[str]) -> bytes:
    """All that annotating adds to documents. A place is only its id, since most come again in every batch."""
    return frame(["\n".join(terms).encode(), frame(filters), forward_to_bytes(forward), "\n".join(labels).encode()])


def _lines(data: bytes) -> list[str]:
    return data.decode().split("\n")


def _distinct(owners: NDArray, values: NDArray, size: int) -> Ragged:
    """The distinct 32-bit values of each of `size` documents."""
    pairs = np.sort(owners.astype(np.int64) << 32 | values.astype(np.uint32))
    pairs = pairs[np.diff(pairs, prepend=-1) != 0]
    return Ragged(pairs.astype(np.int32), (pairs >> 32).searchsorted(np.arange(size + 1)))


def _split(rows: NDArray, like: Ragged) -> list[tuple]:
    """A tuple for each document."""
    values = tuple(rows.tolist())
    return [values[start:end] for start, end in pairwise(like.bounds.tolist())]
