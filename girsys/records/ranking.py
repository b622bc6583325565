"""Documents in order: the one result shape that ranking gives and evaluation takes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray


def trec_order(ids: Sequence[str], scores: NDArray[np.float32]) -> NDArray[np.intp]:
    """Positions by falling score, then by falling id: the order that trec_eval imposes."""
    order = np.argsort(-scores, kind="stable")
    # Comparing ids is slow, so only those of tied documents are sorted.
    tied, same = np.zeros(len(ids), bool), ~(scores[order[1:]] < scores[order[:-1]])
    tied[1:] = same
    tied[:-1] |= same
    by_id = np.array(sorted(order[tied].tolist(), key=ids.__getitem__, reverse=True), dtype=np.intp)
    order[tied] = by_id[np.argsort(-scores[by_id], kind="stable")]
    return order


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
