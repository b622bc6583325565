"""Score one topic's candidates under every combination of a scheme's weights, as arrays."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from girsys.lab.formulas import Floats
from girsys.lab.measures import Measure, ideal_grades
from girsys.rank.schemes import Parts, combine

# Scores made at a time. Their copies should stay within a core's own cache.
_BLOCK = 2**16


def score_weights(
    ids: Sequence[str],
    parts: Parts,
    judged: Mapping[str, int],
    scheme: str,
    axes: Mapping[str, Sequence[float]],
    measures: Sequence[Measure],
    depth: int,
) -> Floats:
    """A row for each measure and a column for each combination of `axes`, the last axis turning fastest."""
    shape = tuple(map(len, axes.values()))
    values = np.zeros((len(measures), *shape))
    by_id = sorted(range(len(ids)), key=ids.__getitem__)
    grades = np.array([judged.get(ids[n], 0) for n in by_id], dtype=np.intp)
    if (grades > 0).any():
        order = np.array(by_id)
        parts = {name: part[order] for name, part in parts.items()}
        tags = np.arange(len(ids), dtype=np.int64) << 1 | (grades > 0)
        ideal = ideal_grades(judged)
        mesh = np.ix_(*(np.array(axis, dtype=np.float64) for axis in axes.values()))
        for block in _blocks(shape, _BLOCK // len(ids)):
            # Each weight keeps an axis of its own, so only the formula's last steps have the block's full size.
            weights = {name: mesh[n][(slice(None),) * n + (block[n], ..., None)] for n, name in enumerate(axes)}
            scores = combine(scheme, parts, weights)
            ranks, positions = _relevant_ranks(scores.reshape(-1, len(ids)), tags)
            found = grades[positions]
            for n, measure in enumerate(measures):
                scored = measure.score(ranks, found, ideal, min(depth, len(ids)))
                values[(n, *block)] = scored.reshape(scores.shape[:-1])
    return values.reshape(len(measures), -1)


def _blocks(shape: tuple[int, ...], rows: int) -> Iterator[tuple[slice, ...]]:
    """Cut the grid into boxes of at most `rows` settings, keeping the first axes whole where they fit."""
    cuts = []
    for length in shape:
        pieces = -(-length // max(1, rows))
        step = -(-length // pieces)
        cuts.append([slice(start, start + step) for start in range(0, length, step)])
        rows //= step
    return product(*cuts)


def _relevant_ranks(scores: Floats, tags: NDArray[np.int64]) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
    """Each row's ranks of the relevant candidates, rising, and their positions. The order is `trec_order`'s.

    A single-precision score leaves the last 29 bits of a double free. With the candidate's tag there (its position
    by id, then whether it is relevant), one plain sort of integers orders by score and breaks ties by id.
    """
    rows, count = scores.shape
    keys = scores.astype(np.float32).astype(np.float64).view(np.int64)
    if keys.min() < 0:
        # A float is a sign and a size. As integers, the negative ones would sort backwards and -0 below 0.
        keys = np.where(keys < 0, -(keys & np.iinfo(np.int64).max), keys)
    keys |= tags
    keys.sort()
    found = np.flatnonzero((keys.astype(np.uint8) & 1).view(np.bool_)).reshape(rows, -1)[:, ::-1]
    return np.arange(1, rows + 1)[:, None] * count - found, (keys.ravel()[found] & 2**29 - 1) >> 1
