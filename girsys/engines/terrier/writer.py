"""Writes a Terrier index: an inverted file and no direct one.

Terrier's single-pass indexer pulls its documents, so it runs in a thread of its own and takes batches from a
queue. It gets them as counted terms, which passes by its tokeniser, stop words and stemmer.
"""

import gc
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from queue import Full, Queue
from typing import Any

from girsys.engines.bridge import LongCall, in_java, java_class, writing
from girsys.engines.engine import Entry
from girsys.engines.functions import call, for_each_line, function, given, new
from girsys.engines.terrier.docnos import write_docnos
from girsys.engines.terrier.files import PREFIX, load, seal, spelled

_Batch = str | int | None  # a line for each document, _ABORT, or None at the end

_SETTINGS = {
    "termpipelines": "",
    "FieldTags.process": "",
    "max.term.length": "20",  # of three bytes each
    "indexing.singlepass.max.documents.flush": "250000",
    "indexing.singlepass.max.postings.memory": "100000000",
    # Those two bound its memory. Its own check may flush before the first document, and it cannot merge an empty run.
    "memory.heap.usage": "1",
    # The table of ids is left blank until the longest is known.
    "indexer.meta.builder": "org.terrier.structures.indexing.UncompressedMetaIndexBuilder",
    "indexer.meta.forward.keys": "docno",
    "indexer.meta.forward.keylens": "1",
    "indexer.meta.reverse.keys": "",
}
# Not a text, so the indexer fails on it at once, instead of merging all that it has written.
_ABORT = 0
_running: set[object] = set()


class TerrierWriter:
    def __init__(self, folder: Path):
        self._folder = folder
        self._batches: Queue[_Batch] = Queue(2)
        self._ids: list[str] = []
        self._tokens = 0
        self._failure: Exception | None = None
        with writing(folder):
            folder.mkdir(parents=True, exist_ok=True)
        self._thread = threading.Thread(target=self._index, name="terrier-indexer", daemon=True)
        self._thread.start()

    def add(self, entries: Sequence[Entry]) -> None:
        lines = [e.terms if e.terms.isascii() else " ".join(map(spelled, e.terms.split(" "))) for e in entries]
        batch = "\n".join([*lines, ""])
        self._ids += [entry.id for entry in entries]
        self._tokens += batch.count(" ") + len(lines) - lines.count("")
        self._put(batch)
        if self._failure:
            raise self._failure

    def finish(self) -> None:
        self._end(None)
        with writing(self._folder):
            if not self._tokens:
                for path in self._folder.iterdir():
                    path.unlink()
            elif self._failure:
                raise self._failure
            else:
                self._complete()
            seal(self._folder)

    def abort(self) -> None:
        self._end(_ABORT)

    def _end(self, last: _Batch) -> None:
        self._put(last)
        self._thread.join()
        # pyjnius holds the indexer in a cycle, and with it 50 MB of Java's heap, which Python's collector cannot feel.
        gc.collect()

    def _put(self, batch: _Batch) -> None:
        while self._thread.is_alive():
            with suppress(Full):
                return self._batches.put(batch, timeout=0.1)
        return None

    def _index(self) -> None:
        try:
            with writing(self._folder), _settings():
                with in_java():
                    kind = java_class("org.terrier.structures.indexing.singlepass.BasicSinglePassIndexer")
                    indexer = kind(str(self._folder), PREFIX)
                    batches = _batch_iterator()(self._batches.get)
                    documents = _documents(batches)
                try:
                    LongCall(indexer, "indexDocuments", "(Ljava/util/Iterator;)V")(documents)
                except Exception:
                    _close_files(indexer)
                    raise
        except Exception as error:
            self._failure = error

    def _complete(self) -> None:
        """Terrier only logs a failure to write its last runs, so what it wrote is counted."""
        with in_java():
            index = load(self._folder)
            try:
                statistics = index.getCollectionStatistics()
                written = (statistics.getNumberOfDocuments(), statistics.getNumberOfTokens())
                if written != (len(self._ids), self._tokens):
                    raise OSError("Terrier wrote only part of it")
                write_docnos(index, self._ids)
            finally:
                index.close()
        with (self._folder / f"{PREFIX}.properties").open("a", encoding="ascii") as properties:
            # Stock Terrier stems a plain query as the index says. girsys stems with Snowball too.
            properties.write("index.lexicon.data-source=fileinmem\ntermpipelines=EnglishSnowballStemmer\n")


def _close_files(indexer: Any) -> None:
    with in_java():
        for builder in (indexer.docIndexBuilder, indexer.metaBuilder):
            with suppress(Exception):  # it may never have been opened, or the disk may be full
                builder.close()


@contextmanager
def _settings() -> Iterator[None]:
    """Terrier's settings are global. These outrank a user's own, and last only while one of our writers runs."""
    writer = object()
    with in_java():
        system = java_class("java.lang.System")
        _running.add(writer)
        for name, value in _SETTINGS.items():
            system.setProperty(name, value)
    try:
        yield
    finally:
        with in_java():
            _running.remove(writer)
            for name in () if _running else _SETTINGS:
                system.clearProperty(name)


@cache
def _batch_iterator() -> Any:
    from jnius import PythonJavaClass, java_method

    class Batches(PythonJavaClass):
        __javainterfaces__ = ("java/util/Iterator",)

        def __init__(self, take: Callable[[], _Batch]):
            super().__init__()
            self._take = take
            self._batch: _Batch = None
            self._ended = False

        @java_method("()Z", name="hasNext")
        def has_next(self) -> bool:
            if self._batch is None and not self._ended:
                self._batch = self._take()
                self._ended = self._batch is None
            return not self._ended

        @java_method("()Ljava/lang/Object;")
        def next(self) -> _Batch:
            batch, self._batch = self._batch, None
            return batch

    return Batches


def _documents(batches: Any) -> Any:
    """An iterator of (no properties, counted terms), one for each line of each batch."""
    postings = "org.terrier.structures.indexing.DocumentPostingList"
    stream, anything, iterator = "Ljava/util/stream/Stream;", "Ljava/lang/Object;", "Ljava/util/Iterator;"
    splitter = java_class("com.google.common.base.Splitter").on(" ")
    split = call("com.google.common.base.Splitter", "splitToStream", f"(Ljava/lang/CharSequence;){stream}")
    insert = function("BiConsumer", call(postings, "insert", "(Ljava/lang/String;)V"))
    collect = call(
        "java.util.stream.Stream",
        "collect",
        f"(Ljava/util/function/Supplier;Ljava/util/function/BiConsumer;Ljava/util/function/BiConsumer;){anything}",
    )
    entry = call("java.util.Map", "entry", f"({anything}{anything})Ljava/util/Map$Entry;", static=True)
    documents = for_each_line(
        given(split, 0, splitter.omitEmptyStrings()),
        # The last argument would combine the parts of a parallel stream, and is never called.
        given(collect, 1, function("Supplier", new(postings, "()V")), insert, insert),
        given(entry, 0, java_class("java.util.Collections").singletonMap("docno", "")),
    )
    each_batch = function(
        "com.google.common.base.Function", documents, call("java.util.stream.Stream", "iterator", f"(){iterator}")
    )
    iterators = java_class("com.google.common.collect.Iterators")
    return iterators.concat(iterators.transform(batches, each_batch))
