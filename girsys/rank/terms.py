"""Weighted query terms, and where they occur in a pool of documents."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from girsys.index.store import Store
from girsys.rank.fusion import by_highest
from girsys.rank.pool import Pool
from girsys.records.facts import term_key
from girsys.records.query import Query, Statement
from girsys.settings import Settings

# A pasted page is matched by its most telling terms.
MOST_TERMS = 64
_SIEVE = 1 << 16


def statements(query: Query, settings: Settings) -> list[tuple[Statement, float]]:
    """The parts of the topic that rank, each with the weight of its terms."""
    narrative = settings.narrative_weight if "desc" in settings.fields else 1.0
    parts = {"desc": (query.description, 1.0), "narr": (query.narrative, narrative)}
    return [parts[name] for name in settings.fields]


def plain_terms(query: Query, settings: Settings) -> dict[str, float]:
    """The question as a bag of words, places and dates included."""
    weights: dict[str, float] = {}
    for statement, weight in statements(query, settings):
        for term, count in Counter(statement.terms).items():
            weights[term] = weights.get(term, 0) + weight * count
    return {term: weight for term, weight in weights.items() if weight}


def added(*bags: Mapping[str, float]) -> dict[str, float]:
    return {term: sum(bag.get(term, 0) for bag in bags) for bag in bags for term in bag}


def idf(frequencies: NDArray, documents: int) -> NDArray[np.float64]:
    """Lucene's form, which is never negative."""
    return np.log(1 + (documents - frequencies + 0.5) / (frequencies + 0.5))


class Terms:
    """Terms in the question's order. `values` are weight · idf, also for a term that no document has."""

    def __init__(self, store: Store, weights: Mapping[str, float]):
        words = list(weights)
        frequencies = store.document_frequencies(words)
        values = np.fromiter(weights.values(), float) * idf(frequencies, store.size)
        kept = np.sort(np.argsort(-values * (frequencies > 0), kind="stable")[:MOST_TERMS])
        self.words = [words[i] for i in kept]
        self.values, self.frequencies = values[kept], frequencies[kept]
        self.keys = np.array([term_key(word) for word in self.words], dtype=np.uint32)

    @cached_property
    def shares(self) -> NDArray[np.float64]:
        """Each term's part of what a document could match."""
        findable = self.values * (self.frequencies > 0)
        return findable / (findable.sum() or 1)


class Matches:
    """Each occurrence of a term in the pool: its row in `facts.terms`, its term, its document and its sentence."""

    def __init__(self, pool: Pool, terms: Terms):
        self.pool, self.terms = pool, terms
        text = pool.facts.terms
        # Looking the low bits up in a table is several times quicker than np.isin.
        sieve = np.zeros(_SIEVE, dtype=bool)
        sieve[terms.keys % _SIEVE] = True
        rows = np.flatnonzero(sieve.take(text.rows.astype(np.uint16)))
        keys, order = text.rows[rows], np.argsort(terms.keys)
        which = order[np.searchsorted(terms.keys[order], keys).clip(max=len(order) - 1)]
        true = terms.keys[which] == keys
        self.rows, self.which = rows[true], which[true]
        self.owners = np.searchsorted(text.bounds, self.rows, side="right") - 1

    @cached_property
    def sentences(self) -> NDArray[np.intp]:
        return np.searchsorted(self.pool.sentence_starts, self.rows, side="right") - 1

    def bm25(self, k1: float, b: float) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.float64]]:
        """For each term that a document has: the document, the term, and what it adds to the score."""
        pairs, counts = np.unique(self.owners * MOST_TERMS + self.which, return_counts=True)
        owners, which = pairs // MOST_TERMS, pairs % MOST_TERMS
        damping = k1 * (1 - b + b * self.pool.facts.terms.counts / (self.pool.store.mean_length or 1))
        return owners, which, self.terms.values[which] * counts / (counts + damping[owners])

    def text_score(self, k1: float, b: float) -> NDArray[np.float64]:
        """BM25 over the highest in the pool."""
        owners, _, values = self.bm25(k1, b)
        return by_highest(self.pool.total(owners, values))

    @cached_property
    def cover(self) -> NDArray[np.float64]:
        """For each sentence, the share of the terms that it holds."""
        width = max(len(self.terms.keys), 1)
        pairs = np.sort(self.sentences * width + self.which)
        pairs = pairs[np.diff(pairs, prepend=-1) != 0]
        cover = np.bincount(pairs // width, self.terms.shares[pairs % width], len(self.pool.sentence_owners))
        return cover.astype(np.float64, copy=False)
