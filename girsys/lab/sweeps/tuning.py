"""Choose the best of many settings, and estimate honestly what that choice is worth."""

from dataclasses import dataclass

import numpy as np

from girsys.lab.measures.formulas import Floats

_ROUNDING = 1e-12


@dataclass(frozen=True, slots=True)
class Fold:
    """The columns of the topics held out, and the row of the setting that the other topics chose."""

    topics: tuple[int, ...]
    choice: int


def best_row(scores: Floats, distances: Floats) -> int:
    """The setting with the highest mean over topics. Among equals, the one that departs least from the config."""
    means = scores.mean(axis=1)
    return int(np.where(means >= means.max() - _ROUNDING, distances, np.inf).argmin())


def cross_validate(scores: Floats, distances: Floats, folds: int) -> list[Fold]:
    """Deal the topics into folds in turn, and choose for each fold without it. One topic leaves none to choose by."""
    topics = scores.shape[1]
    if topics < 2:
        return []
    held_out = (tuple(range(first, topics, folds)) for first in range(min(folds, topics)))
    return [Fold(columns, best_row(np.delete(scores, columns, axis=1), distances)) for columns in held_out]
