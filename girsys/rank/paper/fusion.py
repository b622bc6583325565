"""The paper's merge of the engines' lists."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import by_highest
from girsys.records.request import Scored


def merge(lists: Mapping[str, Scored]) -> tuple[NDArray[np.int64], dict[str, NDArray[np.float64]]]:
    """All documents returned, each engine's normalised score for them (0 where missing), and their mean as "text"."""
    numbers = np.unique(np.concatenate([scored.numbers for scored in lists.values()]))
    parts = {engine: np.zeros(len(numbers)) for engine in lists}
    for engine, scored in lists.items():
        parts[engine][np.searchsorted(numbers, scored.numbers)] = by_highest(scored.scores)
    return numbers, {**parts, "text": np.mean(list(parts.values()), axis=0)}
