"""Arrays as files: appended to while an index is written, memory-mapped when it is read.

A plain column is `NAME.bin`. A ragged one, with any number of rows a document, also has `NAME.bounds32.bin`,
or `NAME.bounds.bin` where its rows are too many to number in 32 bits.
"""

import io
import mmap
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice, pairwise
from operator import eq
from pathlib import Path
from typing import BinaryIO, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from girsys.index.packed.packing import bounds_of
from girsys.records.forward_index import Ragged, joined_ranges, term_key

_BOUNDS: dict[str, np.dtype] = {"bounds32": np.dtype("<i4"), "bounds": np.dtype("<i8")}
_CHUNK = 100_000
_KEY = np.dtype("<u4")
# From this many rows a document on, copying a slice for each beats computing an index for each row.
_LONG = 50
# Up to this many lines, that is so whatever their length.
_FEW = 100


class ColumnWriter:
    """Into a new folder or, given none, into memory."""

    def __init__(self, folder: Path | None):
        if folder:
            folder.mkdir()
        self._folder = folder
        self._files: dict[str, BinaryIO] = {}
        self._counts: dict[str, list[NDArray[np.uint32]]] = {}

    def add(self, name: str, data: bytes) -> None:
        if name not in self._files:
            self._files[name] = (self._folder / f"{name}.bin").open("wb") if self._folder else io.BytesIO()
        self._files[name].write(data)

    def add_counts(self, name: str, counts: NDArray) -> None:
        """How many rows of a ragged column each of the next documents has."""
        self._counts.setdefault(name, []).append(counts.astype(np.uint32))

    def add_records(self, name: str, records: Sequence[bytes]) -> None:
        self.add(name, b"".join(records))
        self.add_counts(name, np.fromiter(map(len, records), np.uint32, len(records)))

    def add_lines(self, name: str, lines: Sequence[str]) -> None:
        self.add_records(name, [f"{line}\n".encode() for line in lines])

    def add_keys(self, name: str, keys: NDArray[np.uint32]) -> None:
        """Make lines findable as `Names`, given the key of every one."""
        order = np.argsort(keys, kind="stable")
        self.add(f"{name}.keys", keys[order].astype(_KEY).tobytes())
        self.add(f"{name}.order", order.astype(_KEY).tobytes())

    def add_names(self, name: str, names: Iterable[str]) -> None:
        """All the lines of a column of `Names`."""
        names, keys = iter(names), []
        while True:
            chunk = list(islice(names, _CHUNK))
            self.add_lines(name, chunk)
            keys.append(np.fromiter(map(term_key, chunk), np.uint32, len(chunk)))
            if len(chunk) < _CHUNK:
                return self.add_keys(name, np.concatenate(keys))

    def finish(self) -> None:
        self._add_bounds()
        for file in self._files.values():
            file.close()

    def in_memory(self) -> "MappedFiles":
        """Instead of `finish`, for a writer with no folder."""
        self._add_bounds()
        return MappedFiles(Path(), {name: cast(io.BytesIO, file).getvalue() for name, file in self._files.items()})

    def _add_bounds(self) -> None:
        while self._counts:
            name, counts = self._counts.popitem()
            bounds = bounds_of(np.concatenate(counts))
            suffix = "bounds32" if bounds[-1] < 2**31 else "bounds"
            self.add(f"{name}.{suffix}", bounds.astype(_BOUNDS[suffix]).tobytes())

    def abort(self) -> None:
        for file in self._files.values():
            with suppress(OSError):
                file.close()


class MappedFiles:
    """The columns of one folder. A file stays mapped until the last array that uses it is gone."""

    def __init__(self, folder: Path, buffers: dict[str, bytes] | None = None):
        self._folder = folder
        self._buffers: dict[str, mmap.mmap | bytes] = dict(buffers or {})

    def buffer(self, name: str) -> mmap.mmap | bytes:
        if name not in self._buffers:
            with (self._folder / f"{name}.bin").open("rb", buffering=0) as file:
                self._buffers[name] = _map(file.fileno()) if file.seek(0, 2) else b""
        return self._buffers[name]

    def array(self, name: str, dtype: DTypeLike) -> NDArray:
        return np.frombuffer(self.buffer(name), dtype)

    def bounds(self, name: str) -> NDArray:
        try:
            return self.array(f"{name}.bounds32", _BOUNDS["bounds32"])
        except FileNotFoundError:
            return self.array(f"{name}.bounds", _BOUNDS["bounds"])

    def release_pages(self) -> None:
        """A pass over a whole index would otherwise leave all of it counted as this process's memory."""
        if hasattr(mmap, "MADV_DONTNEED"):
            for buffer in list(self._buffers.values()):
                if isinstance(buffer, mmap.mmap):
                    buffer.madvise(mmap.MADV_DONTNEED)


def _map(descriptor: int) -> mmap.mmap:
    """Before Python 3.13 each map holds a file open, and an index of many segments has more than is allowed."""
    if sys.platform != "win32":
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 < allowed < 2 * descriptor:
            with suppress(OSError, ValueError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (4 * allowed if most < 0 else min(4 * allowed, most), most))
    return mmap.mmap(descriptor, 0, access=mmap.ACCESS_READ)


class RaggedColumn:
    def __init__(self, files: MappedFiles, name: str, dtype: DTypeLike = np.uint8):
        self._buffer = files.buffer(name)
        self.rows: NDArray = np.frombuffer(self._buffer, dtype)
        self.bounds = files.bounds(name)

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
        return Ragged(self.rows.take(joined_ranges(starts, counts)), bounds)

    def records(self, numbers: NDArray) -> list[bytes]:
        return self._slices(self._buffer, self.bounds.take(numbers), self.bounds.take(numbers + 1))

    def lines(self, numbers: NDArray) -> list[str]:
        joined = b"".join(self.records(numbers)) if len(numbers) <= _FEW else self.take(numbers).rows.tobytes()
        lines = joined.decode().split("\n")[:-1]
        if len(lines) != len(numbers):
            raise ValueError("a column of lines has the wrong line ends")
        return lines

    def _slices(self, buffer: mmap.mmap | bytes | memoryview, starts: NDArray, ends: NDArray) -> list:
        size = np.int64(self.rows.itemsize)
        return [buffer[start:end] for start, end in zip((starts * size).tolist(), (ends * size).tolist(), strict=True)]


class Names(RaggedColumn):
    """Distinct lines that can be found by their text, through the sorted hashes of them."""

    def __init__(self, files: MappedFiles, name: str):
        super().__init__(files, name)
        self._keys = files.array(f"{name}.keys", _KEY)
        self._order = files.array(f"{name}.order", _KEY)

    @cached_property
    def keys(self) -> NDArray[np.uint32]:
        """Each line's."""
        keys = np.empty(len(self), np.uint32)
        keys[self._order] = self._keys
        return keys

    def find(self, names: Sequence[str], keys: NDArray[np.uint32] | None = None) -> NDArray[np.int64]:
        """The number of each, or -1. A caller that asks several columns can work out the keys once."""
        owners, numbers = self.with_keys(np.fromiter(map(term_key, names), _KEY, len(names)) if keys is None else keys)
        found = np.full(len(names), -1, np.int64)
        if len(owners):
            same = np.fromiter(map(eq, map(names.__getitem__, owners.tolist()), self.lines(numbers)), bool, len(owners))
            found[owners[same]] = numbers[same]
        return found

    def first_with(self, keys: NDArray[np.uint32]) -> NDArray[np.int64]:
        """The number of the first line with each key. Every key must be a line's."""
        distinct, which = np.unique(keys, return_inverse=True)
        return self._order.take(self._keys.searchsorted(distinct)).astype(np.int64)[which]

    def joined(self, numbers: Ragged, separator: str) -> list[str]:
        """For each document, the lines with its numbers."""
        lines = self.take(numbers.rows.astype(np.int64))
        text = lines.rows.tobytes().replace(b"\n", separator.encode())
        return [text[start:end][:-1].decode() for start, end in pairwise(lines.bounds.take(numbers.bounds).tolist())]

    def with_keys(self, keys: NDArray[np.uint32]) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
        """Every line that has one of these keys: which key it has, and its number."""
        first = self._keys.searchsorted(keys)
        counts = self._keys.searchsorted(keys, "right") - first
        owners = np.repeat(np.arange(len(keys)), counts)
        slots = (first - bounds_of(counts)[:-1]).take(owners) + np.arange(len(owners))
        return owners, self._order.take(slots).astype(np.int64)
