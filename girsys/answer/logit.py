"""The one kind of model in an answer: a logit over named features, with a table of weights for each step."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Final

from girsys.annotate.tables import table
from girsys.answer import DATA
from girsys.errors import UsageError
from girsys.rank.weights import Table, Weights

Features = dict[str, float]
# These steps have a table for answering without models and one for answering with them. The others have one for both.
STAGED: Final = ("date", "place", "match", "relevance", "choice", "row", "order", "confidence")


@cache
def catalogue() -> dict[str, dict[str, str]]:
    """For each step, its features with the sign that their weights must have: +, - or ? for either."""
    signs: dict[str, dict[str, str]] = {}
    for step, sign, names in table("features.tsv", DATA):
        signs.setdefault(step, {}).update(dict.fromkeys(names.split(), sign))
    return signs


def table_name(step: str, stage: str) -> str:
    return f"answer_{step}_{stage}" if step in STAGED else f"answer_{step}"


@dataclass(frozen=True, slots=True)
class Models:
    """The weights for one stage, "fast" or "reader"."""

    weights: Weights
    stage: str

    @classmethod
    def checked(cls, weights: Weights, stage: str) -> "Models":
        for step, known in catalogue().items():
            name = table_name(step, stage)
            if unknown := weights[name].keys() - known.keys():
                raise UsageError(f"the weights' table [{name}] has no feature {min(unknown)!r}; remove that line")
        return cls(weights, stage)

    def judge(self, step: str, features: Mapping[str, float]) -> float:
        """The probability of yes: a logistic regression."""
        return 0.5 + math.tanh(_logit(features, self.weights[table_name(step, self.stage)]) / 2) / 2

    def choose(self, step: str, options: Sequence[Mapping[str, float]]) -> list[float]:
        """Each option's probability, where exactly one is right: a conditional logit."""
        weights = self.weights[table_name(step, self.stage)]
        return softmax([_logit(features, weights) for features in options])


def softmax(logits: Sequence[float]) -> list[float]:
    highest = max(logits, default=0.0)
    odds = [math.exp(logit - highest) for logit in logits]
    total = sum(odds)
    return [each / total for each in odds]


def log(share: float) -> float:
    """From 0 for 1 down to −1 for a thousandth or less, so that it has the same scale as the other features."""
    return math.log10(max(share, 1e-3)) / 3


def log_odds(probability: float) -> float:
    return log(probability) - log(1 - probability)


def _logit(features: Mapping[str, float], weights: Table) -> float:
    total = 0.0
    for name, weight in weights.items():
        total += weight * features.get(name, 0.0)
    return total
