"""Answers a request with one Lucene query, and fetches its hits as two arrays."""

from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from girsys.engines.bridge import LongCall, Visits, in_java, java_class, reading
from girsys.engines.engine import NOTHING, in_order, weighted_terms
from girsys.engines.functions import call, field, function, given
from girsys.engines.lucene.fields import TERMS, place_query, terms_query, time_query
from girsys.records.request import Request, Scored

_FROM_READER = "(Lorg/apache/lucene/index/IndexReader;)V"
_SEARCH = "(Lorg/apache/lucene/search/Query;I)Lorg/apache/lucene/search/TopDocs;"


class LuceneEngine:
    def __init__(self, folder: Path):
        self._folder, self._visits = folder, Visits(folder)
        with reading(folder), in_java():
            folder.stat()  # Lucene would make a missing folder
            path = java_class("java.nio.file.Paths").get(str(folder))
            directory = java_class("org.apache.lucene.store.FSDirectory").open(path)
            self._reader = java_class("org.apache.lucene.index.DirectoryReader").open(directory)
            java_class("org.apache.lucene.search.IndexSearcher").setMaxClauseCount(2**31 - 1)
            analyzer = java_class("org.apache.lucene.analysis.core.KeywordAnalyzer")()
            self._parser = java_class("org.apache.lucene.queryparser.classic.QueryParser")(TERMS, analyzer)
            self._numbers, self._scores = _column("doc", "Int", "I"), _column("score", "Double", "D")
        self._searcher = lru_cache(16)(self._new_searcher)
        # A period takes a millisecond to compile, and a search with feedback asks for it twice.
        self._condition = lru_cache(64)(self._new_condition)

    def search(self, request: Request) -> Scored:
        with self._visits, reading(self._folder):
            with in_java():
                query = self._query(request)
                search = self._searcher(request.k1, request.b)
            if query is None or request.depth < 1:
                return NOTHING
            hits = search(query, request.depth)
            with in_java():
                return in_order(self._numbers.apply(hits), self._scores.apply(hits))

    def close(self) -> None:
        if self._visits.close():
            with reading(self._folder), in_java():
                self._reader.close()

    def _new_searcher(self, k1: float, b: float) -> LongCall:
        searcher = java_class("org.apache.lucene.search.IndexSearcher")(self._reader, signature=_FROM_READER)
        similarity = java_class("org.apache.lucene.search.similarities.BM25Similarity")
        searcher.setSimilarity(similarity(float(k1), float(b)))
        return LongCall(searcher, "search", _SEARCH)

    def _new_condition(self, clauses: str) -> Any:
        return java_class("org.apache.lucene.search.ConstantScoreQuery")(self._parser.parse(clauses))

    def _query(self, request: Request) -> Any:
        """None if no document can match."""
        terms = terms_query(weighted_terms(request))
        conditions = [
            (self._condition(clauses), boost)
            for clauses, boost in (
                (place_query(request.places, request.boxes), request.place_boost),
                (time_query(request.periods), request.time_boost),
            )
            if clauses
        ]
        filters = [("FILTER", condition) for condition, _ in conditions]
        # A floor admits the documents that meet the conditions, even with no term.
        admits = bool(conditions) and request.floor > 0
        if not terms and not admits:
            return None

        query = self._parser.parse(terms) if terms else _boolean()
        if request.strict and conditions:
            query = _boolean(*filters, ("SHOULD" if admits else "MUST", query))
        elif admits:
            query = _boolean(("SHOULD", _boolean(*filters)), ("SHOULD", query))
        if request.floor > 0:
            query = _boolean(("MUST", query), ("SHOULD", self._parser.parse(f"*:*^{request.floor:.15f}")))
        for condition, boost in conditions:
            if boost != 1:
                boosted = java_class("org.apache.lucene.queries.function.FunctionScoreQuery")
                query = boosted.boostByQuery(query, condition, float(boost))
        return query


def _boolean(*clauses: tuple[str, Any]) -> Any:
    builder = java_class("org.apache.lucene.search.BooleanQuery$Builder")()
    for occurs, query in clauses:
        builder.add(query, getattr(java_class("org.apache.lucene.search.BooleanClause$Occur"), occurs))
    return builder.build()


@cache
def _column(name: str, kind: str, code: str) -> Any:
    """hits -> Arrays.stream(hits.scoreDocs).mapTo<kind>(hit -> hit.<name>).toArray()"""
    value = function(f"To{kind}Function", field("org.apache.lucene.search.ScoreDoc", name))
    signature = f"(Ljava/util/function/To{kind}Function;)Ljava/util/stream/{kind}Stream;"
    return function(
        "Function",
        field("org.apache.lucene.search.TopDocs", "scoreDocs"),
        call("java.util.Arrays", "stream", "([Ljava/lang/Object;)Ljava/util/stream/Stream;", static=True),
        given(call("java.util.stream.Stream", f"mapTo{kind}", signature), 1, value),
        call(f"java.util.stream.{kind}Stream", "toArray", f"()[{code}"),
    )
