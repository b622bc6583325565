"""The cluster chooses the candidates, and their scores are worked out here, from their forward index.

The cluster's own BM25 will not do for scores: k1 and b are fixed when an index is made, and its statistics count
deleted documents, which differ from one replica to the next. So it is asked for more hits than are wanted.
"""

import secrets
from typing import Any

import numpy as np
from numpy.typing import NDArray

from girsys.bm25 import idf, saturation
from girsys.engines.engine import NOTHING, weighted_terms
from girsys.index.cluster.contents import CLAUSES, PAGE, Contents
from girsys.index.cluster.layout import VECTOR_FIELD
from girsys.index.cluster.query import Query, conditions_of, hard_filters, query_of
from girsys.index.packed.packing import forward_from_bytes
from girsys.records.forward_index import Ragged, term_key
from girsys.records.request import Request, Scored

# Two scores this close differ only by rounding.
_ROUNDING = 1e-5
_EXACT_LENGTHS = 24
_LEAST_VISITED = 200


def retrieve(contents: Contents, request: Request) -> Scored:
    if request.vector is not None:
        return _nearest(contents, request)
    weights, about = weighted_terms(request), contents.generation.about
    frequencies = dict(zip(weights, contents.document_frequencies(list(weights)), strict=True))
    size = contents.totals.with_terms
    values = {t: weights[t] * float(idf(n, size)) for t, n in frequencies.items() if n}
    # Elasticsearch multiplies BM25 by k1 + 1, which Lucene leaves out.
    telling = sorted(values, key=lambda term: (-values[term], term))
    query = query_of(request, {term: float(weights[term]) / (about["k1"] + 1) for term in telling})
    if query is None or request.depth < 1:
        return NOTHING
    narrow, wide = request.depth + request.depth // 20 + 20, 3 * request.depth + 1000
    agreed = (request.k1, request.b) == (about["k1"], about["b"]) and len(values) <= CLAUSES
    pages = _Pages(contents, query)
    for wanted in (narrow, wide) if agreed else (wide,):
        hits = pages.first(wanted)
        numbers = np.array([hit["sort"][1] for hit in hits], np.int64)
        scores = _scores(contents, request, values, numbers, hits)
        order = np.lexsort((numbers, -scores))[: request.depth]
        if len(hits) < wanted:
            break
        # No later hit can enter, unless the cluster underrates it by more than it does any of these.
        theirs = np.array([hit["sort"][0] for hit in hits])
        if theirs[-1] * np.max(scores / np.maximum(theirs, 1e-30)) <= scores[order[-1]] * (1 + _ROUNDING):
            break
    return Scored(numbers[order], scores[order])


def _nearest(contents: Contents, request: Request) -> Scored:
    """Documents by their nearest passage. The filters apply during the search of the graph, not after it."""
    if request.depth < 1 or not contents.generation.vector_model:
        return NOTHING
    depth = min(request.depth, PAGE)
    nearest = {"field": VECTOR_FIELD, "query_vector": list(map(float, request.vector or ())), "k": depth}
    nearest |= {"num_candidates": min(max(2 * depth, _LEAST_VISITED), PAGE), "filter": hard_filters(request)}
    hits = contents.search(knn=nearest, size=depth, stored_fields="_none_", docvalue_fields=["number"])["hits"]["hits"]
    numbers = np.array([hit["fields"]["number"][0] for hit in hits], np.int64)
    # The cluster's score is (1 + cosine) / 2.
    cosines = np.array([2 * hit["_score"] - 1 for hit in hits], np.float32)
    order = np.lexsort((numbers, -cosines))
    return Scored(numbers[order], cosines[order])


class _Pages:
    """A query's hits, past the 10,000 that one search may return."""

    def __init__(self, contents: Contents, query: Query):
        self._contents, self._query = contents, query
        self._hits: dict[int, dict[str, Any]] = {}
        self._after: dict[str, Any] = {}
        # Keeps every page on the same replicas while they last.
        self._preference = secrets.token_hex(4)

    def first(self, count: int) -> list[dict[str, Any]]:
        while (size := min(count - len(self._hits), PAGE)) > 0:
            hits = self._contents.search(
                query=self._query,
                size=size,
                sort=["_score", "number"],
                search_type="dfs_query_then_fetch",
                preference=self._preference,
                stored_fields="_none_",
                **self._after,
            )["hits"]["hits"]
            self._hits.update({hit["sort"][1]: hit for hit in hits})
            if len(hits) < size:
                break
            self._after = {"search_after": hits[-1]["sort"]}
        return list(self._hits.values())


def _scores(
    contents: Contents, request: Request, values: dict[str, float], numbers: NDArray, hits: list[dict[str, Any]]
) -> NDArray[np.float32]:
    text = forward_from_bytes([candidate.forward for candidate in contents.candidates(numbers.tolist())]).terms
    mean_length = contents.totals.terms / max(contents.totals.with_terms, 1)
    scores = _bm25(text, values, request.k1, request.b, mean_length) + max(request.floor, 0)
    for name, (_, boost) in conditions_of(request).items():
        scores[np.array([name in hit.get("matched_queries", ()) for hit in hits], bool)] *= boost
    return scores.astype(np.float32)


def _bm25(text: Ragged, values: dict[str, float], k1: float, b: float, mean_length: float) -> NDArray[np.float64]:
    """`values` has each term's weight · idf."""
    if not values:
        return np.zeros(len(text.counts))
    keys, slots = np.unique(np.array(list(map(term_key, values)), np.uint32), return_inverse=True)
    by_key = np.bincount(slots, list(values.values()))
    rows = np.flatnonzero(np.isin(text.rows, keys))
    owners = np.searchsorted(text.bounds, rows, side="right") - 1
    pairs, counts = np.unique(owners * len(keys) + np.searchsorted(keys, text.rows[rows]), return_counts=True)
    owners, which = np.divmod(pairs, len(keys))
    parts = by_key[which] * saturation(counts, _as_lucene_stores(text.counts)[owners], mean_length, k1, b)
    return np.bincount(owners, parts, len(text.counts)).astype(np.float64)


def _as_lucene_stores(lengths: NDArray[np.int64]) -> NDArray[np.int64]:
    """Its SmallFloat.intToByte4 keeps four bits of what lies above 24. With that, scores equal a local index's."""
    above = np.maximum(lengths - _EXACT_LENGTHS, 0)
    dropped = np.maximum(np.frexp(above)[1] - 4, 0)
    return lengths - above + (above >> dropped << dropped)
