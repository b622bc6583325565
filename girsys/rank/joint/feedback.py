"""What the best documents have in common: other words for the subject, its places' names, and the days it was news."""

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import Candidates
from girsys.rank.fusion import by_highest
from girsys.rank.terms import idf

DOCUMENTS = 30
TERMS = 40
# A document's say is its score to this power.
SHARPNESS = 2.5
WORDS_SHARPNESS = 3.3
# The say of the documents that have the subject's words, wherever and whenever. Without them, a search for
# wheat in China would learn about China and not about wheat.
ANYWHERE = 0.5
BURST_DAYS = 20.0
_LOOKED_UP = 4 * TERMS


def related_terms(pool: Candidates, scores: NDArray, words: NDArray) -> tuple[tuple[str, float], ...]:
    """Rocchio's centroid of BM25 weights, over the terms that two or more of the best documents share."""
    say = (1 - ANYWHERE) * _say(scores, SHARPNESS) + ANYWHERE * _say(words, WORDS_SHARPNESS)
    best = np.flatnonzero(say)
    text = pool.forward.terms.take(best)
    if not len(text.rows):
        return ()
    pairs, counts = np.unique(text.rows.astype(np.int64) << 16 | text.owners(), return_counts=True)
    owners, new = pairs & 0xFFFF, np.diff(pairs >> 16, prepend=-1) != 0
    keys, which = (pairs[new] >> 16).astype(np.uint32), np.cumsum(new) - 1
    damping = 0.3 + 0.9 * text.counts / pool.store.mean_length
    weights = np.bincount(which, say[best][owners] * counts / (counts + damping[owners])) * (np.bincount(which) > 1)
    common = np.argsort(-weights, kind="stable")[: min(_LOOKED_UP, np.count_nonzero(weights))]
    terms = pool.store.spell(keys[common], pool.numbers[best])
    worth = by_highest(weights[common] * idf(pool.store.document_frequencies(terms), pool.store.size)).round(4)
    return tuple((terms[i], float(worth[i])) for i in np.argsort(-worth, kind="stable")[:TERMS] if worth[i])


def burst(pool: Candidates, scores: NDArray) -> NDArray[np.float64]:
    """How close each document's publication is to that of the best others. An undated one gets the mean."""
    days = pool.forward.heads["first"]
    dated = days > 0
    say = _say(scores * dated, 1.0)
    best = np.flatnonzero(say)
    close = say[best] / (1 + np.abs(days[:, None] - days[best]) / BURST_DAYS)
    close[best, np.arange(len(best))] = 0
    together = by_highest(close.sum(axis=1) / np.maximum(1 - say, 1e-9))
    return np.where(dated, together, together[dated].mean() if dated.any() else 1)


def _say(scores: NDArray, sharpness: float) -> NDArray[np.float64]:
    """Shares that add up to 1. Documents tied at the cut all stay out, so the order of the pool does not matter."""
    cut = np.partition(scores, -DOCUMENTS - 1)[-DOCUMENTS - 1] if len(scores) > DOCUMENTS else 0
    say = by_highest(np.where(scores > cut, scores, 0)) ** sharpness
    return say / (say.sum() or 1)
