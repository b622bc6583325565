"""A choice among options with named features: the one kind of model behind dates, places, events and confidence."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import repeat
from operator import mul
from typing import Generic, TypeVar

from girsys.rank.weights import Table

Value = TypeVar("Value")
Named = dict[str, float]


class Option(Generic[Value]):
    """`sentence` is the number of the one that gives the value, and `probability` is set by `choose` or `judge`."""

    def __init__(self, value: Value, features: Named, sentence: int = -1):
        self.value, self.features, self.sentence, self.probability = value, features, sentence, 0.0


def logit(features: Mapping[str, float], table: Table) -> float:
    return sum(map(mul, map(table.get, features, repeat(0.0)), features.values()))


def choose(options: Sequence[Option[Value]], table: Table) -> list[Option[Value]]:
    """One of them is right: a conditional logit. Gives them most probable first."""
    logits = [logit(option.features, table) for option in options]
    highest = max(logits, default=0)
    odds = [math.exp(each - highest) for each in logits]
    total = sum(odds)
    for option, each in zip(options, odds, strict=True):
        option.probability = each / total
    return sorted(options, key=lambda option: -option.probability)


def judge(features: Mapping[str, float], table: Table) -> float:
    """The probability of yes: a logistic regression."""
    return 0.5 + math.tanh(logit(features, table) / 2) / 2


def crossed(features: Mapping[str, float], trait: str, value: float) -> Named:
    """The features again, under weights that apply as far as the question has the trait."""
    if not value:
        return {}
    scaled = features if value == 1 else {name: each * value for name, each in features.items()}
    return renamed(scaled, "{}*" + trait)


def renamed(features: Mapping[str, float], pattern: str) -> Named:
    return dict(zip(_names(tuple(features), pattern), features.values(), strict=True))


@lru_cache(1024)
def _names(names: tuple[str, ...], pattern: str) -> tuple[str, ...]:
    return tuple(map(pattern.format, names))


def log_odds(probability: float) -> float:
    return log(probability) - log(1 - probability)


def log(share: float) -> float:
    """From 0 for 1 down to −1 for a thousandth or less, so that it has the same scale as the other features."""
    return math.log10(max(share, 1e-3)) / 3
