"""Some hundreds of documents, annotated and packed: the unit in which any kind of index is filled."""

from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np
import orjson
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
from girsys.index.packed.place_table import PlaceTable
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
    def of(cls, ids: list[str], documents: list[bytes], annotations: bytes) -> "Batch":
        """Join documents to what `annotations()` gave for them."""
        terms, filters, forward, places, labels = unframe(annotations)
        table = PlaceTable.from_lists(orjson.loads(places))
        return cls(
            ids, documents, _lines(terms), unframe(filters), forward_from_bytes([forward]), table, _lines(labels)
        )

    def annotations(self) -> bytes:
        """Everything that annotating adds to the documents."""
        places = orjson.dumps(self.places.to_lists())
        terms, labels = "\n".join(self.terms).encode(), "\n".join(self.labels).encode()
        return frame([terms, frame(self.filters), forward_to_bytes(self.forward), places, labels])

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
