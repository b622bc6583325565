"""All that an index holds outside the engines: batches go in as columns, and come out as batches or records."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from girsys.index.folder.columns import ColumnWriter, MappedFiles, Names, RaggedColumn
from girsys.index.folder.places import PlaceColumns, write_places
from girsys.index.folder.vocabulary import Vocabulary, VocabularyWriter
from girsys.index.packed.batch import Batch
from girsys.index.packed.packing import FORWARD_PARTS
from girsys.index.packed.place_table import PlaceTable
from girsys.records.forward_index import HEAD, ForwardIndex, term_key

_CHUNK_DOCUMENTS = 2000
_CHUNK_BYTES = 2_000_000


class ContentsWriter:
    def __init__(self, folder: Path):
        self._columns = ColumnWriter(folder)
        self._vocabulary = VocabularyWriter()
        self._places = PlaceTable()
        self._id_keys: list[NDArray[np.uint32]] = []
        self._counts = {"documents": 0, "empty": 0, "terms": 0}

    def add(self, batch: Batch) -> None:
        columns = self._columns
        columns.add_lines("ids", batch.ids)
        columns.add_records("documents", batch.documents)
        columns.add_records("filters", batch.filters)
        columns.add_lines("spelled", batch.terms)
        columns.add("heads", batch.forward.heads.tobytes())
        for name in FORWARD_PARTS:
            part = getattr(batch.forward, name)
            columns.add_ragged(name, part.rows.tobytes(), part.bounds)
        self._vocabulary.add(batch)
        self._places.merge(batch.places)
        self._id_keys.append(np.fromiter(map(term_key, batch.ids), np.uint32, len(batch)))
        self._counts["documents"] += len(batch)
        self._counts["empty"] += len(batch.empty_ids())
        self._counts["terms"] += len(batch.forward.terms.rows)

    def finish(self) -> dict[str, int]:
        """Complete the columns, after at least one batch, and return the counts for the manifest."""
        self._columns.add_keys("ids", np.concatenate(self._id_keys))
        self._vocabulary.write(self._columns)
        write_places(self._places, self._columns)
        self._columns.finish()
        return {**self._counts, "distinct_terms": len(self._vocabulary), "distinct_places": len(self._places)}

    def abort(self) -> None:
        self._columns.abort()


class Contents:
    """`spelled` has each document's terms as text, from which the engines are filled again after a change."""

    def __init__(self, folder: Path):
        self._files = files = MappedFiles(folder)
        self.ids = Names(files, "ids")
        self.documents = RaggedColumn(files, "documents")
        self.filters = RaggedColumn(files, "filters")
        self.spelled = RaggedColumn(files, "spelled")
        self.heads = files.array("heads", HEAD)
        self.parts = {name: RaggedColumn(files, name, dtype) for name, dtype in FORWARD_PARTS.items()}
        self.vocabulary = Vocabulary(files)
        self.places = PlaceColumns(files)

    def forward(self, numbers: NDArray[np.int64]) -> ForwardIndex:
        return ForwardIndex(self.heads.take(numbers), *(part.take(numbers) for part in self.parts.values()))

    def chunks(self, numbers: NDArray[np.int64]) -> Iterator[NDArray[np.int64]]:
        """These numbers in runs of a batch's size, for a pass in bounded memory."""
        ends = np.cumsum(np.diff(self.documents.bounds).take(numbers))
        start = 0
        while start < len(numbers):
            end = min(int(ends.searchsorted(ends[start] + _CHUNK_BYTES, "right")), start + _CHUNK_DOCUMENTS)
            yield numbers[start:end]
            self.release_pages()
            start = end

    def batches(self, numbers: NDArray[np.int64]) -> Iterator[Batch]:
        for chunk in self.chunks(numbers):
            forward = self.forward(chunk)
            documents, filters = self.documents.records(chunk), self.filters.records(chunk)
            places = self.places.table(forward.places.rows["id"])
            yield Batch(
                self.ids.lines(chunk), documents, self.spelled.lines(chunk), filters, forward, places, [""] * len(chunk)
            )

    def release_pages(self) -> None:
        self._files.release_pages()
