"""Fitting a table of ranking weights, by the softmax loss of each relevant document against the less relevant ones.

Unlike ListNet's, this loss does not ask a topic's relevant documents to score alike, so one table can serve
topics with one of them and topics with hundreds.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from girsys.rank.features.table import FACTORS, SHARPNESS, Features, factor_of
from girsys.rank.weights import Table
from girsys.settings import Settings

# How strongly each weight is drawn to 0, or to a table that it starts from, beside the loss of one topic.
_TO_ZERO, _TO_TABLE = 0.1, 3.0
# The loss of a probability p is (1 − p^q) / q, a generalised cross-entropy. Unlike −log p, it gives up on a
# document that cannot be brought near the top, as nDCG@10 does.
_Q = 0.25
# What a document keeps in the wrong place, and at the wrong time.
_KEPT = 1 - np.array([Settings().place_weight, Settings().time_weight], np.float32)


@dataclass(frozen=True, slots=True)
class Example:
    """One topic's candidates. `stands_for` is above 1 for those that are a sample of the lower ranks."""

    features: Features
    grades: NDArray[np.int64]
    stands_for: NDArray[np.float64]
    weight: float = 1.0


class Listwise:
    """The examples as arrays, from which tables are fitted on any subset of them."""

    def __init__(self, examples: Sequence[Example], keys: Sequence[str]):
        self._keys = list(keys)
        pairs = [key.partition("*")[::2] for key in keys]
        names, traits = sorted({name for name, _ in pairs}), sorted({trait for _, trait in pairs})
        self._cells = [names.index(name) for name, _ in pairs], [traits.index(trait) for _, trait in pairs]
        self._factors = np.array([[factor_of(name) == factor for factor in FACTORS] for name in names], np.float32)
        # Topics are padded to one length, so that a single matrix product scores them all.
        topics, length = len(examples), max(len(example.grades) for example in examples)
        self._values = np.zeros((topics, length, len(names)), np.float32)
        self._offsets = np.full((topics, length), -np.inf, np.float32)
        # Two contests: the relevant against the rest, and those of the highest grade above 1 against the rest.
        self._targets = np.zeros((topics, 2, length), np.float32)
        for row, example in enumerate(examples):
            grades, columns = example.grades, example.features.columns
            for column, name in enumerate(names):
                if name in columns:
                    self._values[row, : len(grades), column] = columns[name] - (factor_of(name) != "subject")
            winners = np.array([grades > 0, grades >= max(grades.max(), 2)]) * example.stands_for
            self._targets[row, :, : len(grades)] = example.weight * winners / winners.sum()
            self._offsets[row, : len(grades)] = np.log(example.stands_for)
        self._traits = np.array([[e.features.traits.get(t, 0) if t else 1 for t in traits] for e in examples])
        # Place and time only take away, and the sharpness is at least 1.
        self._bounds = [*((None if factor_of(name) == "subject" else 0, None) for name, _ in pairs), (1, None)]

    def fit(self, chosen: NDArray[np.bool_], prior: Table, guess: Table | None = None) -> Table:
        """A candidate's odds are its score to the power `sharpness`. A good `guess` only shortens the search."""
        values, targets, offsets = self._values[chosen], self._targets[chosen], self._offsets[chosen]
        traits, rivals, start = self._traits[chosen], (targets == 0).astype(np.float32), self._point(prior)
        pull = _TO_TABLE if prior else _TO_ZERO

        def loss(point: NDArray) -> tuple[float, NDArray]:
            table, power = np.zeros((len(self._factors), traits.shape[1])), float(point[-1])
            table[self._cells] = point[:-1]
            sums = values @ ((traits @ table.T).astype(np.float32)[:, :, None] * self._factors)
            met = (1 - _KEPT) * np.exp(sums[:, :, 1:] / power)
            floored, slope = np.log(_KEPT + met), met / (_KEPT + met)
            logs = sums[:, :, 0] + power * (floored[:, :, 0] + floored[:, :, 1])
            logs = np.clip(logs - (logs + offsets).max(axis=1, keepdims=True), -60, 0)
            odds = np.exp(logs + offsets)
            against = rivals @ odds[:, :, None]
            both = np.exp(logs)[:, None] + against
            won = np.exp(_Q * (logs[:, None] - np.log(both)))
            value = (targets * (1 - won)).sum(dtype=np.float64) / _Q
            pulls = targets * won / both
            errors = odds * (rivals * pulls.sum(axis=2, keepdims=True)).sum(axis=1) - (pulls * against).sum(axis=1)
            by_power = (errors[:, :, None] * (floored - slope * sums[:, :, 1:] / power)).sum(dtype=np.float64)
            sums[:, :, 0], sums[:, :, 1:] = errors, errors[:, :, None] * slope
            slopes = ((values.transpose(0, 2, 1) @ sums) * self._factors).sum(axis=2).T @ traits
            drawn = pull * (point - start)
            return value + drawn @ (point - start) / 2, np.append(slopes[self._cells], by_power) + drawn

        options = {"ftol": 2e-6, "maxcor": 30}
        found = minimize(loss, self._point(guess or prior), jac=True, bounds=self._bounds, options=options).x
        weights = dict(zip(self._keys, (found[:-1] / found[-1]).round(4).tolist(), strict=True))
        return {SHARPNESS: round(float(found[-1]), 4), **{key: weight for key, weight in weights.items() if weight}}

    def _point(self, table: Table) -> NDArray[np.float64]:
        """The search is over the weights times the sharpness, in which the loss is nearly convex."""
        return table.get(SHARPNESS, 1.0) * np.array([*(table.get(key, 0.0) for key in self._keys), 1])
