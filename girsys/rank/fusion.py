"""The paper's merge of the engines' lists."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from girsys.records.request import Scored


def by_highest(scores: NDArray) -> NDArray[np.float64]:
    """Scores divided by the highest. One below zero, which Terrier gives for a very common term, becomes zero."""
    positive = np.maximum(scores, 0, dtype=np.float64)
    highest = positive.max(initial=0)
    return positive / highest if highest else positive


def merge(lists: Mapping[str, Scored]) -> tuple[NDArray[np.int64], dict[str, NDArray[np.float64]]]:
    """All documents returned, each engine's normalised score for them (0 where missing), and their mean as "text"."""
    numbers = np.unique(np.concatenate([scored.numbers for scored in lists.values()]))
    parts = {engine: np.zeros(len(numbers)) for engine in lists}
    for engine, scored in lists.items():
        parts[engine][np.searchsorted(numbers, scored.numbers)] = by_highest(scored.scores)
    return numbers, {**parts, "text": np.mean(list(parts.values()), axis=0)}
