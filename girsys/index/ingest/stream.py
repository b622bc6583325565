"""A corpus as a stream of annotated batches, in order and in bounded memory, for any kind of index."""

import logging
import sys
import zlib
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cache, cached_property
from itertools import chain, islice
from pathlib import Path

from tqdm import tqdm

from girsys.annotate.annotator import Annotator
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.errors import UsageError
from girsys.index.ingest.imported import ImportedFilters
from girsys.index.ingest.job import Job, jobs_of
from girsys.index.ingest.journal import Journal, recall, remember
from girsys.index.ingest.passages import embed, vectors_from_bytes
from girsys.index.ingest.workers import Workers, default_workers
from girsys.index.packed.batch import Batch
from girsys.index.packed.place_table import PlaceRow
from girsys.records.document import Document

log = logging.getLogger(__name__)

# A corpus of fewer jobs is done before workers could start.
_FEW_JOBS = 4


def progress_bar(action: str, total: int | None = None) -> tqdm:
    shown = log.isEnabledFor(logging.INFO) and sys.stderr.isatty()
    return tqdm(desc=action, total=total, unit=" documents", disable=not shown, leave=False, smoothing=0.05)


def select_part(documents: Iterable[Document], part: str | None) -> Iterable[Document]:
    """One share of a corpus, such as "2/8". It goes by id, so machines agree whatever order they read in."""
    if part is None:
        return documents
    number, _, count = str(part).partition("/")
    if not (number.isdecimal() and count.isdecimal() and 1 <= int(number) <= int(count)):
        raise UsageError(f"{part!r} is not a part such as 2/8, the second of eight")
    return (d for d in documents if zlib.crc32(d.id.encode()) % int(count) == int(number) - 1)


class BatchStream:
    """Annotates documents, or pairs them with the XML in `filters`, and counts what it did.

    `workers` is a number of processes, 0 for none; by default it suits the machine and the corpus.
    Work is kept in the folder `journal`, if given, and taken from there when the same documents come again.
    With a `vector_model`, each batch also has its passages' vectors. `paged` is as in a `Job`.
    """

    def __init__(
        self,
        gazetteer: Gazetteer,
        *,
        filters: str | Path | None = None,
        workers: int | None = None,
        journal: Path | None = None,
        vector_model: str = "",
        paged: bool = False,
    ):
        if workers is not None and workers < 0:
            raise UsageError(f"there cannot be {workers} workers: give 0 or more")
        self._gazetteer, self._filters, self._workers = gazetteer, filters, workers
        self._vector_model, self._paged = vector_model, paged
        self._row = cache(lambda id: PlaceRow.of(gazetteer.place(id)))
        self._journal = Journal(journal, gazetteer.fingerprint) if journal else None
        self.documents = self.annotated = self.resumed = self.imported = 0
        self.empty: list[str] = []

    def batches(self, documents: Iterable[Document]) -> Generator[Batch, None, None]:
        """Close the generator if you leave it early: that stops the workers."""
        with ExitStack() as stack:
            if self._filters is None:
                jobs = jobs_of(((document, None) for document in documents), self._paged)
            else:
                imported = stack.enter_context(closing(ImportedFilters(self._filters, self._gazetteer)))
                jobs = jobs_of(imported.pair(documents), self._paged)
            bar = stack.enter_context(progress_bar("Indexing"))
            first = list(islice(jobs, _FEW_JOBS))
            count = self._workers
            if count is None:
                count = default_workers() if len(first) == _FEW_JOBS else 0
            workers = stack.enter_context(closing(Workers(count, self._gazetteer.path))) if count else None
            for batch in self._annotate(chain(first, jobs), workers, ahead=3 * count):
                self.documents += len(batch)
                self.empty += batch.empty_ids()
                bar.update(len(batch))
                yield batch

    def _annotate(self, jobs: Iterator[Job], workers: Workers | None, ahead: int) -> Iterator[Batch]:
        waiting: deque[tuple[Job, Future[bytes], Path | None]] = deque()
        for job in jobs:
            waiting.append(self._start(job, workers))
            while waiting and (len(waiting) > ahead or waiting[0][1].done()):
                yield self._finish(*waiting.popleft())
        while waiting:
            yield self._finish(*waiting.popleft())

    def _start(self, job: Job, workers: Workers | None) -> tuple[Job, Future[bytes], Path | None]:
        """The job, its annotations to come, and the file in which to keep them."""
        file = self._journal.file_of(job) if self._journal else None
        given = sum(map(bool, job.given))
        self.imported += given
        done: Future[bytes] = Future()
        if file and (kept := recall(file)):
            self.resumed += len(job.ids) - given
            done.set_result(kept)
            return job, done, None
        self.annotated += len(job.ids) - given
        if workers:
            return job, workers.submit(job), file
        done.set_result(job.annotate(self._annotator))
        return job, done, file

    def _finish(self, job: Job, annotations: Future[bytes], file: Path | None) -> Batch:
        if file:
            remember(file, annotations.result())
        batch = Batch.of(job.ids, job.documents, annotations.result(), lambda id: job.places.get(id) or self._row(id))
        return replace(batch, vectors=vectors_from_bytes(self._embed(job, batch))) if self._vector_model else batch

    def _embed(self, job: Job, batch: Batch) -> bytes:
        file = self._journal.file_of(job, self._vector_model) if self._journal else None
        if file and (kept := recall(file)):
            return kept
        vectors = embed(batch, self._vector_model)
        if file:
            remember(file, vectors)
        return vectors

    @cached_property
    def _annotator(self) -> Annotator:
        return Annotator(self._gazetteer)
