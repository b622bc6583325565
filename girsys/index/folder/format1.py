"""Reading an index of format 1: one segment, with documents and filters as plain records, and no labels."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
import orjson
from numpy.typing import NDArray

from girsys.annotate.tags import Tags
from girsys.index.folder.columns import MappedFiles, RaggedColumn
from girsys.index.packed.labels import labels_of
from girsys.index.packed.packing import document_from_bytes, filter_from_bytes, filter_from_lists, filter_within
from girsys.index.packed.pages import mention_pages
from girsys.index.store import Span
from girsys.records.document import Document
from girsys.records.filter import Filter
from girsys.records.place import Place

# A record can only be read whole, so the last few are kept for the other spans of the same document.
_CACHED = 8


class PlainDocuments:
    def __init__(self, files: MappedFiles):
        self._documents, self._filters = RaggedColumn(files, "documents"), RaggedColumn(files, "filters")
        self.terms = RaggedColumn(files, "spelled")
        self._content = lru_cache(_CACHED)(partial(_content, self._documents))
        self._lists = lru_cache(_CACHED)(partial(_lists, self._filters))

    def packed(self, numbers: NDArray[np.int64]) -> list[bytes]:
        return self._documents.records(numbers)

    def packed_filters(self, numbers: NDArray[np.int64], place_of: Callable[[int], Place]) -> list[bytes]:
        documents = (document_from_bytes("-", data) for data in self.packed(numbers))
        pairs = zip(documents, self._tags(numbers, place_of), strict=True)
        return [mention_pages(tags, document.content, len(document.text)) for document, tags in pairs]

    def labels(self, numbers: NDArray[np.int64], place_of: Callable[[int], Place]) -> list[str]:
        return [labels_of("", tags) for tags in self._tags(numbers, place_of)]

    def sizes(self, numbers: NDArray[np.int64]) -> NDArray[np.int64]:
        return self._documents.bounds.take(numbers + 1) - self._documents.bounds.take(numbers)

    def headers(self, ids: Sequence[str], numbers: NDArray[np.int64]) -> list[Document]:
        return [replace(document, text="") for document in map(document_from_bytes, ids, self.packed(numbers))]

    def texts(self, spans: Sequence[Span]) -> list[str]:
        return [self._content(number)[max(start, 0) : max(end, 0)] for number, start, end in spans]

    def mentions(self, ids: Sequence[str], spans: Sequence[Span], place_of: Callable[[int], Place]) -> list[Filter]:
        return [
            filter_from_lists(document_id, filter_within(self._lists(number), start, end), place_of)
            for document_id, (number, start, end) in zip(ids, spans, strict=True)
        ]

    def _tags(self, numbers: NDArray[np.int64], place_of: Callable[[int], Place]) -> list[Tags]:
        return [Tags.of(filter_from_bytes("-", data, place_of)) for data in self._filters.records(numbers)]


def _content(documents: RaggedColumn, number: int) -> str:
    return document_from_bytes("-", *documents.records(np.array([number]))).content


def _lists(filters: RaggedColumn, number: int) -> list:
    return orjson.loads(*filters.records(np.array([number])))
