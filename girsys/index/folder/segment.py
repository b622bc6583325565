"""One segment, open for reading: documents that were written together, less those deleted since."""

from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from girsys.engines.engine import Shard, Totals
from girsys.engines.lucene.vectors import VectorEngine
from girsys.index.folder.columns import ColumnWriter, MappedFiles, Names, RaggedColumn
from girsys.index.folder.documents import Documents, PagedDocuments
from girsys.index.folder.format1 import PlainDocuments
from girsys.index.folder.labels import Labels, LabelWriter
from girsys.index.folder.layout import COLUMNS, VECTORS
from girsys.index.folder.manifest import SegmentEntry
from girsys.index.folder.places import PlaceColumns
from girsys.index.folder.tombstones import Tombstones
from girsys.index.folder.vocabulary import Vocabulary, count_terms
from girsys.index.packed.batch import Batch
from girsys.index.packed.packing import FORWARD_PARTS, bounds_of
from girsys.index.packed.place_table import PlaceTable
from girsys.records.forward_index import HEAD, ForwardIndex, Ragged

_CHUNK_DOCUMENTS = 2000
_CHUNK_BYTES = 2_000_000


class Segment:
    """Numbers are its own, from 0."""

    def __init__(self, root: Path, entry: SegmentEntry):
        self.entry, self.folder = entry, root / entry.name
        self.files = files = MappedFiles(self.folder / COLUMNS)
        self.ids = Names(files, "ids")
        self.heads = files.array("heads", HEAD)
        self.parts = {name: RaggedColumn(files, name, dtype) for name, dtype in FORWARD_PARTS.items()}
        self.documents: Documents = PlainDocuments(files) if entry.is_format_1 else PagedDocuments(files)
        self.vocabulary = Vocabulary(files)
        self.places = PlaceColumns(files)
        self.tombstones = Tombstones.read(root / entry.tombstones / COLUMNS) if entry.tombstones else Tombstones()

    def __len__(self) -> int:
        return self.entry.documents

    def live(self) -> NDArray[np.bool_]:
        live = np.ones(len(self), bool)
        live[self.tombstones.numbers] = False
        return live

    def totals(self, deleted: NDArray[np.int64]) -> Totals:
        """Without these documents."""
        bounds, entry = self.parts["terms"].bounds, self.entry
        lengths = bounds.take(deleted + 1) - bounds.take(deleted)
        with_terms = entry.documents - entry.empty - int(np.count_nonzero(lengths))
        return Totals(entry.documents - len(deleted), with_terms, entry.terms - int(lengths.sum()))

    def forward(self, numbers: NDArray[np.int64]) -> ForwardIndex:
        return ForwardIndex(self.heads.take(numbers), *(part.take(numbers) for part in self.parts.values()))

    def terms(self, numbers: NDArray[np.int64]) -> list[str]:
        """Each document's, joined by spaces."""
        if isinstance(self.documents, PlainDocuments):
            return self.documents.terms.lines(numbers)
        return self.vocabulary.terms.joined(self.vocabulary.slots(self.parts["terms"], numbers), " ")

    def terms_with(self, key: int, numbers: NDArray[np.int64]) -> set[str]:
        """The terms of these documents that have this key."""
        terms = self.vocabulary.terms
        if isinstance(self.documents, PlainDocuments):
            text = f" {' '.join(self.documents.terms.lines(numbers))} "
            return {term for term in terms.lines(terms.with_keys(np.array([key], np.uint32))[1]) if f" {term} " in text}
        return set(terms.lines(self.vocabulary.slots_with(key, self.parts["terms"], numbers)))

    @cached_property
    def labels(self) -> Labels:
        if not isinstance(self.documents, PlainDocuments):
            return Labels(self.files)
        columns = ColumnWriter(None)
        writer = LabelWriter(columns)
        for chunk in self.chunks(np.arange(len(self))):
            writer.add(self.documents.labels(chunk, self.places.place))
        writer.finish()
        return Labels(columns.in_memory())

    def tombstones_with(self, numbers: NDArray[np.int64]) -> Tombstones:
        """Its tombstones once these live documents are deleted too."""
        tombstones = self.tombstones
        for chunk in self.chunks(numbers):
            tombstones += Tombstones(chunk, *count_terms(self.vocabulary.slots(self.parts["terms"], chunk)))
        return tombstones

    def chunks(self, numbers: NDArray[np.int64]) -> Iterator[NDArray[np.int64]]:
        """These numbers in runs of a batch's size, for a pass in bounded memory."""
        ends = np.cumsum(self.documents.sizes(numbers))
        start = 0
        while start < len(numbers):
            end = min(int(ends.searchsorted(ends[start] + _CHUNK_BYTES, "right")), start + _CHUNK_DOCUMENTS)
            yield numbers[start:end]
            start = end
            if start < len(numbers):
                self.files.release_pages()

    def batches(self, numbers: NDArray[np.int64], with_vectors: bool) -> Iterator[Batch]:
        """Some documents, in ascending order, as they went in. Nothing is annotated or embedded again."""
        documents, place_of = self.documents, self.places.place
        with ExitStack() as stack:
            engine = (
                stack.enter_context(closing(VectorEngine([Shard(self.folder / VECTORS)]))) if with_vectors else None
            )
            for chunk in self.chunks(numbers):
                forward = self.forward(chunk)
                yield Batch(
                    self.ids.lines(chunk),
                    documents.packed(chunk),
                    self.terms(chunk),
                    documents.packed_filters(chunk, place_of),
                    forward,
                    PlaceTable.of(forward.places.rows["id"], self.places.row),
                    documents.labels(chunk, place_of)
                    if isinstance(documents, PlainDocuments)
                    else self.labels.lines(chunk),
                    self._vectors(engine, chunk) if engine else None,
                )

    def _vectors(self, engine: VectorEngine, numbers: NDArray[np.int64]) -> Ragged:
        passages = self.files.bounds("passages")
        starts, counts = passages.take(numbers), passages.take(numbers + 1) - passages.take(numbers)
        bounds = bounds_of(counts)
        return Ragged(engine.vectors((starts - bounds[:-1]).repeat(counts) + np.arange(bounds[-1])), bounds)
