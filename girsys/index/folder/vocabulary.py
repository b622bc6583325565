"""Every term of an index with its frequencies, so that weighting and expansion need no engine."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import count, islice

import numpy as np
from numpy.typing import NDArray

from girsys.index.folder.columns import ColumnWriter, MappedFiles, Names
from girsys.index.packed.batch import Batch
from girsys.records.forward_index import term_key

FREQUENCIES = np.dtype([("documents", "<i8"), ("collection", "<i8")])
_CHUNK = 100_000
_MASKS = np.array([256**size - 1 for size in range(9)], np.uint64)


class VocabularyWriter:
    """Terms are counted by their text: among a million, about a hundred pairs share a 32-bit key."""

    def __init__(self) -> None:
        self._slots: defaultdict[bytes, int] = defaultdict(count().__next__)
        self._frequencies = np.zeros(0, FREQUENCIES)

    def __len__(self) -> int:
        return len(self._slots)

    def add(self, batch: Batch) -> None:
        slots = self._slots_of(" ".join(filter(None, batch.terms)).encode())
        if len(self) > len(self._frequencies):
            self._frequencies = np.concatenate((self._frequencies, np.zeros(len(self), FREQUENCIES)))
        pairs = np.sort(slots * len(batch) + batch.forward.terms.owners())
        slots = pairs // len(batch)
        starts = np.flatnonzero(np.diff(slots, prepend=-1))
        rows = self._frequencies[slots[starts]]
        rows["documents"] += np.add.reduceat(np.diff(pairs, prepend=-1) != 0, starts, dtype=np.int64)
        rows["collection"] += np.diff(starts, append=len(slots))
        self._frequencies[slots[starts]] = rows

    def _slots_of(self, terms: bytes) -> NDArray[np.int64]:
        """Most terms fit in eight bytes. Taken as numbers, their repeats are found without a look-up for each."""
        if not terms:
            return np.empty(0, np.int64)
        ends = np.flatnonzero(np.frombuffer(terms + b" ", np.uint8) == ord(" "))
        starts = np.concatenate(([0], ends[:-1] + 1))
        short = ends - starts <= 8
        eights = np.ndarray(len(terms), "<u8", terms + bytes(8), strides=(1,))
        distinct, which = np.unique(eights[starts[short]] & _MASKS[(ends - starts)[short]], return_inverse=True)
        long = [terms[start:end] for start, end in zip(starts[~short].tolist(), ends[~short].tolist(), strict=True)]
        slots = np.empty(len(starts), np.int64)
        slots[short] = self._look_up(distinct.astype("<u8").view("S8").tolist())[which]
        slots[~short] = self._look_up(long)
        return slots

    def _look_up(self, terms: list[bytes]) -> NDArray[np.int64]:
        return np.fromiter(map(self._slots.__getitem__, terms), np.int64, len(terms))

    def write(self, columns: ColumnWriter) -> None:
        terms, keys = map(bytes.decode, self._slots), []
        for _ in range(len(self) // _CHUNK + 1):
            chunk = list(islice(terms, _CHUNK))
            columns.add_lines("vocabulary", chunk)
            keys.append(np.fromiter(map(term_key, chunk), np.uint32, len(chunk)))
        columns.add_keys("vocabulary", np.concatenate(keys))
        columns.add("vocabulary.frequencies", self._frequencies[: len(self)].tobytes())


class Vocabulary:
    def __init__(self, files: MappedFiles):
        self._terms = Names(files, "vocabulary")
        self._frequencies = files.array("vocabulary.frequencies", FREQUENCIES)

    def frequencies(self, terms: Sequence[str]) -> NDArray:
        """Rows of FREQUENCIES, zero for a term that no document has."""
        slots = self._terms.find(terms)
        rows = np.zeros(len(terms), FREQUENCIES)
        rows[slots >= 0] = self._frequencies.take(slots[slots >= 0])
        return rows

    def spell(self, keys: NDArray[np.uint32], context: Callable[[], set[str]]) -> list[str]:
        """Where terms share a key, the one in `context` is meant."""
        owners, slots = self._terms.with_keys(np.asarray(keys, np.uint32))
        terms = self._terms.lines(slots)
        if np.array_equal(owners, np.arange(len(keys))):
            return terms
        present, spelled = context(), [""] * len(keys)
        for owner, term in sorted(zip(owners.tolist(), terms, strict=True)):
            if not spelled[owner] or term in present:
                spelled[owner] = term
        return spelled
