"""Weighted query terms, and where they occur in the candidates."""

from collections import Counter
from collections.abc import Collection, Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from girsys.bm25 import idf, saturation
from girsys.index.store import Store
from girsys.rank.candidates import Candidates
from girsys.records.forward_index import joined_ranges, term_key
from girsys.records.query import Query, Statement
from girsys.settings import Settings

# A pasted page is matched by its most telling terms.
MOST_TERMS = 64
_SIEVE = 1 << 16
# Arrays of this length stay in the processor's cache.
_CHUNK = 1 << 14
_FORM = np.dtype([("key", np.uint32), ("term", np.intp), ("credit", np.float64)])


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


def find_keys(text: NDArray[np.uint32], keys: NDArray[np.uint32]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The rows of `text` that hold one of the sorted `keys`, and which one each holds."""
    # Looking the low bits up in a table is several times quicker than np.isin, or than a search of the keys.
    sieve, slots = np.zeros(_SIEVE, dtype=bool), np.empty(_SIEVE, dtype=np.uint16)
    lows, firsts = np.unique(keys % _SIEVE, return_index=True)
    sieve[lows], slots[lows] = True, firsts
    passed = np.empty(len(text), dtype=bool)
    for start in range(0, len(text), _CHUNK):
        sieve.take(text[start : start + _CHUNK] & (_SIEVE - 1), out=passed[start : start + _CHUNK], mode="wrap")
    rows = np.flatnonzero(passed)
    found = text.take(rows)
    if len(lows) == len(keys):
        which = slots.take(found & (_SIEVE - 1)).astype(np.intp)
    else:
        which = np.minimum(np.searchsorted(keys, found), len(keys) - 1)
    true = keys.take(which) == found
    return rows[true], which[true]


class Terms:
    """Terms in the question's order. `values` are weight · idf, also for a term that no document has.

    The `synonyms` of a term get partial credit, by their likeness to it. `stand_ins` are their weights.
    """

    def __init__(
        self, store: Store, weights: Mapping[str, float], synonyms: Mapping[str, Mapping[str, float]] | None = None
    ):
        words = list(weights)
        pairs = sorted(
            (likeness, other, term) for term, own in (synonyms or {}).items() for other, likeness in own.items()
        )
        others = {other: (words.index(term), likeness) for likeness, other, term in pairs if other not in weights}
        frequencies = store.document_frequencies([*words, *others])
        rarity = idf(frequencies, store.size)
        values, findable = np.fromiter(weights.values(), float) * rarity[: len(words)], frequencies[: len(words)] > 0
        stand_ins = [
            # A commoner word is weaker evidence: "killed" says less than "assassinated".
            (other, term, likeness * min(rarity[i] / rarity[term], 1))
            for i, (other, (term, likeness)) in enumerate(others.items(), len(words))
            if frequencies[i]
        ]
        findable[[term for _, term, _ in stand_ins]] = True
        kept = np.sort(np.argsort(-values * findable, kind="stable")[:MOST_TERMS]).tolist()
        self.words, self.values, self.findable = [words[i] for i in kept], values[kept], findable[kept]
        stand_ins = [(other, kept.index(term), credit) for other, term, credit in stand_ins if term in kept]
        self.stand_ins = {other: weights[self.words[term]] * credit for other, term, credit in stand_ins}
        self.frequencies = dict(zip((*words, *others), frequencies.tolist(), strict=True))
        forms = [*((word, i, 1.0) for i, word in enumerate(self.words)), *stand_ins]
        self.credits = {word: (term, credit) for word, term, credit in forms}
        self.forms = np.sort(np.array([(term_key(word), term, credit) for word, term, credit in forms], dtype=_FORM))

    @cached_property
    def shares(self) -> NDArray[np.float64]:
        """Each term's part of what a document could match."""
        findable = self.values * self.findable
        return findable / (findable.sum() or 1)

    def among(self, words: Collection[str]) -> NDArray[np.bool_]:
        return np.array([word in words for word in self.words], dtype=bool)


class Matches:
    """Each occurrence of a term in the candidates: its row in `forward.terms`, its term, credit and document."""

    def __init__(self, candidates: Candidates, terms: Terms):
        self.candidates, self.terms = candidates, terms
        text = candidates.forward.terms
        self.rows, forms = find_keys(text.rows, terms.forms["key"].copy())
        self.which, self.credit = terms.forms["term"].take(forms), terms.forms["credit"].take(forms)
        self.owners = np.repeat(np.arange(len(candidates)), np.diff(np.searchsorted(self.rows, text.bounds)))

    @cached_property
    def sentences(self) -> NDArray[np.intp]:
        return np.searchsorted(self.candidates.sentence_starts, self.rows, side="right") - 1

    @cached_property
    def counts(self) -> NDArray[np.float64]:
        """For each document and term, the sum of its occurrences' credit."""
        shape = len(self.candidates), len(self.terms.words)
        return np.bincount(self._cells, self.credit, shape[0] * shape[1]).astype(np.float64, copy=False).reshape(shape)

    def saturated(self, k1: float, b: float) -> NDArray[np.float64]:
        """The counts as BM25 has them, from 0 to 1. Times `terms.values`, they add up to a document's score."""
        table, cells = np.zeros(self.counts.shape), np.flatnonzero(self.counts > 0)
        lengths = self.candidates.forward.terms.counts.take(cells // max(len(self.terms.words), 1))
        table.ravel()[cells] = saturation(self.counts.take(cells), lengths, self.candidates.store.mean_length, k1, b)
        return table

    def best(self, values: NDArray) -> NDArray[np.float64]:
        """For each document and term, the highest of its occurrences' values, or 0."""
        table = np.zeros((len(self.candidates), len(self.terms.words)))
        np.maximum.at(table.reshape(-1), self._cells, values)
        return table

    @cached_property
    def held(self) -> NDArray[np.float64]:
        """For each document and term: 1 if it has the term, and less for a synonym."""
        return self.best(self.credit)

    @cached_property
    def cover(self) -> NDArray[np.float64]:
        """For each sentence, the share of the terms that it holds."""
        return self._cover(self.sentences, self.which, self.credit)

    def cover_in(self, chosen: NDArray[np.bool_]) -> NDArray[np.float64]:
        """That of a few chosen sentences, and 0 for the rest."""
        numbers, bounds = np.flatnonzero(chosen), self.candidates.sentence_terms.bounds
        starts, ends = (self.rows.searchsorted(bounds[numbers + side]) for side in (0, 1))
        counts = ends - starts
        rows = joined_ranges(starts, counts)
        return self._cover(np.repeat(numbers, counts), self.which[rows], self.credit[rows])

    def _cover(self, sentences: NDArray, which: NDArray, credit: NDArray) -> NDArray[np.float64]:
        pairs = sentences * MOST_TERMS + which
        order = np.argsort(pairs, kind="stable")
        pairs = pairs[order]
        firsts = np.flatnonzero(np.diff(pairs, prepend=-1))
        sentences, which = np.divmod(pairs[firsts], MOST_TERMS)
        shares = self.terms.shares[which] * np.maximum.reduceat(credit[order], firsts)
        return np.bincount(sentences, shares, len(self.candidates.sentence_owners)).astype(np.float64, copy=False)

    @cached_property
    def best_cover(self) -> NDArray[np.float64]:
        """For each document, that of its best sentence."""
        return self.candidates.highest(self.candidates.sentence_owners, self.cover)

    @cached_property
    def followed(self) -> NDArray[np.float64]:
        """For each document and term: 1 if the next term follows it somewhere, as in the question."""
        follows = np.zeros(len(self.rows))
        follows[:-1] = (np.diff(self.rows) == 1) & (np.diff(self.which) == 1) & (np.diff(self.owners) == 0)
        follows[:-1] *= np.minimum(self.credit[:-1], self.credit[1:]) == 1
        return self.best(follows)

    @cached_property
    def _cells(self) -> NDArray[np.intp]:
        return self.owners * len(self.terms.words) + self.which
