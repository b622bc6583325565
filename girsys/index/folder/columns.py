"""Arrays as files: appended to while an index is written, memory-mapped when it is read.

A plain column is `NAME.bin`. A ragged one, with any number of rows a document, also has `NAME.bounds.bin`.
"""

import mmap
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import DTypeLike, NDArray

from girsys.index.packed.packing import bounds_of
from girsys.records.forward_index import Ragged, term_key

_BOUND = np.dtype("<i8")
_KEY = np.dtype("<u4")
# From this many rows a document on, copying a slice for each beats computing an index for each row.
_LONG = 50


class ColumnWriter:
    def __init__(self, folder: Path):
        folder.mkdir()
        self._folder = folder
        self._files: dict[str, BinaryIO] = {}
        self._ends: dict[str, int] = {}

    def add(self, name: str, data: bytes) -> None:
        if name not in self._files:
            self._files[name] = (self._folder / f"{name}.bin").open("wb")
        self._files[name].write(data)

    def add_ragged(self, name: str, data: bytes, bounds: NDArray[np.int64]) -> None:
        moved = bounds[1:] + self._ends[name] if name in self._ends else bounds
        self._ends[name] = self._ends.get(name, 0) + int(bounds[-1])
        self.add(name, data)
        self.add(f"{name}.bounds", moved.astype(_BOUND).tobytes())

    def add_records(self, name: str, records: Sequence[bytes]) -> None:
        self.add_ragged(name, b"".join(records), bounds_of(list(map(len, records))))

    def add_lines(self, name: str, lines: Sequence[str]) -> None:
        self.add_records(name, [f"{line}\n".encode() for line in lines])

    def add_keys(self, name: str, keys: NDArray[np.uint32]) -> None:
        """Make lines findable as `Names`, given the key of every one."""
        order = np.argsort(keys, kind="stable")
        self.add(f"{name}.keys", keys[order].astype(_KEY).tobytes())
        self.add(f"{name}.order", order.astype(_KEY).tobytes())

    def finish(self) -> None:
        for file in self._files.values():
            file.close()

    def abort(self) -> None:
        for file in self._files.values():
            with suppress(OSError):
                file.close()


class MappedFiles:
    """The columns of one folder. A file stays mapped until the last array that uses it is gone."""

    def __init__(self, folder: Path):
        self._folder = folder
        self._maps: list[mmap.mmap] = []

    def buffer(self, name: str) -> mmap.mmap | bytes:
        with (self._folder / f"{name}.bin").open("rb", buffering=0) as file:
            if not file.seek(0, 2):
                return b""
            self._maps.append(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        return self._maps[-1]

    def array(self, name: str, dtype: DTypeLike) -> NDArray:
        return np.frombuffer(self.buffer(name), dtype)

    def release_pages(self) -> None:
        """A pass over a whole index would otherwise leave all of it counted as this process's memory."""
        if hasattr(mmap, "MADV_DONTNEED"):
            for mapped in self._maps:
                mapped.madvise(mmap.MADV_DONTNEED)


class RaggedColumn:
    def __init__(self, files: MappedFiles, name: str, dtype: DTypeLike = np.uint8):
        self._buffer = files.buffer(name)
        self.rows: NDArray = np.frombuffer(self._buffer, dtype)
        self.bounds = files.array(f"{name}.bounds", _BOUND)

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def take(self, numbers: NDArray) -> Ragged:
        starts, ends = self.bounds.take(numbers), self.bounds.take(numbers + 1)
        counts = ends - starts
        bounds = bounds_of(counts)
        # Damaged bounds could otherwise ask for all the memory there is.
        if len(counts) and not 0 <= counts.min() <= counts.max() <= len(self.rows):
            raise IndexError("the bounds of a column are out of order")
        if bounds[-1] > _LONG * len(numbers):
            joined = b"".join(self._slices(memoryview(self._buffer), starts, ends))
            return Ragged(np.frombuffer(joined, self.rows.dtype), bounds)
        index = np.repeat(starts - bounds[:-1], counts)
        index += np.arange(len(index))
        return Ragged(self.rows.take(index), bounds)

    def records(self, numbers: NDArray) -> list[bytes]:
        return self._slices(self._buffer, self.bounds.take(numbers), self.bounds.take(numbers + 1))

    def lines(self, numbers: NDArray) -> list[str]:
        lines = self.take(numbers).rows.tobytes().decode().split("\n")[:-1]
        if len(lines) != len(numbers):
            raise ValueError("a column of lines has the wrong line ends")
        return lines

    def _slices(self, buffer: mmap.mmap | bytes | memoryview, starts: NDArray, ends: NDArray) -> list:
        size = self.rows.itemsize
        return [buffer[start:end] for start, end in zip((starts * size).tolist(), (ends * size).tolist(), strict=True)]


class Names(RaggedColumn):
    """Distinct lines that can be found by their text, through the sorted hashes of them."""

    def __init__(self, files: MappedFiles, name: str):
        super().__init__(files, name)
        self._keys = files.array(f"{name}.keys", _KEY)
        self._order = files.array(f"{name}.order", _KEY)

    def find(self, names: Sequence[str]) -> NDArray[np.int64]:
        """The number of each, or -1."""
        owners, numbers = self.with_keys(np.fromiter(map(term_key, names), _KEY, len(names)))
        same = np.array([names[i] == line for i, line in zip(owners.tolist(), self.lines(numbers), strict=True)], bool)
        found = np.full(len(names), -1, np.int64)
        found[owners[same]] = numbers[same]
        return found

    def with_keys(self, keys: NDArray[np.uint32]) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
        """Every line that has one of these keys: which key it has, and its number."""
        first = self._keys.searchsorted(keys)
        counts = self._keys.searchsorted(keys, "right") - first
        owners = np.repeat(np.arange(len(keys)), counts)
        slots = (first - bounds_of(counts)[:-1]).take(owners) + np.arange(len(owners))
        return owners, self._order.take(slots).astype(np.int64)
