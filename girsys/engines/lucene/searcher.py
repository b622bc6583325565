"""Answers a request with Lucene."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from girsys.engines.bridge import LongCall, in_java, java_class, reading
from girsys.engines.engine import NOTHING, Shard, Statistics, weighted_terms
from girsys.engines.lucene.fields import filter_query, place_query, terms_query, time_query
from girsys.engines.lucene.hits import hits_by_score, hits_by_sort
from girsys.engines.lucene.masks import Mask, Masks
from girsys.engines.lucene.reader import BY_SCORE, FROM_READER, LuceneReader, search_class
from girsys.engines.lucene.shortcut import by_groups, has_three_groups
from girsys.engines.lucene.statistics import corrected
from girsys.records.request import Request, Scored

_BY_ORDER = "(Lorg/apache/lucene/search/Query;ILorg/apache/lucene/search/Sort;)Lorg/apache/lucene/search/TopFieldDocs;"
# From this many documents, several searches that skip cost less than one that does not.
_LARGE = 250_000


class LuceneEngine(LuceneReader):
    def __init__(self, shards: Sequence[Shard], statistics: Statistics | None = None):
        super().__init__(shards)
        self._statistics = statistics
        self._searcher = searcher = lru_cache(32)(self._new_searcher)
        self._search = lru_cache(32)(lambda k1, b, signature: LongCall(searcher(k1, b), "search", signature))
        # A period takes a millisecond to compile, and a search with feedback asks for it twice.
        self._conditions = lru_cache(64)(self._new_conditions)
        self._masks = lru_cache(16)(self._new_masks)

    def search(self, request: Request) -> Scored:
        if self._statistics:
            request = corrected(request, self._statistics)
        if self._size > _LARGE and has_three_groups(request):
            return by_groups(request, self._answer)
        return self._answer(request)

    def select(self, request: Request) -> NDArray[np.bool_]:
        """For each document, whether it has one of the terms, if there are any, and meets every condition."""
        terms = terms_query(weighted_terms(request))
        text = f"{terms and f'+({terms})'} {filter_query(request, place_and_time=True)}".strip() or "*:*"
        selected = np.zeros(self._size, bool)
        with self._visits, reading(self._folder), in_java():
            for _, first, size, bits in self._new_masks(text):
                words = np.array(bits.getBits(), "<i8")
                selected[first : first + size] = np.unpackbits(words.view(np.uint8), count=size, bitorder="little")
        return selected

    @cached_property
    def _masking(self) -> Masks:
        return Masks(search_class("IndexSearcher")(self._reader, signature=FROM_READER))

    def _new_masks(self, text: str) -> list[Mask]:
        return self._masking.of(self._parser.parse(text))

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
            if plain and request.strict and conditions:
                return self._among(request, terms)
            with in_java():
                search = self._search(request.k1, request.b, BY_SCORE if plain else _BY_ORDER)
                query = self._parser.parse(terms) if terms else _boolean()
                all_met, order = (None, None) if plain else self._conditions(conditions, request.floor)
                if request.strict and conditions:
                    query = _boolean(("FILTER", all_met), ("SHOULD" if admits else "MUST", query))
                elif admits:
                    query = _boolean(("SHOULD", all_met), ("SHOULD", query))
                if request.fields:
                    fields = self._parser.parse(filter_query(request, place_and_time=False))
                    query = _boolean(("FILTER", fields), ("MUST", query))
            hits = search(query, request.depth) if plain else search(query, request.depth, order)
            with in_java():
                return hits_by_score(hits) if plain else hits_by_sort(hits)

    def _among(self, request: Request, terms: str) -> Scored:
        """By BM25 alone, among the documents that meet every condition."""
        with in_java():
            masks, query = self._masks(filter_query(request, place_and_time=True)), self._parser.parse(terms)
            masking, searcher = self._masking, self._searcher(request.k1, request.b)
        hits = masking.search(searcher, query, masks, max(min(request.depth, self._size), 1))
        with in_java():
            return hits_by_score(hits)

    def _new_searcher(self, k1: float, b: float) -> Any:
        searcher = search_class("IndexSearcher")(self._reader, signature=FROM_READER)
        searcher.setSimilarity(search_class("similarities.BM25Similarity")(float(k1), float(b)))
        return searcher

    def _new_conditions(self, conditions: tuple[tuple[str, float], ...], floor: float) -> tuple[Any, Any]:
        """A query with no score for the documents that meet every condition, and the order of the hits."""
        boosts = [(search_class("ConstantScoreQuery")(self._parser.parse(text)), boost) for text, boost in conditions]
        return _boolean(*(("FILTER", query) for query, _ in boosts)), _order(boosts, floor)


def _order(boosts: list[tuple[Any, float]], floor: float) -> Any:
    """By (BM25 + floor) · the boost of each condition met, then by number.

    As a sort, this leaves the query a plain disjunction, which Lucene scores a block of documents at a time.
    A FunctionScoreQuery says the same and takes two to three times as long on a large index.
    """

    def source(name: str, *arguments: Any) -> Any:
        return java_class(f"org.apache.lucene.queries.function.valuesource.{name}")(*arguments)

    scores = search_class("DoubleValuesSource").SCORES
    bm25 = java_class("org.apache.lucene.queries.function.ValueSource").fromDoubleValuesSource(scores)
    factors = [source("SumFloatFunction", [bm25, source("ConstValueSource", float(floor))])]
    for query, boost in boosts:
        factors.append(source("QueryValueSource", search_class("BoostQuery")(query, float(boost)), 1.0))
    falling = source("ProductFloatFunction", factors).asDoubleValuesSource().getSortField(True)
    # The last key never decides, but without it Lucene would not work out BM25.
    return search_class("Sort")(falling, search_class("SortField").FIELD_DOC, search_class("SortField").FIELD_SCORE)


def _boolean(*clauses: tuple[str, Any]) -> Any:
    builder = search_class("BooleanQuery$Builder")()
    for occurs, query in clauses:
        builder.add(query, getattr(search_class("BooleanClause$Occur"), occurs))
    return builder.build()
