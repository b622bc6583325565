"""A question's candidates with the parts of their scores."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import Candidates
from girsys.rank.schemes import combine, weights_of
from girsys.rank.terms import Terms
from girsys.records.query import Query
from girsys.records.ranking import Ranking, trec_order
from girsys.settings import Settings


@dataclass(frozen=True, eq=False)
class Scoring:
    """Candidates in no order, perhaps more than `settings.depth`.

    `words` are the weighted terms that the text was scored by. `formula` spells out the parts that are made of others.
    A scheme that has looked the words up passes `ready_terms`; plain BM25 does without until it has to explain.
    """

    query: Query
    settings: Settings
    pool: Candidates
    parts: Mapping[str, NDArray[np.float64]]
    words: Mapping[str, float]
    ready_terms: Terms | None = None
    formula: Callable[[Mapping[str, float]], list[str]] | None = None

    @cached_property
    def terms(self) -> Terms:
        return self.ready_terms or Terms(self.pool.store, self.words)

    @cached_property
    def ids(self) -> list[str]:
        return self.pool.store.ids(self.pool.numbers)

    @cached_property
    def scores(self) -> NDArray[np.float32]:
        return combine(self.settings.scheme, self.parts, weights_of(self.settings)).astype(np.float32)

    @cached_property
    def order(self) -> NDArray[np.intp]:
        """The positions of the documents that are returned, best first."""
        return trec_order(self.ids, self.scores)[: self.settings.depth]

    @cached_property
    def ranking(self) -> Ranking:
        return Ranking(tuple(map(self.ids.__getitem__, self.order.tolist())), self.scores[self.order])

    def only(self, kept: NDArray[np.bool_]) -> "Scoring":
        parts = {name: part[kept] for name, part in self.parts.items()}
        return replace(self, pool=self.pool.take(np.flatnonzero(kept)), parts=parts)
