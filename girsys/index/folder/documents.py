"""A segment's documents and filters: pages of text and of mentions, in compressed blocks."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from girsys.index.folder.blocks import Blocks, BlockWriter
from girsys.index.folder.columns import ColumnWriter, MappedFiles
from girsys.index.packed.batch import Batch
from girsys.index.packed.packing import document_from_bytes, has_fields
from girsys.index.packed.pages import PAGE, filter_from_pages, text_pages
from girsys.index.store import Span
from girsys.records.document import Document
from girsys.records.filter import Filter
from girsys.records.place import Place

# Offsets that take in every mention, those with no offsets too.
WHOLE = (-sys.maxsize, sys.maxsize)


class Documents(Protocol):
    """Numbers are the segment's own."""

    def packed(self, numbers: NDArray[np.int64]) -> list[bytes]:
        """As `document_to_bytes` writes them."""

    def packed_filters(self, numbers: NDArray[np.int64], place_of: Callable[[int], Place]) -> list[bytes]:
        """As `mention_pages` writes them."""

    def sizes(self, numbers: NDArray[np.int64]) -> NDArray[np.int64]:
        """In bytes, unpacked."""

    def headers(self, ids: Sequence[str], numbers: NDArray[np.int64]) -> list[Document]: ...

    def texts(self, spans: Sequence[Span]) -> list[str]: ...

    def mentions(self, ids: Sequence[str], spans: Sequence[Span], place_of: Callable[[int], Place]) -> list[Filter]: ...


class PageWriter:
    def __init__(self, columns: ColumnWriter):
        self._columns = columns
        self._texts, self._mentions = BlockWriter(columns, "texts"), BlockWriter(columns, "mentions")

    def add(self, batch: Batch) -> None:
        texts: list[bytes] = []
        counts = [lines.count(b"\n") + 1 for lines in batch.filters]
        for document, count in zip(batch.documents, counts, strict=True):
            texts += text_pages(document) if count > 1 else (document,)
        self._texts.add(texts)
        self._mentions.add(b"\n".join(batch.filters).split(b"\n"))
        self._columns.add_counts("pages", np.array(counts))

    def finish(self) -> None:
        self._texts.flush()
        self._mentions.flush()


class _Spans(NamedTuple):
    """For each span: the pages of its document, those of them that it touches, and its text."""

    wholes: list[range]
    covering: list[range]
    texts: list[str]


class PagedDocuments:
    def __init__(self, files: MappedFiles):
        self._pages = files.bounds("pages")
        self._texts, self._mentions = Blocks(files, "texts"), Blocks(files, "mentions")
        self._last: tuple[list[Span], _Spans] | None = None

    def packed(self, numbers: NDArray[np.int64]) -> list[bytes]:
        return list(map(b"".join, _read(self._texts, self._pages_of(numbers))))

    def packed_filters(self, numbers: NDArray[np.int64], place_of: Callable[[int], Place]) -> list[bytes]:
        return list(map(b"\n".join, _read(self._mentions, self._pages_of(numbers))))

    def sizes(self, numbers: NDArray[np.int64]) -> NDArray[np.int64]:
        bounds = self._texts.bounds
        return (bounds.take(self._pages.take(numbers + 1)) - bounds.take(self._pages.take(numbers))).astype(np.int64)

    def headers(self, ids: Sequence[str], numbers: NDArray[np.int64]) -> list[Document]:
        first_pages = self._texts.records(self._pages.take(numbers))
        return [replace(document, text="") for document in map(document_from_bytes, ids, first_pages)]

    def texts(self, spans: Sequence[Span]) -> list[str]:
        return list(self._read_spans(spans).texts)

    def mentions(self, ids: Sequence[str], spans: Sequence[Span], place_of: Callable[[int], Place]) -> list[Filter]:
        (wholes, covering, texts), filters = self._read_spans(spans), []
        for i, pages in enumerate(_read(self._mentions, covering)):
            # Only the first page has any, if the mentions are out of order.
            pages = pages if pages[0] else self._mentions.records(np.array(wholes[i][:1]))
            filters.append(filter_from_pages(ids[i], pages, texts[i], *spans[i][1:], place_of))
        return filters

    def _pages_of(self, numbers: NDArray[np.int64]) -> list[range]:
        return list(map(range, self._pages.take(numbers).tolist(), self._pages.take(numbers + 1).tolist()))

    def _read_spans(self, spans: Sequence[Span]) -> _Spans:
        """An answer asks for the texts of some spans and then for their mentions, so the last result is kept."""
        if (last := self._last) and last[0] == spans:
            return last[1]
        wholes, covering = self._pages_of(np.array([span[0] for span in spans], np.int64)), []
        for whole, (_, start, end) in zip(wholes, spans, strict=True):
            first = min(max(start, 0) // PAGE, len(whole) - 1)
            covering.append(whole[first : max(end // PAGE, first) + 1])
        found = _Spans(wholes, covering, list(map(self._text, spans, wholes, covering, _read(self._texts, covering))))
        self._last = list(spans), found
        return found

    def _text(self, span: Span, whole: range, part: range, pages: list[bytes]) -> str:
        (_, start, end), origin = span, (part.start - whole.start) * PAGE
        title, text = ("", b"".join(pages).decode()) if origin else _title_and_text(b"".join(pages))
        if part.stop == whole.stop and end - origin > len(text):
            if origin:
                title, _ = _title_and_text(*self._texts.records(np.array(whole[:1])))
            text = Document("-", text, title=title).content
        return text[max(start - origin, 0) : max(end - origin, 0)]


def _title_and_text(data: bytes) -> tuple[str, str]:
    """Of a packed document, without the cost of reading its date and its fields."""
    _, length, rest = (data.partition(b"\n")[2] if has_fields(data) else data).decode().split(" ", 2)
    return rest[: int(length)], rest[int(length) :]


def _read(blocks: Blocks, ranges: list[range]) -> list[list[bytes]]:
    records = iter(blocks.records(np.array([page for pages in ranges for page in pages], np.int64)))
    return [list(islice(records, len(pages))) for pages in ranges]
