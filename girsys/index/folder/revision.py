"""The next generation of an index: what is kept of the previous one, then what is new.

The engines are always filled from the start, with stored terms. Marking documents as deleted would be quicker,
but would leave them in the statistics of BM25, so that a ranking would depend on the index's history.
"""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from datetime import UTC, datetime
from itertools import chain, islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.engines.registry import ENGINES, versions
from girsys.errors import UsageError
from girsys.index.folder.contents import Contents, ContentsWriter
from girsys.index.folder.engine_feed import EngineFeed
from girsys.index.folder.layout import COLUMNS, GAZETTEER
from girsys.index.folder.manifest import Manifest, seal
from girsys.index.folder.store import FolderStore
from girsys.index.folder.transaction import Transaction
from girsys.index.ingest.journal import annotator_fingerprint
from girsys.index.ingest.stream import progress_bar
from girsys.index.packed.batch import Batch
from girsys.index.packed.packing import document_to_bytes
from girsys.records.document import Document
from girsys.version import __version__

_COMPARED_AT_ONCE = 200


class Revision:
    """Call `add` once, then `commit`."""

    def __init__(self, transaction: Transaction, gazetteer: Gazetteer, previous: FolderStore | None):
        self._transaction, self._gazetteer, self.previous = transaction, gazetteer, previous
        if previous:
            # Damage must not pass into a generation with fresh checksums.
            previous.verify()
        self._kept = np.ones(previous.size if previous else 0, bool)
        self._written: tuple[Path, dict[str, int]] | None = None
        self.unchanged = 0

    @property
    def replaced(self) -> int:
        return self.unchanged + int(np.count_nonzero(~self._kept))

    def without_unchanged(self, documents: Iterable[Document]) -> Iterator[Document]:
        """Leave out those that the index holds as they are, so that a growing corpus can be appended whole."""
        documents = iter(documents)
        if not self.previous or self.previous.manifest.settings["filters"] != "girsys":
            yield from documents
            return
        contents = self.previous.contents
        while chunk := list(islice(documents, _COMPARED_AT_ONCE)):
            numbers = contents.ids.find([document.id for document in chunk])
            stored = contents.documents.records(np.maximum(numbers, 0))
            contents.release_pages()
            for document, number, data in zip(chunk, numbers, stored, strict=True):
                if number >= 0 and data == document_to_bytes(document):
                    self.unchanged += 1
                else:
                    yield document

    def remove(self, numbers: NDArray[np.int64]) -> None:
        self._kept[numbers[numbers >= 0]] = False

    def add(self, batches: Iterable[Batch]) -> None:
        batches = iter(batches)
        # Most mistakes in the input show in its first batch, before Java has to start.
        first = list(islice(batches, 1))
        if not self.previous:
            self._write(chain(first, batches))
        elif first or not self._kept.all():
            added = self._set_aside(chain(first, batches), self.previous) if first else None
            self._write(self._kept_then(added, self.previous))

    def commit(self, imported: bool) -> int:
        """Make the new generation current, if anything changed. Returns the number of documents."""
        if not self._written:
            return len(self._kept)
        generation, counts = self._written
        self._keep_gazetteer(generation / GAZETTEER)
        earlier = self.previous.manifest.settings if self.previous else {"filters": "girsys", "annotators": []}
        settings = {
            "engines": list(ENGINES),
            "gazetteer": self._gazetteer.fingerprint,
            "filters": "imported" if imported else earlier["filters"],
            "annotators": list(dict.fromkeys([*earlier["annotators"], annotator_fingerprint()])),
        }
        now = datetime.now(UTC).isoformat(timespec="seconds")
        made_with = {"girsys": __version__, **versions()}
        self._transaction.commit(Manifest(generation.name, now, counts, settings, made_with, seal(generation)))
        return counts["documents"]

    def _set_aside(self, batches: Iterable[Batch], previous: FolderStore) -> Contents:
        """New documents come last, as in a fresh build, but must be read first to know which they replace."""
        folder = self._transaction.new_generation() / COLUMNS
        with ExitStack() as on_failure:
            writer = ContentsWriter(folder)
            on_failure.callback(writer.abort)
            for batch in batches:
                writer.add(batch)
                self.remove(previous.numbers(batch.ids))
            writer.finish()
            on_failure.pop_all()
        return Contents(folder)

    def _kept_then(self, added: Contents | None, previous: FolderStore) -> Iterator[Batch]:
        sources = [(previous.contents, np.flatnonzero(self._kept))]
        if added:
            sources.append((added, np.arange(len(added.heads))))
        with progress_bar("Writing", sum(len(numbers) for _, numbers in sources)) as bar:
            for contents, numbers in sources:
                for batch in contents.batches(numbers):
                    yield batch
                    bar.update(len(batch))

    def _write(self, batches: Iterable[Batch]) -> None:
        generation = self._transaction.new_generation()
        with ExitStack() as on_failure:
            writer, feeds = ContentsWriter(generation / COLUMNS), []
            on_failure.callback(writer.abort)
            for name in ENGINES:
                feeds.append(EngineFeed(name, generation / name))
                on_failure.callback(feeds[-1].abort)
            for batch in batches:
                entries = batch.entries()
                for feed in feeds:
                    feed.add(entries)
                writer.add(batch)
            for feed in feeds:
                feed.begin_finish()
            counts = writer.finish()
            for feed in feeds:
                feed.wait()
            on_failure.pop_all()
        self._written = generation, counts

    def _keep_gazetteer(self, target: Path) -> None:
        """A copy, so that the index owes nothing to this machine. Its own generations may share the bytes."""
        if self.previous:
            with suppress(OSError):
                target.hardlink_to(self.previous.generation / GAZETTEER)
                return
        shutil.copyfile(self._gazetteer.path, target)
        if Gazetteer.open(target).fingerprint != self._gazetteer.fingerprint:
            raise UsageError(f"{self._gazetteer.path} changed while the index was being built: build the index again")
