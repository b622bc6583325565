"""The subject's other words, learnt from the best documents."""

import numpy as np
from numpy.typing import NDArray

from girsys.rank.pool import Pool
from girsys.rank.terms import idf

DOCUMENTS = 10
TERMS = 20
SHARPNESS = 2.0


def related_terms(pool: Pool, scores: NDArray) -> tuple[tuple[str, float], ...]:
    best = np.argsort(-scores, kind="stable")[:DOCUMENTS]
    text = pool.facts.terms.take(best)
    if not len(text.rows):
        return ()
    pairs, counts = np.unique(text.owners() << 32 | text.rows, return_counts=True)
    owners = pairs >> 32
    keys, which = np.unique(pairs.astype(np.uint32), return_inverse=True)
    damping = 0.3 + 0.9 * text.counts / pool.store.mean_length
    weights = np.bincount(which, scores[best][owners] ** SHARPNESS * counts / (counts + damping[owners]))
    weights *= np.bincount(which) > 1
    common = np.argsort(-weights, kind="stable")[: 5 * TERMS]
    common = common[weights[common] > 0]
    words = pool.store.spell(keys[common], pool.numbers[best])
    weights = weights[common] * idf(pool.store.document_frequencies(words), pool.store.size)
    kept = np.argsort(-weights, kind="stable")[:TERMS]
    return tuple((words[i], round(float(weights[i] / weights[kept[0]]), 4)) for i in kept)
