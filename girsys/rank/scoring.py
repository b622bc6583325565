"""A question's candidates with the parts of their scores."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import Candidates
from girsys.rank.features.reading import ScoredPassage
from girsys.rank.features.table import UNSCORED, Features
from girsys.rank.schemes import combine, weights_of
from girsys.rank.terms import Terms
from girsys.rank.weights import Table, Weights
from girsys.records.query import Query
from girsys.records.ranking import Ranking, trec_order
from girsys.settings import Settings


@dataclass(frozen=True, eq=False)
class Scoring:
    """Candidates in no order, perhaps more than `settings.depth`.

    `words` are the weighted terms that the text was scored by; plain BM25 does not look them up until it has to.
    The rest is `joint`'s: the features, the weights, the name of the last pass, and the passages
    read, by their documents' numbers.
    """

    query: Query
    settings: Settings
    candidates: Candidates
    parts: Mapping[str, NDArray[np.float64]]
    words: Mapping[str, float] | Terms
    features: Features | None = None
    weights: Weights = field(default_factory=dict)
    stage: str = ""
    readings: Mapping[int, Sequence[ScoredPassage]] = field(default_factory=dict)

    @property
    def table(self) -> Table:
        """The weights that scored the features."""
        return self.weights[self.features.table_name(self.stage)] if self.features else {}

    @cached_property
    def terms(self) -> Terms:
        return self.words if isinstance(self.words, Terms) else Terms(self.candidates.store, self.words)

    @cached_property
    def ids(self) -> list[str]:
        return self.candidates.store.ids(self.candidates.numbers)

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

    def followed_by(self, numbers: NDArray[np.int64]) -> "Scoring":
        """With more documents, which have no features and come last, in this order."""
        if not (len(numbers) and self.features):
            return self
        zeros, count = np.zeros(len(numbers)), len(self.candidates)
        parts = {name: np.concatenate((part, zeros)) for name, part in self.parts.items()}
        parts["subject"][count:] = self.scores.min() * np.linspace(0.5, 0, len(numbers), endpoint=False)
        parts["place"][count:] = parts["time"][count:] = 1
        columns = {name: parts[name] for name in self.features.columns}
        columns[UNSCORED] = np.concatenate((np.zeros(count), zeros + 1))
        features = replace(self.features, columns=columns)
        candidates = Candidates(self.candidates.store, np.append(self.candidates.numbers, numbers))
        return replace(self, candidates=candidates, parts=parts, features=features)

    def only(self, kept: NDArray[np.bool_]) -> "Scoring":
        parts = {name: part[kept] for name, part in self.parts.items()}
        features = self.features and self.features.take(kept)
        return replace(self, candidates=self.candidates.take(np.flatnonzero(kept)), parts=parts, features=features)
