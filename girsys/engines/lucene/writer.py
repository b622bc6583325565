"""Writes a Lucene index, one crossing into Java a batch.

Anserini's own indexer is passed over: it drops empty documents, adds a batch in any order, and hides a full disk.
"""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from girsys.engines.bridge import LongCall, in_java, java_class, writing
from girsys.engines.engine import Entry
from girsys.engines.functions import call, fed, function, given, new
from girsys.engines.lucene.fields import FILTERS, ID, TERMS, filter_tokens
from girsys.engines.lucene.reader import directory_of
from girsys.errors import GirError

TEXT_FIELD = "(Ljava/lang/String;Ljava/lang/CharSequence;Lorg/apache/lucene/index/IndexableFieldType;)V"
_BUFFER_MB = 96.0
# With this many, and no compound files, the postings of millions of documents are merged once, and of fewer never.
_MERGED_AT_ONCE = 50


class BaseWriter:
    """Keeps documents in their order of addition, and leaves one Lucene segment."""

    def __init__(self, folder: Path):
        self._folder = folder
        with writing(folder), in_java():
            folder.mkdir(parents=True, exist_ok=True)
            analyzer = java_class("org.apache.lucene.analysis.core.WhitespaceAnalyzer")()
            config = java_class("org.apache.lucene.index.IndexWriterConfig")(analyzer)
            config.setRAMBufferSizeMB(_BUFFER_MB)
            # This policy merges only neighbouring segments, which keeps documents in their order of addition.
            policy = java_class("org.apache.lucene.index.LogByteSizeMergePolicy")()
            policy.setMergeFactor(_MERGED_AT_ONCE)
            policy.setNoCFSRatio(0.0)
            config.setMergePolicy(policy)
            config.setUseCompoundFile(False)
            config.setMergeScheduler(java_class("org.apache.lucene.index.SerialMergeScheduler")())
            self._writer = writer = java_class("org.apache.lucene.index.IndexWriter")(directory_of(folder), config)
        self._add_documents = LongCall(writer, "addDocuments", "(Ljava/lang/Iterable;)J")
        self._merge = LongCall(writer, "forceMerge", "(I)V")
        self._commit = LongCall(writer, "close", "()V")
        self._discard = LongCall(writer, "rollback", "()V")

    def finish(self) -> None:
        with writing(self._folder):
            self._merge(1)
            self._commit()
            (self._folder / "write.lock").unlink(missing_ok=True)

    def abort(self) -> None:
        with suppress(GirError), writing(self._folder):
            self._discard()


class LuceneWriter(BaseWriter):
    def __init__(self, folder: Path):
        super().__init__(folder)
        with in_java():
            self._add = LongCall(_adder(self._writer), "accept", "(Ljava/lang/Object;)V")

    def add(self, entries: Sequence[Entry]) -> None:
        lines = "".join([f"{entry.terms}\n{filter_tokens(entry)}\n{entry.id}\n{entry.id}\n" for entry in entries])
        with writing(self._folder):
            self._add(lines)


def field_type(scored: bool) -> Any:
    """With no positions and nothing stored."""
    options = java_class("org.apache.lucene.index.IndexOptions")
    kind = java_class("org.apache.lucene.document.FieldType")()
    kind.setIndexOptions(options.DOCS_AND_FREQS if scored else options.DOCS)
    kind.setOmitNorms(not scored)
    return kind


def _adder(writer: Any) -> Any:
    """text -> writer.addDocuments(each line as the next of a document's fields, four to a document)"""
    stream, anything, listed = "Ljava/util/stream/Stream;", "Ljava/lang/Object;", "Ljava/util/List;"
    makers = java_class("java.util.ArrayList")()
    for steps in _fields():
        makers.add(function("Function", *steps))
    in_turn = java_class("com.google.common.collect.Iterables").cycle(
        makers, signature="(Ljava/lang/Iterable;)Ljava/lang/Iterable;"
    )
    streams = "com.google.common.collect.Streams"
    zipped = call(streams, "zip", f"({stream}{stream}Ljava/util/function/BiFunction;){stream}", static=True)
    apply = function("BiFunction", call("java.util.function.Function", "apply", f"({anything}){anything}"))
    fields = fed(
        given(zipped, 2, apply),
        call(streams, "stream", f"(Ljava/lang/Iterable;){stream}", static=True),
        call("java.lang.String", "lines", f"(){stream}"),
    )
    partition = call("com.google.common.collect.Lists", "partition", f"({listed}I){listed}", static=True)
    return function(
        "Consumer",
        given(fields, 0, in_turn),
        call("java.util.stream.Stream", "toList", f"(){listed}"),
        given(partition, 1, java_class("java.lang.Integer")(makers.size())),
        given(call("org.apache.lucene.index.IndexWriter", "addDocuments", "(Ljava/lang/Iterable;)J"), 0, writer),
    )


def _fields() -> list[list[Any]]:
    """For each field, the steps from its text to it. Anserini reads the id stored, and breaks ties by its column."""
    package, string = "org.apache.lucene.document", "Ljava/lang/String;"
    text = new(f"{package}.Field", TEXT_FIELD)
    stored = java_class(f"{package}.StringField").TYPE_STORED
    kinds = {TERMS: field_type(scored=True), FILTERS: field_type(scored=False), ID: stored}
    to_bytes = new("org.apache.lucene.util.BytesRef", "(Ljava/lang/CharSequence;)V")
    column = new(f"{package}.BinaryDocValuesField", f"({string}Lorg/apache/lucene/util/BytesRef;)V")
    return [*([given(given(text, 2, kind), 0, name)] for name, kind in kinds.items()), [to_bytes, given(column, 0, ID)]]
