"""Bo1 query expansion (Amati, 2003) as Terrier computes it, from stored terms so that it serves every engine."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from girsys.index.store import Store
from girsys.records.forward_index import term_key

# A new term must occur in this many of the documents read.
_MIN_DOCUMENTS = 2


def bo1(within: NDArray | float, overall: NDArray | float, documents: int) -> NDArray:
    """w = tf·log2((1 + P) / P) + log2(1 + P), with tf counted in the documents read and P = F / N."""
    mean = overall / documents
    return within * np.log2((1 + mean) / mean) + np.log2(1 + mean)


def expand(store: Store, best: NDArray[np.int64], asked: Collection[str], size: int) -> tuple[tuple[str, float], ...]:
    """The `size` most informative terms of the documents `best`, with weights to add to those in the query."""
    terms = store.forward(best).terms
    if not len(terms.rows):
        return ()
    keys, which, counts = np.unique(terms.rows, return_inverse=True, return_counts=True)
    spread = np.bincount(np.unique(terms.owners() * len(keys) + which) % len(keys))
    kept = (spread >= min(_MIN_DOCUMENTS, len(best))) | np.isin(keys, [term_key(term) for term in asked])
    if not kept.any():
        return ()
    words, counts = store.spell(keys[kept], best), counts[kept]
    weights = bo1(counts, np.maximum(store.collection_frequencies(words), counts), store.size)
    # The normaliser is the weight that the best term would have if it occurred nowhere else.
    top = counts[weights.argmax()]
    weights /= bo1(top, top, store.size)
    ranked = sorted(zip(words, weights.tolist(), strict=True), key=lambda pair: (-pair[1], pair[0]))
    return tuple(ranked[:size])
