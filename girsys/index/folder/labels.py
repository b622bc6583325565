"""A segment's labels: a list of the distinct ones, and each document's as numbers in that list."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count

import numpy as np
from numpy.typing import NDArray

from girsys.index.folder.columns import ColumnWriter, MappedFiles, Names, RaggedColumn
from girsys.records.forward_index import Ragged

_SLOT = np.dtype("<u4")
# From this share of a segment's documents on, masking every row is quicker than gathering theirs.
_DENSE = 0.15


class LabelWriter:
    def __init__(self, columns: ColumnWriter):
        self._columns = columns
        self._slots: defaultdict[str, int] = defaultdict(count().__next__)

    def add(self, lines: Sequence[str]) -> None:
        labels = "\t".join(filter(None, lines)).split("\t") if any(lines) else []
        self._columns.add("labels", np.fromiter(map(self._slots.__getitem__, labels), _SLOT, len(labels)).tobytes())
        self._columns.add_counts("labels", np.array([line.count("\t") + 1 if line else 0 for line in lines]))

    def finish(self) -> None:
        self._columns.add_names("label.names", self._slots)


class Labels:
    def __init__(self, files: MappedFiles):
        self.names = Names(files, "label.names")
        self._slots = RaggedColumn(files, "labels", _SLOT)

    def lines(self, numbers: NDArray[np.int64]) -> list[str]:
        """As `labels_of` gave them."""
        return self.names.joined(self._slots.take(numbers), "\t")

    def counts(self, numbers: NDArray[np.int64]) -> NDArray[np.int64]:
        """For each label, how many of these distinct documents have it."""
        if len(numbers) > _DENSE * len(self._slots):
            chosen = np.zeros(len(self._slots), bool)
            chosen[numbers] = True
            slots = self._slots.rows[chosen.repeat(np.diff(self._slots.bounds))]
        else:
            slots = self._slots.take(numbers).rows
        return np.bincount(slots, minlength=len(self.names))

    def having(self, numbers: NDArray[np.int64], labels: Iterable[str]) -> NDArray[np.bool_]:
        """Whether each document has any of them."""
        slots: Ragged = self._slots.take(numbers)
        rows = np.flatnonzero(np.isin(slots.rows, self.names.find(list(labels))))
        found = np.zeros(len(numbers), bool)
        found[slots.bounds.searchsorted(rows, "right") - 1] = True
        return found

    @cached_property
    def letters(self) -> NDArray[np.uint8]:
        """Each label's first byte, which tells its kind."""
        return self.names.rows.take(self.names.bounds[:-1])


def most_common(
    segments: Sequence[tuple[Labels, NDArray[np.int64]]], letter: str, top: int | None
) -> list[tuple[str, int]]:
    """The values of one kind, from each segment's `counts`. The most frequent come first, and ties go by value."""
    slots = [np.flatnonzero((labels.letters == ord(letter)) & (counts > 0)) for labels, counts in segments]
    if top is not None and sum(map(len, slots)) > top:
        slots = _contenders(segments, slots, top)
    totals: defaultdict[str, int] = defaultdict(int)
    for (labels, counts), chosen in zip(segments, slots, strict=True):
        for label, documents in zip(labels.names.lines(chosen), counts[chosen].tolist(), strict=True):
            totals[label[1:]] += documents
    return sorted(totals.items(), key=lambda item: (-item[1], item[0]))[:top]


def _contenders(segments: Sequence[tuple[Labels, NDArray[np.int64]]], slots: list[NDArray], top: int) -> list[NDArray]:
    """Only those that may be among the top are spelled. Labels that share a key are summed, which drops none."""
    own = [counts[chosen] for (_, counts), chosen in zip(segments, slots, strict=True)]
    largest = max(own, key=len)
    least = np.partition(largest, -top)[-top] if 0 < top <= len(largest) else 0
    if len(segments) == 1:
        return [slots[0][own[0] >= least]]
    keys = np.concatenate([labels.names.keys[chosen] for (labels, _), chosen in zip(segments, slots, strict=True)])
    _, which = np.unique(keys, return_inverse=True)
    enough = np.bincount(which, np.concatenate(own))[which] >= least
    return [
        chosen[kept]
        for chosen, kept in zip(slots, np.split(enough, np.cumsum(list(map(len, slots)))[:-1]), strict=True)
    ]
