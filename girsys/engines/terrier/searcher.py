"""Answers a request with Terrier's BM25. Terms go straight to its matcher, so none is ever read as syntax."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from girsys.engines.bridge import LongCall, Visits, in_java, java_class, reading
from girsys.engines.engine import NOTHING, Shard, Statistics, common_folder, in_order, weighted_terms
from girsys.engines.terrier.files import check_seal, load, spelled
from girsys.records.request import Request, Scored

_MATCH = "(Ljava/lang/String;Lorg/terrier/matching/MatchingQueryTerms;)Lorg/terrier/matching/ResultSet;"
# Terrier damps a term's weight w to (k3 + 1)·w / (k3 + w), which is w itself when k3 is this large.
_K3 = 1e18
# Terrier's idf, log((N - n + ½) / (n + ½)), is negative for a term in over half of the documents, so that a
# document would lose by having it. Such a term counts as being in this share of them.
_COMMONEST = 0.45


class TerrierEngine:
    """Each shard is searched in turn. Several need `statistics`, so that all score alike."""

    def __init__(self, shards: Sequence[Shard], statistics: Statistics | None = None):
        self._folder, self._statistics = common_folder(shards), statistics
        self._visits = Visits(self._folder)
        self._indexes: list[Any] = []
        self._matchers: list[tuple[LongCall, int]] = []
        for shard in shards:
            with reading(shard.folder), in_java():
                if check_seal(shard.folder):
                    self._open(shard)
        self._entry = lru_cache(50_000)(self._new_entry)
        self._own_frequencies = lru_cache(50_000)(self._read_frequencies)

    def search(self, request: Request) -> Scored:
        weights = weighted_terms(request)
        with self._visits, reading(self._folder):
            if not self._matchers or not weights or request.depth < 1:
                return NOTHING
            with in_java():
                query = self._query(weights, request)
            found = []
            for match, first in self._matchers:
                hits = match("", query)
                with in_java():
                    numbers, scores = in_order(hits.getDocids(), hits.getScores())
                found.append((numbers + first, scores))
        numbers, scores = map(np.concatenate, zip(*found, strict=True))
        best = np.argsort(-scores, kind="stable")[: request.depth]
        return Scored(numbers[best], scores[best])

    def close(self) -> None:
        if self._visits.close():
            with reading(self._folder), in_java():
                for index in self._indexes:
                    index.close()

    def _open(self, shard: Shard) -> None:
        self._indexes.append(index := load(shard.folder))
        java_class("org.terrier.structures.concurrent.ConcurrentIndexUtils").makeConcurrentForRetrieval(index)
        matcher = java_class("org.terrier.matching.daat.Full")(index)
        if self._statistics:
            documents, _, terms = self._statistics.live
            matcher.setCollectionStatistics(
                java_class("org.terrier.structures.CollectionStatistics")(documents, 0, terms, 0, [], [])
            )
        else:
            documents = index.getCollectionStatistics().getNumberOfDocuments()
        self._most = int(_COMMONEST * documents)
        self._matchers.append((LongCall(matcher, "match", _MATCH), shard.first))

    def _query(self, weights: dict[str, float], request: Request) -> Any:
        query = java_class("org.terrier.matching.MatchingQueryTerms")("", _controls(request.k1, request.b))
        if self._statistics:
            frequencies = self._statistics.frequencies(list(weights))[0].tolist()
        else:
            frequencies = list(map(self._own_frequencies, weights))
        for (term, weight), (documents, occurrences) in zip(weights.items(), frequencies, strict=True):
            query.addTermPropertyWeight(spelled(term), float(weight))
            if self._statistics or documents > self._most:
                query.setTermProperty(spelled(term), self._entry(documents, occurrences))
        query.setDefaultTermWeightingModel(java_class("org.terrier.matching.models.BM25")())
        query.setMatchingRequestSize(request.depth)
        return query

    def _read_frequencies(self, term: str) -> tuple[int, int]:
        entry = self._indexes[0].getLexicon().getLexiconEntry(spelled(term))
        return (0, 0) if entry is None else (entry.getDocumentFrequency(), entry.getFrequency())

    def _new_entry(self, documents: int, occurrences: int) -> Any:
        return java_class("org.terrier.structures.BasicLexiconEntry")(0, min(documents, self._most), occurrences)


@lru_cache(16)
def _controls(k1: float, b: float) -> Any:
    controls = java_class("org.terrier.querying.Request")()
    for name, value in (("bm25.k_1", k1), ("bm25.b", b), ("bm25.k_3", _K3)):
        controls.setControl(name, repr(float(value)))
    return controls
