"""Where the relevant documents stand in many scorings of the same candidates, without ranking the others.

Columns are candidates by rising id, and rows are scorings. The order is `trec_order`'s: by falling score in single
precision, then by falling id.
"""

import numpy as np
from numpy.typing import NDArray

from girsys.lab.measures.formulas import Floats

Keys = NDArray[np.int32]
Positions = NDArray[np.intp]

# Counting takes one pass over a row for each relevant document, and sorting takes about as long as this many.
_MOST_TO_COUNT = 40
# A byte can count to 255.
_WORDS_A_SUM = 255


def relevant_ranks(scores: Floats, relevant: Positions) -> tuple[Positions, Positions]:
    """For each row, the rising ranks of the `relevant` columns, and which column has each."""
    keys = scores.astype(np.float32).view(np.int32)
    if keys.min() < 0:
        # A float is a sign and a size. As integers, the negative ones would sort backwards, and -0 below 0.
        keys = np.where(keys < 0, -(keys & np.iinfo(np.int32).max), keys)
    return (_by_counting if len(relevant) <= _MOST_TO_COUNT else _by_sorting)(keys, relevant)


def _by_counting(keys: Keys, relevant: Positions) -> tuple[Positions, Positions]:
    """A document's rank is the number of candidates that are not behind it."""
    rows, count = keys.shape
    sums = -(-count // (8 * _WORDS_A_SUM))
    # Read as 64-bit words, the flags add up eight at a time, each byte keeping a tally of its own.
    words = np.zeros((rows, sums, -(-count // (8 * sums))), dtype=np.uint64)
    ahead = words.reshape(rows, -1).view(np.bool_)[:, :count]
    tallies = np.empty((len(relevant), rows, sums), dtype=np.uint64)
    passed = 0
    for tally, column in zip(tallies, relevant.tolist(), strict=True):
        # Lower ids lose a tie. Taking the smallest step off their keys lets one comparison serve the whole row.
        keys[:, passed:column] -= 1
        passed = column
        np.greater_equal(keys, keys[:, column, None], out=ahead)
        np.add.reduce(words, axis=2, out=tally)
    ranks = np.einsum("drb->rd", tallies.view(np.uint8).astype(np.intp))
    ordered = np.sort(ranks << 32 | relevant)
    return ordered >> 32, ordered & 2**32 - 1


def _by_sorting(keys: Keys, relevant: Positions) -> tuple[Positions, Positions]:
    """One plain sort, of the key followed by the column and by a bit that marks the relevant."""
    rows, count = keys.shape
    tags = np.arange(count, dtype=np.int64) << 1
    tags[relevant] |= 1
    ordered = keys.astype(np.int64) << 32 | tags
    ordered.sort()
    found = np.flatnonzero((ordered.astype(np.uint8) & 1).view(np.bool_)).reshape(rows, -1)[:, ::-1]
    return np.arange(1, rows + 1)[:, None] * count - found, (ordered.ravel()[found] & 2**32 - 1) >> 1
