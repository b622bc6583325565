"""Writing one segment: its columns here, and each engine in a thread of its own."""

import zlib
from collections.abc import Iterable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import numpy as np

from girsys.engines.lucene.vectors import VectorWriter
from girsys.engines.registry import ENGINES, open_writer
from girsys.index.folder.columns import ColumnWriter
from girsys.index.folder.documents import PageWriter
from girsys.index.folder.engine_feed import EngineFeed
from girsys.index.folder.labels import LabelWriter
from girsys.index.folder.layout import COLUMNS, VECTORS
from girsys.index.folder.manifest import SegmentEntry
from girsys.index.folder.places import write_places
from girsys.index.folder.vocabulary import VocabularyWriter
from girsys.index.packed.batch import Batch
from girsys.index.packed.packing import FORWARD_PARTS
from girsys.index.packed.place_table import PlaceTable
from girsys.records.forward_index import term_key


def write_segment(folder: Path, batches: Iterable[Batch], with_vectors: bool) -> SegmentEntry:
    """There must be a batch, and their filters must be pages."""
    writers = {name: partial(open_writer, name) for name in ENGINES} | ({VECTORS: VectorWriter} if with_vectors else {})
    with ExitStack() as on_failure:
        columns, feeds = ColumnWriter(folder / COLUMNS), []
        on_failure.callback(columns.abort)
        for name, writer in writers.items():
            feeds.append(EngineFeed(writer, folder / name))
            on_failure.callback(feeds[-1].abort)
        contents = _ContentsWriter(columns)
        for batch in batches:
            entries = batch.entries()
            for feed in feeds:
                feed.add(entries)
            contents.add(batch)
        for feed in feeds:
            feed.begin_finish()
        contents.finish()
        for feed in feeds:
            feed.wait()
        on_failure.pop_all()
    return SegmentEntry(folder.name, contents.documents, contents.empty, contents.terms)


class _ContentsWriter:
    def __init__(self, columns: ColumnWriter):
        self._columns = columns
        self._pages, self._vocabulary, self._labels = (
            PageWriter(columns),
            VocabularyWriter(columns),
            LabelWriter(columns),
        )
        self._places = PlaceTable()
        self._id_keys: list[np.ndarray] = []
        self.documents = self.empty = self.terms = 0

    def add(self, batch: Batch) -> None:
        columns = self._columns
        columns.add_lines("ids", batch.ids)
        columns.add("heads", batch.forward.heads.tobytes())
        for name in FORWARD_PARTS:
            part = getattr(batch.forward, name)
            columns.add(name, part.rows.tobytes())
            columns.add_counts(name, part.counts)
        if batch.vectors:
            columns.add_counts("passages", batch.vectors.counts)
        self._pages.add(batch)
        self._vocabulary.add(batch)
        self._labels.add(batch.labels)
        self._places.merge(batch.places)
        keys = list(map(term_key, batch.ids))
        self._id_keys.append(np.array(keys, np.uint32))
        digests = [list(map(zlib.crc32, records, keys)) for records in (batch.documents, batch.filters)]
        columns.add("digests", np.array(digests, "<u4").T.tobytes())
        self.documents += len(batch)
        self.empty += len(batch.empty_ids())
        self.terms += len(batch.forward.terms.rows)

    def finish(self) -> None:
        self._columns.add_keys("ids", np.concatenate(self._id_keys))
        for writer in (self._pages, self._vocabulary, self._labels):
            writer.finish()
        write_places(self._places, self._columns)
        self._columns.finish()
