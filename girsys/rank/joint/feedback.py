"""Pseudo-relevance feedback: the terms that the best documents have in common."""

import numpy as np
from numpy.typing import NDArray

from girsys.bm25 import idf, saturation
from girsys.rank.candidates import Candidates, by_highest
from girsys.settings import Settings

# Limits on the work done: the documents read, the terms whose rarity is looked up, and the terms kept.
DOCUMENTS = 30
_LOOKED_UP = 160
_TERMS = 40


def top_shares(scores: NDArray) -> NDArray[np.float64]:
    """The best documents' shares of their scores, and 0 for the rest.

    Documents tied at the cut all stay out, so the order of the candidates does not matter.
    """
    cut = np.partition(scores, -DOCUMENTS - 1)[-DOCUMENTS - 1] if len(scores) > DOCUMENTS else 0
    kept = np.where(scores > cut, scores, 0)
    return kept / (kept.sum() or 1)


def related_terms(candidates: Candidates, shares: NDArray, settings: Settings) -> tuple[tuple[str, float], ...]:
    """Rocchio's centroid of BM25 weights, over the terms that two or more of the documents with a share have."""
    best, store = np.flatnonzero(shares), candidates.store
    text = candidates.forward.terms.take(best)
    if not len(text.rows):
        return ()
    pairs, counts = np.unique(text.rows.astype(np.int64) << 16 | text.owners(), return_counts=True)
    owners, new = pairs & 0xFFFF, np.diff(pairs >> 16, prepend=-1) != 0
    keys, which = (pairs[new] >> 16).astype(np.uint32), np.cumsum(new) - 1
    saturated = saturation(counts, text.counts[owners], store.mean_length, settings.k1, settings.b)
    # Rounding keeps the order of the sum, which is that of the documents' numbers, from breaking a tie.
    weights = (np.bincount(which, shares[best][owners] * saturated) * (np.bincount(which) > 1)).round(9)
    shared = np.flatnonzero(weights)
    common = shared[np.argsort(-weights[shared], kind="stable")[:_LOOKED_UP]]
    terms = store.spell(keys[common], candidates.numbers[best])
    values = by_highest(weights[common] * idf(store.document_frequencies(terms), store.size)).round(4)
    return tuple((terms[i], float(values[i])) for i in np.argsort(-values, kind="stable")[:_TERMS] if values[i])
