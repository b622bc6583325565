"""Weighted query terms, and where they occur in a pool of documents."""

from collections import Counter
from collections.abc import Collection, Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from girsys.index.store import Store
from girsys.rank.candidates import Candidates
from girsys.rank.fusion import by_highest
from girsys.rank.lexicon import synonyms
from girsys.records.forward_index import term_key
from girsys.records.query import Query, Statement
from girsys.settings import Settings

# A pasted page is matched by its most telling terms.
MOST_TERMS = 64
# The most that a synonym is worth beside the word itself.
SYNONYM = 0.7
_COMMON = 30_000
_SIEVE = 1 << 16
_FORM = np.dtype([("key", np.uint32), ("term", np.intp), ("worth", np.float64)])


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
    """Terms in the question's order. `values` are weight · idf, also for a term that no document has.

    With `loosely`, a synonym in a document counts as part of an occurrence of the term.
    """

    def __init__(self, store: Store, weights: Mapping[str, float], loosely: Collection[str] = ()):
        words = list(weights)
        others = {other: term for term in loosely for other in synonyms().get(term, ()) if other not in weights}
        frequencies = store.document_frequencies([*words, *others])
        rarity = idf(frequencies, store.size)
        values, findable = np.fromiter(weights.values(), float) * rarity[: len(words)], frequencies[: len(words)] > 0
        stand_ins = [
            # A commoner word is weaker evidence: "killed" says less than "assassinated".
            (other, words.index(term), SYNONYM * min(rarity[i] / rarity[words.index(term)], 1))
            for i, (other, term) in enumerate(others.items(), len(words))
            if frequencies[i]
        ]
        findable[[term for _, term, _ in stand_ins]] = True
        kept = np.sort(np.argsort(-values * findable, kind="stable")[:MOST_TERMS]).tolist()
        self.words, self.values, self._findable = [words[i] for i in kept], values[kept], findable[kept]
        stand_ins = [(other, kept.index(term), worth) for other, term, worth in stand_ins if term in kept]
        self.stand_ins = {other: weights[self.words[term]] * worth for other, term, worth in stand_ins}
        self.frequencies = dict(zip((*words, *others), frequencies.tolist(), strict=True))
        forms = [*((word, i, 1.0) for i, word in enumerate(self.words)), *stand_ins]
        self.forms = np.sort(np.array([(term_key(word), term, worth) for word, term, worth in forms], dtype=_FORM))

    def selective(self, weights: Mapping[str, float]) -> dict[str, float]:
        """Those worth adding to an engine's query. A commoner term costs much and picks out little."""
        return {term: weight for term, weight in weights.items() if self.frequencies[term] <= _COMMON}

    @cached_property
    def shares(self) -> NDArray[np.float64]:
        """Each term's part of what a document could match."""
        findable = self.values * self._findable
        return findable / (findable.sum() or 1)


class Matches:
    """Each occurrence of a term in the pool: its row in `forward.terms`, its term, its worth and its document."""

    def __init__(self, pool: Candidates, terms: Terms):
        self.pool, self.terms = pool, terms
        text, keys = pool.forward.terms, terms.forms["key"].copy()
        # Looking the low bits up in a table is several times quicker than np.isin.
        sieve = np.zeros(_SIEVE, dtype=bool)
        sieve[keys % _SIEVE] = True
        rows = np.flatnonzero(sieve.take(text.rows.astype(np.uint16)))
        forms = np.minimum(np.searchsorted(keys, text.rows[rows]), len(keys) - 1)
        true = keys[forms] == text.rows[rows]
        self.rows, forms = rows[true], forms[true]
        self.which, self.worth = terms.forms["term"][forms], terms.forms["worth"][forms]
        self.owners = np.searchsorted(text.bounds, self.rows, side="right") - 1

    @cached_property
    def sentences(self) -> NDArray[np.intp]:
        return np.searchsorted(self.pool.sentence_starts, self.rows, side="right") - 1

    def bm25(self, k1: float, b: float) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.float64]]:
        """For each term that a document has: the document, the term, and what it adds to the score."""
        owners, which, counts = self._by(self.owners, np.add)
        damping = k1 * (1 - b + b * self.pool.forward.terms.counts / (self.pool.store.mean_length or 1))
        return owners, which, self.terms.values[which] * counts / (counts + damping[owners])

    def text_score(self, k1: float, b: float) -> NDArray[np.float64]:
        """BM25 over the highest in the pool."""
        owners, _, values = self.bm25(k1, b)
        return by_highest(self.pool.total(owners, values))

    def held(self, weights: NDArray) -> NDArray[np.float64]:
        """For each document, the sum of the weights of the terms that it holds."""
        owners, which, worth = self._by(self.owners, np.maximum)
        return self.pool.total(owners, weights[which] * worth)

    @cached_property
    def cover(self) -> NDArray[np.float64]:
        """For each sentence, the share of the terms that it holds."""
        sentences, which, worth = self._by(self.sentences, np.maximum)
        cover = np.bincount(sentences, self.terms.shares[which] * worth, len(self.pool.sentence_owners))
        return cover.astype(np.float64, copy=False)

    @cached_property
    def pairs(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Where a term is followed by the next one, as in the question: each document and first term, once."""
        follows = (np.diff(self.rows) == 1) & (np.diff(self.which) == 1) & (np.diff(self.owners) == 0)
        follows &= np.minimum(self.worth[:-1], self.worth[1:]) == 1
        pairs = np.array(sorted(set((self.owners * MOST_TERMS + self.which)[:-1][follows].tolist())), dtype=np.intp)
        return pairs // MOST_TERMS, pairs % MOST_TERMS

    def _by(self, groups: NDArray, reduce: np.ufunc) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.float64]]:
        """Each pair of a group and a term that occurs, with the worths of its occurrences reduced to one."""
        pairs = groups * MOST_TERMS + self.which
        order = np.argsort(pairs, kind="stable")
        pairs = pairs[order]
        firsts = np.flatnonzero(np.concatenate((pairs[:1] >= 0, pairs[1:] != pairs[:-1])))
        return pairs[firsts] // MOST_TERMS, pairs[firsts] % MOST_TERMS, reduce.reduceat(self.worth[order], firsts)
