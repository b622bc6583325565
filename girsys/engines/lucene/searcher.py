"""Answers a request with Lucene, and fetches its hits as two arrays."""

from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from girsys.engines.bridge import LongCall, Visits, in_java, java_class, reading
from girsys.engines.engine import NOTHING, in_order, weighted_terms
from girsys.engines.functions import call, field, function, given
from girsys.engines.lucene.fields import TERMS, place_query, terms_query, time_query
from girsys.engines.lucene.shortcut import by_groups, has_three_groups
from girsys.records.request import Request, Scored

_FROM_READER = "(Lorg/apache/lucene/index/IndexReader;)V"
_BY_SCORE = "(Lorg/apache/lucene/search/Query;I)Lorg/apache/lucene/search/TopDocs;"
_BY_ORDER = "(Lorg/apache/lucene/search/Query;ILorg/apache/lucene/search/Sort;)Lorg/apache/lucene/search/TopFieldDocs;"
# From this many documents, several searches that skip cost less than one that does not.
_LARGE = 250_000


class LuceneEngine:
    def __init__(self, folder: Path):
        self._folder, self._visits = folder, Visits(folder)
        with reading(folder), in_java():
            folder.stat()  # Lucene would make a missing folder
            path = java_class("java.nio.file.Paths").get(str(folder))
            directory = java_class("org.apache.lucene.store.FSDirectory").open(path)
            self._reader = java_class("org.apache.lucene.index.DirectoryReader").open(directory)
            self._size = self._reader.maxDoc()
            _search_class("IndexSearcher").setMaxClauseCount(2**31 - 1)
            analyzer = java_class("org.apache.lucene.analysis.core.KeywordAnalyzer")()
            self._parser = java_class("org.apache.lucene.queryparser.classic.QueryParser")(TERMS, analyzer)
        self._search = lru_cache(32)(self._new_search)
        # A period takes a millisecond to compile, and a search with feedback asks for it twice.
        self._conditions = lru_cache(64)(self._new_conditions)

    def search(self, request: Request) -> Scored:
        if self._size > _LARGE and has_three_groups(request):
            return by_groups(request, self._answer)
        return self._answer(request)

    def close(self) -> None:
        if self._visits.close():
            with reading(self._folder), in_java():
                self._reader.close()

    def _answer(self, request: Request) -> Scored:
        terms = terms_query(weighted_terms(request))
        place, time = place_query(request.places, request.boxes), time_query(request.periods)
        conditions = tuple(pair for pair in ((place, request.place_boost), (time, request.time_boost)) if pair[0])
        # A floor admits the documents that meet the conditions, even with no term.
        admits = bool(conditions) and request.floor > 0
        plain = not request.floor and all(boost == 1 for _, boost in conditions)
        with self._visits, reading(self._folder):
            if not (terms or admits) or request.depth < 1:
                return NOTHING
            with in_java():
                search = self._search(request.k1, request.b, _BY_SCORE if plain else _BY_ORDER)
                query = self._parser.parse(terms) if terms else _boolean()
                all_met, order = (
                    (None, None) if plain and not conditions else self._conditions(conditions, request.floor)
                )
                if request.strict and conditions:
                    query = _boolean(("FILTER", all_met), ("SHOULD" if admits else "MUST", query))
                elif admits:
                    query = _boolean(("SHOULD", all_met), ("SHOULD", query))
            hits = search(query, request.depth) if plain else search(query, request.depth, order)
            with in_java():
                return in_order(_numbers().apply(hits), (_scores() if plain else _sort_values()).apply(hits))

    def _new_search(self, k1: float, b: float, signature: str) -> LongCall:
        searcher = _search_class("IndexSearcher")(self._reader, signature=_FROM_READER)
        searcher.setSimilarity(_search_class("similarities.BM25Similarity")(float(k1), float(b)))
        return LongCall(searcher, "search", signature)

    def _new_conditions(self, conditions: tuple[tuple[str, float], ...], floor: float) -> tuple[Any, Any]:
        """A query with no score for the documents that meet every condition, and the order of the hits."""
        boosts = [(_search_class("ConstantScoreQuery")(self._parser.parse(text)), boost) for text, boost in conditions]
        return _boolean(*(("FILTER", query) for query, _ in boosts)), _order(boosts, floor)


def _order(boosts: list[tuple[Any, float]], floor: float) -> Any:
    """By (BM25 + floor) · the boost of each condition met, then by number.

    As a sort, this leaves the query a plain disjunction, which Lucene scores a block of documents at a time.
    A FunctionScoreQuery says the same and takes two to three times as long on a large index.
    """

    def source(name: str, *arguments: Any) -> Any:
        return java_class(f"org.apache.lucene.queries.function.valuesource.{name}")(*arguments)

    scores = _search_class("DoubleValuesSource").SCORES
    bm25 = java_class("org.apache.lucene.queries.function.ValueSource").fromDoubleValuesSource(scores)
    factors = [source("SumFloatFunction", [bm25, source("ConstValueSource", float(floor))])]
    for query, boost in boosts:
        factors.append(source("QueryValueSource", _search_class("BoostQuery")(query, float(boost)), 1.0))
    falling = source("ProductFloatFunction", factors).asDoubleValuesSource().getSortField(True)
    # The last key never decides, but without it Lucene would not work out BM25.
    return _search_class("Sort")(falling, _search_class("SortField").FIELD_DOC, _search_class("SortField").FIELD_SCORE)


def _boolean(*clauses: tuple[str, Any]) -> Any:
    builder = _search_class("BooleanQuery$Builder")()
    for occurs, query in clauses:
        builder.add(query, getattr(_search_class("BooleanClause$Occur"), occurs))
    return builder.build()


def _search_class(name: str) -> Any:
    return java_class(f"org.apache.lucene.search.{name}")


@cache
def _numbers() -> Any:
    return _column("Int", field("org.apache.lucene.search.ScoreDoc", "doc"))


@cache
def _scores() -> Any:
    return _column("Double", field("org.apache.lucene.search.ScoreDoc", "score"))


@cache
def _sort_values() -> Any:
    element = call("java.lang.reflect.Array", "get", "(Ljava/lang/Object;I)Ljava/lang/Object;", static=True)
    first = given(element, 1, java_class("java.lang.Integer")(0))
    return _column("Double", field("org.apache.lucene.search.FieldDoc", "fields"), first)


def _column(kind: str, *steps: Any) -> Any:
    """hits -> Arrays.stream(hits.scoreDocs).mapTo<kind>(steps).toArray()"""
    signature = f"(Ljava/util/function/To{kind}Function;)Ljava/util/stream/{kind}Stream;"
    return function(
        "Function",
        field("org.apache.lucene.search.TopDocs", "scoreDocs"),
        call("java.util.Arrays", "stream", "([Ljava/lang/Object;)Ljava/util/stream/Stream;", static=True),
        given(call("java.util.stream.Stream", f"mapTo{kind}", signature), 1, function(f"To{kind}Function", *steps)),
        call(f"java.util.stream.{kind}Stream", "toArray", f"()[{kind[0]}"),
    )
