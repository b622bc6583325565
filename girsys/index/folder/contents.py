"""All that an index holds outside the engines, over all its segments.

Numbers run on from one segment to the next. A deleted document keeps its number until its segment is merged.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from girsys.index.folder.places import rows_from
from girsys.index.folder.segment import Segment
from girsys.index.packed.packing import FORWARD_PARTS, bounds_of
from girsys.index.store import Span
from girsys.records.forward_index import ForwardIndex, PlaceRows, Ragged, term_key
from girsys.records.place import Place

Item = TypeVar("Item")
Numbers = NDArray[np.int64]


class Contents:
    def __init__(self, segments: Sequence[Segment]):
        self.segments = segments
        self.firsts = bounds_of(list(map(len, segments)))
        self.count = int(self.firsts[-1])
        self.has_deletions = any(len(segment.tombstones.numbers) for segment in segments)
        self._places: dict[int, Place] = {}

    @cached_property
    def live(self) -> NDArray[np.bool_]:
        live = np.concatenate([segment.live() for segment in self.segments])
        live.flags.writeable = False
        return live

    @cached_property
    def heads(self) -> NDArray:
        return _joined([segment.heads for segment in self.segments])

    @cached_property
    def id_keys(self) -> NDArray[np.uint32]:
        """A hash of each id: an order that does not depend on when documents were added."""
        return _joined([segment.ids.keys for segment in self.segments])

    def split(self, numbers: Numbers) -> list[tuple[Segment, NDArray[np.intp], Numbers]]:
        """For each segment that has some of them: where they stand in `numbers`, and its own numbers for them."""
        if len(self.segments) == 1 or not len(numbers):
            return [(self.segments[0], np.arange(len(numbers)), numbers)]
        owners = self.firsts[1:-1].searchsorted(numbers, "right")
        present = np.flatnonzero(np.bincount(owners)).tolist()
        places = [np.flatnonzero(owners == i) for i in present]
        return [(self.segments[i], at, numbers[at] - self.firsts[i]) for i, at in zip(present, places, strict=True)]

    def each(self, numbers: Numbers, read: Callable[[Segment, Numbers], list[Item]]) -> list[Item]:
        """What `read` gives for each document, in the order asked for."""
        return self._gather(numbers, lambda segment, _, own: read(segment, own))

    def each_span(
        self, spans: Sequence[Span], read: Callable[[Segment, Numbers, list[Span]], list[Item]]
    ) -> list[Item]:
        def in_segment(segment: Segment, at: NDArray[np.intp], own: Numbers) -> list[Item]:
            pairs = zip(at.tolist(), own.tolist(), strict=True)
            return read(segment, own, [(number, int(spans[i][1]), int(spans[i][2])) for i, number in pairs])

        return self._gather(np.array([span[0] for span in spans], np.int64), in_segment)

    def numbers(self, ids: Sequence[str]) -> Numbers:
        """-1 for an id that no live document has."""
        found, keys = np.full(len(ids), -1, np.int64), np.fromiter(map(term_key, ids), np.uint32, len(ids))
        for segment, first in zip(self.segments, self.firsts.tolist(), strict=False):
            own = segment.ids.find(ids, keys)
            found[own >= 0] = own[own >= 0] + first
        # Of several documents with one id, only the last can be live.
        return np.where(self.live.take(found), found, -1) if self.has_deletions else found

    def part(self, name: str, numbers: Numbers) -> Ragged:
        """One ragged part of the forward index."""
        pieces = self.split(numbers)
        whole = _concatenated([segment.parts[name].take(own) for segment, _, own in pieces])
        return whole if (order := _order(pieces)) is None else whole.take(order)

    def forward(self, numbers: Numbers) -> ForwardIndex:
        pieces = self.split(numbers)
        each = [segment.forward(own) for segment, _, own in pieces]
        parts = (_concatenated([getattr(forward, name) for forward in each]) for name in FORWARD_PARTS)
        whole = ForwardIndex(_joined([forward.heads for forward in each]), *parts)
        return whole if (order := _order(pieces)) is None else whole.take(order)

    def chunks(self, numbers: Numbers) -> Iterator[Numbers]:
        """Ascending numbers in runs of a batch's size, for a pass in bounded memory."""
        for segment, at, own in self.split(numbers):
            for chunk in segment.chunks(own):
                yield chunk + (numbers[at[0]] - own[0])

    def place(self, place_id: int) -> Place:
        """As the first segment that has it describes it."""
        if place_id not in self._places:
            wanted = np.array([place_id], np.int32)
            holder = next((s for s in self.segments if s.places.has(wanted)[0]), self.segments[0])
            self._places[place_id] = holder.places.row(place_id).to_place(int(place_id), self.place)
        return self._places[place_id]

    def place_rows(self, ids: NDArray[np.int32]) -> PlaceRows:
        return rows_from([segment.places for segment in self.segments], ids)

    def _gather(self, numbers: Numbers, read: Callable[[Segment, NDArray[np.intp], Numbers], list[Item]]) -> list[Item]:
        pieces = self.split(numbers)
        items = [item for piece in pieces for item in read(*piece)]
        return items if (order := _order(pieces)) is None else [items[i] for i in order.tolist()]


def _order(pieces: list[tuple[Segment, NDArray[np.intp], Numbers]]) -> NDArray[np.intp] | None:
    """What puts the pieces' documents, end to end, back in the order asked for. None if they are in it."""
    if all(before[1][-1] < after[1][0] for before, after in pairwise(pieces)):
        return None
    return np.argsort(np.concatenate([at for _, at, _ in pieces]))


def _joined(arrays: list[NDArray]) -> NDArray:
    """As bytes, since numpy copies records field by field."""
    return arrays[0] if len(arrays) == 1 else np.concatenate([a.view(np.uint8) for a in arrays]).view(arrays[0].dtype)


def _concatenated(parts: list[Ragged]) -> Ragged:
    if len(parts) == 1:
        return parts[0]
    return Ragged(_joined([part.rows for part in parts]), bounds_of(np.concatenate([part.counts for part in parts])))
