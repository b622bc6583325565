"""The deleted documents of a segment, with what they added to each term's frequencies."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from girsys.index.folder.columns import ColumnWriter, MappedFiles
from girsys.index.folder.vocabulary import FREQUENCIES, plus

_COLUMNS = {"numbers": np.dtype("<i8"), "slots": np.dtype("<i8"), "frequencies": FREQUENCIES}


@dataclass(frozen=True, slots=True)
class Tombstones:
    """`numbers` and `slots` ascend, and `frequencies` has a row for each slot."""

    numbers: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64))
    slots: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64))
    frequencies: NDArray = field(default_factory=lambda: np.empty(0, FREQUENCIES))

    @classmethod
    def read(cls, folder: Path) -> "Tombstones":
        files = MappedFiles(folder)
        return cls(*(files.array(name, dtype) for name, dtype in _COLUMNS.items()))

    def write(self, folder: Path) -> None:
        columns = ColumnWriter(folder)
        try:
            for name, dtype in _COLUMNS.items():
                columns.add(name, getattr(self, name).astype(dtype).tobytes())
            columns.finish()
        finally:
            columns.abort()

    def __add__(self, more: "Tombstones") -> "Tombstones":
        slots = np.union1d(self.slots, more.slots)
        return Tombstones(np.union1d(self.numbers, more.numbers), slots, plus(self.of(slots), more.of(slots)))

    def of(self, slots: NDArray[np.int64]) -> NDArray:
        """Rows of FREQUENCIES for these terms."""
        rows = np.zeros(len(slots), FREQUENCIES)
        if len(self.slots):
            nearest = np.minimum(self.slots.searchsorted(slots), len(self.slots) - 1)
            found = self.slots.take(nearest) == slots
            rows[found] = self.frequencies.take(nearest[found])
        return rows
