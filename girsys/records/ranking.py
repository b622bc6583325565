"""Documents in order: the one result shape that ranking gives and evaluation takes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray


def trec_order(ids: Sequence[str], scores: NDArray[np.float32]) -> NDArray[np.intp]:
    """Positions by falling score, then by falling id: the order that trec_eval imposes."""
    by_id = np.array(sorted(range(len(ids)), key=ids.__getitem__, reverse=True), dtype=np.intp)
    return by_id[np.argsort(-scores[by_id], kind="stable")]


@dataclass(frozen=True, slots=True, eq=False)
class Ranking:
    """Best first. Scores have single precision, as in trec_eval, so writing a run makes no new ties."""

    ids: tuple[str, ...]
    scores: NDArray[np.float32]

    @classmethod
    def of(cls, ids: Sequence[str], scores: ArrayLike) -> "Ranking":
        single = np.asarray(scores, dtype=np.float32)
        order = trec_order(ids, single)
        return cls(tuple(ids[i] for i in order.tolist()), single[order])

    def __len__(self) -> int:
        return len(self.ids)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ranking) and self.ids == other.ids and np.array_equal(self.scores, other.scores)
