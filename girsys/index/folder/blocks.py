"""Records compressed in small blocks with Zstandard, so that reading one unpacks little else.

`NAME` is a ragged column of blocks, `NAME.firsts` has each block's first record, and `NAME.records` the bounds of the
records as if unpacked. `NAME.dictionary` is trained on the first records, and makes up for the blocks being small.
"""

import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np
import zstandard
from numpy.typing import NDArray

from girsys.index.folder.columns import ColumnWriter, MappedFiles, RaggedColumn
from girsys.index.packed.packing import bounds_of

_BLOCK_BYTES = 8192
_LEVEL = 3
_SAMPLE_BYTES = 2_000_000
_DICTIONARY_BYTES = 110_000
_SAMPLE_PIECE = 2048
_CACHED_BLOCKS = 64
_FIRST = np.dtype("<u4")


class BlockWriter:
    def __init__(self, columns: ColumnWriter, name: str):
        self._columns, self._name = columns, name
        self._compressor: zstandard.ZstdCompressor | None = None
        self._waiting: list[bytes] = []
        self._waiting_bytes = self._written = 0

    def add(self, records: Sequence[bytes]) -> None:
        self._waiting += records
        self._waiting_bytes += sum(map(len, records))
        if self._waiting_bytes >= (_SAMPLE_BYTES if self._compressor is None else 16 * _BLOCK_BYTES):
            self.flush()

    def flush(self) -> None:
        if not self._waiting:
            return
        data, bounds = memoryview(b"".join(self._waiting)), bounds_of(list(map(len, self._waiting)))
        self._compressor = compressor = self._compressor or self._start(data)
        firsts = np.flatnonzero(np.diff(bounds[:-1] // _BLOCK_BYTES, prepend=-1))
        cuts = pairwise([*bounds[firsts].tolist(), len(data)])
        self._columns.add_records(self._name, [compressor.compress(data[start:end]) for start, end in cuts])
        self._columns.add(f"{self._name}.firsts", (firsts + self._written).astype(_FIRST).tobytes())
        self._columns.add_counts(f"{self._name}.records", np.diff(bounds))
        self._written += len(self._waiting)
        self._waiting, self._waiting_bytes = [], 0

    def _start(self, data: memoryview) -> zstandard.ZstdCompressor:
        """A segment too small to fill the sample would lose more on a dictionary than it gained."""
        dictionary = None
        if len(data) >= _SAMPLE_BYTES:
            pieces = [bytes(data[start : start + _SAMPLE_PIECE]) for start in range(0, _SAMPLE_BYTES, _SAMPLE_PIECE)]
            with suppress(zstandard.ZstdError):  # it finds nothing to learn from some texts
                dictionary = zstandard.train_dictionary(_DICTIONARY_BYTES, list(pieces), k=200, d=8)
        self._columns.add(f"{self._name}.dictionary", dictionary.as_bytes() if dictionary else b"")
        return zstandard.ZstdCompressor(_LEVEL, dictionary, write_checksum=True, write_dict_id=False)


class Blocks:
    def __init__(self, files: MappedFiles, name: str):
        self._firsts = files.array(f"{name}.firsts", _FIRST)
        self.bounds = files.bounds(f"{name}.records")
        unpack = partial(
            _unpack, RaggedColumn(files, name), bytes(files.buffer(f"{name}.dictionary")), threading.local()
        )
        self._block = lru_cache(_CACHED_BLOCKS)(unpack)

    def records(self, numbers: NDArray[np.int64]) -> list[bytes]:
        blocks = self._firsts.searchsorted(numbers.astype(_FIRST), "right") - 1
        origins = self.bounds.take(self._firsts.take(blocks))
        starts, ends = self.bounds.take(numbers) - origins, self.bounds.take(numbers + 1) - origins
        rows = zip(blocks.tolist(), starts.tolist(), ends.tolist(), strict=True)
        return [self._block(block)[start:end] for block, start, end in rows]


def _unpack(blocks: RaggedColumn, dictionary: bytes, thread: threading.local, number: int) -> bytes:
    """Threads cannot share a decompressor."""
    if not hasattr(thread, "decompressor"):
        thread.decompressor = zstandard.ZstdDecompressor(
            zstandard.ZstdCompressionDict(dictionary) if dictionary else None
        )
    return thread.decompressor.decompress(blocks.rows[blocks.bounds[number] : blocks.bounds[number + 1]])
