"""A document and its filter as the cluster stores them, unpacked for reading a passage at a time."""

from functools import cached_property

import numpy as np
import orjson
from numpy.typing import NDArray

from girsys.index.cluster.layout import DOCUMENT_FIELDS, Record, document_of

STORED_FIELDS = [*DOCUMENT_FIELDS, "filter", "named_places"]
# Roughly what Python's objects take for each character of a filter, and for a document with none.
_BYTES_A_CHARACTER = 8
_LEAST_BYTES = 2000


class Stored:
    def __init__(self, record: Record):
        self.document, self.places, self._packed = document_of(record), record["named_places"], record["filter"]
        self.content = self.document.content
        self.size = 2 * len(self.content) + _BYTES_A_CHARACTER * len(self._packed) + _LEAST_BYTES

    def filter_within(self, start: int, end: int) -> list:
        """The packed filter's lists, with only the mentions that lie inside these offsets."""
        inside = [
            [rows[i] for i in np.flatnonzero((starts >= start) & (ends <= end)).tolist()]
            for rows, (starts, ends) in zip(self._lists[2:], self._offsets, strict=True)
        ]
        return [*self._lists[:2], *inside]

    @cached_property
    def _lists(self) -> list:
        return orjson.loads(self._packed)

    @cached_property
    def _offsets(self) -> list[NDArray[np.int64]]:
        return [np.array([row[:2] for row in rows], np.int64).reshape(-1, 2).T for rows in self._lists[2:]]
