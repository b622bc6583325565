"""Answers a request with Terrier's BM25. Terms go straight to its matcher, so none is ever read as syntax."""

from functools import lru_cache
from pathlib import Path
from typing import Any

from girsys.engines.bridge import LongCall, Visits, in_java, java_class, reading
from girsys.engines.engine import NOTHING, in_order, weighted_terms
from girsys.engines.terrier.files import check_seal, load, spelled
from girsys.records.request import Request, Scored

_MATCH = "(Ljava/lang/String;Lorg/terrier/matching/MatchingQueryTerms;)Lorg/terrier/matching/ResultSet;"
# Terrier damps a term's weight w to (k3 + 1)·w / (k3 + w), which is w itself when k3 is this large.
_K3 = 1e18
# Terrier's idf, log((N - n + ½) / (n + ½)), is negative for a term in over half of the documents, so that a
# document would lose by having it. Such a term counts as being in this share of them.
_COMMONEST = 0.45


class TerrierEngine:
    def __init__(self, folder: Path):
        self._folder, self._visits = folder, Visits(folder)
        self._index = None
        with reading(folder), in_java():
            if not check_seal(folder):
                return
            self._index = load(folder)
            java_class("org.terrier.structures.concurrent.ConcurrentIndexUtils").makeConcurrentForRetrieval(self._index)
            self._lexicon = self._index.getLexicon()
            self._most = int(_COMMONEST * self._index.getCollectionStatistics().getNumberOfDocuments())
            self._match = LongCall(java_class("org.terrier.matching.daat.Full")(self._index), "match", _MATCH)
        self._statistics = lru_cache(50_000)(self._capped_statistics)

    def search(self, request: Request) -> Scored:
        terms = {spelled(term): weight for term, weight in weighted_terms(request).items()}
        with self._visits, reading(self._folder):
            if self._index is None or not terms or request.depth < 1:
                return NOTHING
            with in_java():
                query = self._query(terms, request)
            hits = self._match("", query)
            with in_java():
                return in_order(hits.getDocids(), hits.getScores())

    def close(self) -> None:
        if self._visits.close() and self._index is not None:
            with reading(self._folder), in_java():
                self._index.close()

    def _query(self, terms: dict[str, float], request: Request) -> Any:
        query = java_class("org.terrier.matching.MatchingQueryTerms")("", _controls(request.k1, request.b))
        for term, weight in terms.items():
            query.addTermPropertyWeight(term, float(weight))
            if statistics := self._statistics(term):
                query.setTermProperty(term, statistics)
        query.setDefaultTermWeightingModel(java_class("org.terrier.matching.models.BM25")())
        query.setMatchingRequestSize(request.depth)
        return query

    def _capped_statistics(self, term: str) -> Any:
        """None unless the term is too common."""
        entry = self._lexicon.getLexiconEntry(term)
        if entry is None or entry.getDocumentFrequency() <= self._most:
            return None
        return java_class("org.terrier.structures.BasicLexiconEntry")(0, self._most, entry.getFrequency())


@lru_cache(16)
def _controls(k1: float, b: float) -> Any:
    controls = java_class("org.terrier.querying.Request")()
    for name, value in (("bm25.k_1", k1), ("bm25.b", b), ("bm25.k_3", _K3)):
        controls.setControl(name, repr(float(value)))
    return controls
