"""Writes a Lucene index, one crossing into Java a batch.

Anserini's own indexer is passed over: it drops empty documents, adds a batch in any order, and hides a full disk.
"""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from girsys.engines.bridge import LongCall, in_java, java_class, writing
from girsys.engines.engine import Entry
from girsys.engines.functions import call, fed, for_each_line, function, given, new
from girsys.engines.lucene.fields import FACTS, TERMS, facts_of
from girsys.errors import GirError

_BUFFER_MB = 96.0


class LuceneWriter:
    def __init__(self, folder: Path):
        self._folder = folder
        with writing(folder), in_java():
            folder.mkdir(parents=True, exist_ok=True)
            analyzer = java_class("org.apache.lucene.analysis.core.WhitespaceAnalyzer")()
            config = java_class("org.apache.lucene.index.IndexWriterConfig")(analyzer)
            config.setRAMBufferSizeMB(_BUFFER_MB)
            # This policy merges only neighbouring segments, which keeps documents in their order of addition.
            config.setMergePolicy(java_class("org.apache.lucene.index.LogByteSizeMergePolicy")())
            config.setMergeScheduler(java_class("org.apache.lucene.index.SerialMergeScheduler")())
            path = java_class("java.nio.file.Paths").get(str(folder))
            directory = java_class("org.apache.lucene.store.FSDirectory").open(path)
            writer = java_class("org.apache.lucene.index.IndexWriter")(directory, config)
            self._add = LongCall(_adder(writer), "accept", "(Ljava/lang/Object;Ljava/lang/Object;)V")
        self._merge = LongCall(writer, "forceMerge", "(I)V")
        self._commit = LongCall(writer, "close", "()V")
        self._discard = LongCall(writer, "rollback", "()V")

    def add(self, entries: Sequence[Entry]) -> None:
        terms = "".join([f"{entry.terms}\n" for entry in entries])
        forward = "".join([f"{facts_of(entry)}\n" for entry in entries])
        with writing(self._folder):
            self._add(terms, forward)

    def finish(self) -> None:
        with writing(self._folder):
            self._merge(1)
            self._commit()
            (self._folder / "write.lock").unlink(missing_ok=True)

    def abort(self) -> None:
        with suppress(GirError), writing(self._folder):
            self._discard()


def _adder(writer: Any) -> Any:
    """(terms, facts) -> writer.addDocuments(zip(lines of terms as fields, lines of facts as fields))"""
    stream = "Ljava/util/stream/Stream;"
    pair = call("java.util.List", "of", "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/util/List;", static=True)
    zipped = call(
        "com.google.common.collect.Streams",
        "zip",
        f"({stream}{stream}Ljava/util/function/BiFunction;){stream}",
        static=True,
    )
    documents = fed(
        given(zipped, 2, function("BiFunction", pair)),
        for_each_line(_field(TERMS, scored=True)),
        for_each_line(_field(FACTS, scored=False)),
    )
    return function(
        "BiConsumer",
        documents,
        call("java.util.stream.Stream", "toList", "()Ljava/util/List;"),
        given(call("org.apache.lucene.index.IndexWriter", "addDocuments", "(Ljava/lang/Iterable;)J"), 0, writer),
    )


def _field(name: str, scored: bool) -> Any:
    """A handle from a text to its field, with no positions and nothing stored."""
    options = java_class("org.apache.lucene.index.IndexOptions")
    kind = java_class("org.apache.lucene.document.FieldType")()
    kind.setIndexOptions(options.DOCS_AND_FREQS if scored else options.DOCS)
    kind.setOmitNorms(not scored)
    signature = "(Ljava/lang/String;Ljava/lang/CharSequence;Lorg/apache/lucene/index/IndexableFieldType;)V"
    return given(given(new("org.apache.lucene.document.Field", signature), 2, kind), 0, name)
