"""Every term of an index with its frequencies, so that weighting and expansion need no engine."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import count, islice

import numpy as np
from numpy.typing import NDArray

from girsys.index.batch import Batch
from girsys.index.folder.columns import ColumnWriter, MappedFiles, Names
from girsys.records.facts import term_key

FREQUENCIES = np.dtype([("documents", "<i8"), ("collection", "<i8")])
_CHUNK = 100_000


class VocabularyWriter:
    """Terms are counted by their text: among a million, about a hundred pairs share a 32-bit key."""

    def __init__(self) -> None:
        self._slots: defaultdict[str, int] = defaultdict(count().__next__)
        self._frequencies = np.zeros(0, FREQUENCIES)

    def __len__(self) -> int:
        return len(self._slots)

    def add(self, batch: Batch) -> None:
        terms = " ".join(batch.terms).split()
        slots = np.fromiter(map(self._slots.__getitem__, terms), np.int64, len(terms))
        if len(self) > len(self._frequencies):
            self._frequencies = np.concatenate((self._frequencies, np.zeros(len(self), FREQUENCIES)))
        pairs, repeats = np.unique(slots * len(batch) + batch.facts.terms.owners(), return_counts=True)
        np.add.at(self._frequencies["documents"], pairs // len(batch), 1)
        np.add.at(self._frequencies["collection"], pairs // len(batch), repeats)

    def write(self, columns: ColumnWriter) -> None:
        terms = iter(self._slots)
        for _ in range(len(self) // _CHUNK + 1):
            columns.add_lines("vocabulary", list(islice(terms, _CHUNK)))
        columns.add_keys("vocabulary", np.fromiter(map(term_key, self._slots), np.uint32, len(self)))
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
