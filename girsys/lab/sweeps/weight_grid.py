"""Score one topic's candidates under every combination of a scheme's weights, as arrays."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from girsys.lab.measures.formulas import Floats
from girsys.lab.measures.measure import Measure, ideal_grades
from girsys.lab.measures.values import topic_values
from girsys.lab.sweeps.ranks import relevant_ranks
from girsys.rank.schemes import Parts, combine
from girsys.records.ranking import Ranking

# Scores made at a time: few enough to stay in the processor's cache.
_BLOCK = 150_000
# With a buffer longer than a row, numpy copies several rows into it first, which halves its speed here.
_BUFFER = 512


def score_weights(
    ids: Sequence[str],
    parts: Parts,
    judged: Mapping[str, int],
    scheme: str,
    axes: Mapping[str, Sequence[float]],
    measures: Sequence[Measure],
    depth: int,
) -> Floats:
    """A row for each measure and a column for each combination of `axes`, the last axis turning fastest.

    Measures with a formula are taken over whole blocks of settings, and the others one ranking at a time.
    """
    shape = tuple(map(len, axes.values()))
    values = np.zeros((len(measures), *shape))
    by_id = sorted(range(len(ids)), key=ids.__getitem__)
    grades = np.array([judged.get(ids[n], 0) for n in by_id], dtype=np.intp)
    relevant, ideal = np.flatnonzero(grades > 0), ideal_grades(judged)
    formulas = {n: measure for n, measure in enumerate(measures) if measure.has_formula}
    if len(relevant) and formulas:
        order = np.array(by_id)
        ordered = {name: part[order] for name, part in parts.items()}
        # glibc gives freed memory back to the system, to be faulted in again for the next block, until it has seen
        # a larger piece freed (see M_MMAP_THRESHOLD in mallopt(3)). This one is never touched, and so is free.
        np.empty(10 * _BLOCK)
        with np.errstate():  # Leaving this restores the buffer's size.
            np.setbufsize(_BUFFER)
            for block in _blocks(shape, _BLOCK // len(ids)):
                cut = {name: axis[part] for (name, axis), part in zip(axes.items(), block, strict=True)}
                scores = _scores(scheme, ordered, cut)
                ranks, columns = relevant_ranks(scores.reshape(-1, len(ids)), relevant)
                for n, measure in formulas.items():
                    scored = measure.score(ranks, grades[columns], ideal, min(depth, len(ids)))
                    values[n, ...][block] = scored.reshape(scores.shape[:-1])
    values = values.reshape(len(measures), -1)
    fixed = [n for n, measure in enumerate(measures) if measure.ignores_ranking]
    for n in fixed:
        values[n] = topic_values(measures[n], {"": judged}, {"": ids[:depth]})[""]
    if others := [n for n in range(len(measures)) if n not in formulas and n not in fixed]:
        for column, weights in enumerate(product(*axes.values())):
            ranked = {"": rank(ids, parts, scheme, dict(zip(axes, weights, strict=True)), depth).ids}
            values[others, column] = [topic_values(measures[n], {"": judged}, ranked)[""] for n in others]
    return values


def rank(ids: Sequence[str], parts: Parts, scheme: str, weights: Mapping[str, float], depth: int) -> Ranking:
    ranking = Ranking.of(ids, combine(scheme, parts, weights))
    return Ranking(ranking.ids[:depth], ranking.scores[:depth])


def _scores(scheme: str, parts: Parts, axes: Mapping[str, Sequence[float]]) -> Floats:
    """Each weight keeps an axis of its own, so only the formula's last steps have the block's full size."""
    weights = {name: axis[..., None] for name, axis in zip(axes, np.ix_(*axes.values()), strict=True)}
    return combine(scheme, parts, weights)


def _blocks(shape: tuple[int, ...], rows: int) -> Iterator[tuple[slice, ...]]:
    """Cut the grid into boxes of at most `rows` settings, keeping the first axes whole where they fit."""
    cuts = []
    for length in shape:
        pieces = -(-length // max(1, rows))
        step = -(-length // pieces)
        cuts.append([slice(start, start + step) for start in range(0, length, step)])
        rows //= step
    return product(*cuts)
