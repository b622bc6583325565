"""Passage vectors in Lucene's HNSW index: one Lucene document a passage, with its document's places and times.

A vector is scaled so that its largest part is 127, and kept as bytes. That takes a quarter of the room of floats,
and moves a cosine by about 0.001.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from girsys.engines.bridge import LongCall, in_java, java_class, reading, writing
from girsys.engines.engine import NOTHING, Entry, Shard
from girsys.engines.lucene.fields import FILTERS, filter_query, filter_tokens
from girsys.engines.lucene.hits import hits_by_score
from girsys.engines.lucene.reader import BY_SCORE, FROM_READER, LuceneReader, search_class
from girsys.engines.lucene.writer import TEXT_FIELD, BaseWriter, field_type
from girsys.errors import UsageError
from girsys.records.request import Request, Scored

VECTOR = "vector"
# Lucene explores no further than the number of hits asked for, and misses near neighbours if that is small.
_EXPLORED = 200


def _to_bytes(vector: NDArray) -> bytes:
    return np.rint(vector * (127 / (np.abs(vector).max() or 1))).astype(np.int8).tobytes()


class VectorWriter(BaseWriter):
    def add(self, entries: Sequence[Entry]) -> None:
        with writing(self._folder):
            with in_java():
                cosine = java_class("org.apache.lucene.index.VectorSimilarityFunction").COSINE
                text_field = java_class("org.apache.lucene.document.Field")
                vector_field = java_class("org.apache.lucene.document.KnnByteVectorField")
                kind, passages = field_type(scored=False), java_class("java.util.ArrayList")()
                for entry in entries:
                    facts = text_field(FILTERS, filter_tokens(entry), kind, signature=TEXT_FIELD)
                    for vector in () if entry.vectors is None else entry.vectors:
                        passage = java_class("org.apache.lucene.document.Document")()
                        passage.add(facts)
                        passage.add(vector_field(VECTOR, _to_bytes(vector), cosine))
                        passages.add(passage)
            self._add_documents(passages)


class VectorEngine(LuceneReader):
    """Its numbers are those of passages."""

    def __init__(self, shards: Sequence[Shard]):
        super().__init__(shards)
        with in_java():
            searcher = search_class("IndexSearcher")(self._reader, signature=FROM_READER)
            self._search = LongCall(searcher, "search", BY_SCORE)
            fields = java_class("org.apache.lucene.index.FieldInfos").getMergedFieldInfos(self._reader)
            self._dimensions = fields.fieldInfo(VECTOR).getVectorDimension() if self._size else 0

    def search(self, request: Request) -> Scored:
        vector, depth = np.array(request.vector), min(request.depth, self._size)
        if depth < 1 or not vector.any():
            return NOTHING
        if len(vector) != self._dimensions:
            raise UsageError(
                f"the index's vectors have {self._dimensions} numbers and the question's has {len(vector)}: "
                "the embedder has changed, so index everything again with --overwrite --vectors"
            )
        conditions = filter_query(request, place_and_time=request.strict)
        with self._visits, reading(self._folder):
            with in_java():
                allowed = [self._parser.parse(conditions)] if conditions else []
                query = search_class("KnnByteVectorQuery")(VECTOR, _to_bytes(vector), max(depth, _EXPLORED), *allowed)
            hits = self._search(query, depth)
            with in_java():
                numbers, scores = hits_by_score(hits)
        return Scored(numbers, 2 * scores - 1)

    def vectors(self, passages: NDArray[np.int64]) -> NDArray[np.float32]:
        """Those of some passages, in ascending order, of one segment. Stored again, they give the same bytes."""
        rows = []
        with self._visits, reading(self._folder), in_java():
            values = self._reader.leaves().get(0).reader().getByteVectorValues(VECTOR) if len(passages) else None
            for passage in passages.tolist():
                assert values
                values.advance(passage)
                rows.append(values.vectorValue().tostring())
        vectors = np.frombuffer(b"".join(rows), np.int8).reshape(len(rows), self._dimensions).astype(np.float32)
        return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
