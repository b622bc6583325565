"""The features of one question's candidates, and how a table of weights turns them into the parts of a score."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

Columns = dict[str, NDArray[np.float64]]

WEEK, MONTH = 7, 30
# Reports of one event differ by up to this many days, through time zones and late news.
SAME_DAYS = 2
# In a table of weights: the power that turns scores into odds of being the document wanted.
SHARPNESS = "sharpness"
# A column with no weight: 1 for a candidate that only has its place in the engines' order.
UNSCORED = "unscored"
FACTORS = ("subject", "place", "time")
# What the question rules out needs no weight: these multiply their factor as they are.
EXCLUSIONS = {"place": "place_allowed", "time": "time_allowed"}


def discount(positions: NDArray) -> NDArray[np.float64]:
    """1 at the start of a document, then falling as in DCG."""
    return 1 / np.log2(2 + np.maximum(positions, 0))


def factor_of(feature: str) -> str:
    prefix = feature.partition("_")[0]
    return prefix if prefix in FACTORS else "subject"


@dataclass(frozen=True, slots=True)
class Features:
    """`columns` has a value for each candidate, and leaves out the features that do not apply to the question.

    `traits` describe the question, from 0 to 1. In a table of weights, "burst*short" is the weight that the feature
    `burst` gains for each unit of the trait `short`.
    """

    columns: Columns
    traits: Mapping[str, float]

    def table_name(self, stage: str) -> str:
        """Words count for less beside vectors, so a pass has another table where there are some."""
        return f"{stage}_vectors" if "vector" in self.columns and stage != "first" else stage

    def weighed(self, table: Mapping[str, float]) -> dict[str, float]:
        """Each feature's weight for this question."""
        weights: dict[str, float] = {}
        for key, weight in table.items():
            feature, _, trait = key.partition("*")
            if feature in self.columns:
                weights[feature] = weights.get(feature, 0) + weight * (self.traits.get(trait, 0) if trait else 1)
        return weights

    def exponents(self, table: Mapping[str, float]) -> Columns:
        """Σ weight · feature for the subject, and Σ weight · (feature − 1) for place and time, which only take away."""
        sums = {factor: np.zeros(len(self.columns["text"])) for factor in FACTORS}
        for feature, weight in self.weighed(table).items():
            factor = factor_of(feature)
            sums[factor] += weight * (self.columns[feature] - (factor != "subject"))
        return sums

    def factors(self, table: Mapping[str, float]) -> Columns:
        """Subject, place and time, each from 0 to 1. The subject is over that of the best candidate."""
        sums = self.exponents(table)
        sums["subject"] -= sums["subject"].max(initial=-np.inf)
        return {name: np.exp(each) * self.columns.get(EXCLUSIONS.get(name, ""), 1) for name, each in sums.items()}

    def parts(self, table: Mapping[str, float]) -> Columns:
        return self.columns | self.factors(table)

    def extended(self, columns: Columns, traits: Mapping[str, float] | None = None) -> "Features":
        return Features(self.columns | columns, {**self.traits, **(traits or {})})

    def take(self, kept: NDArray) -> "Features":
        return replace(self, columns={name: column[kept] for name, column in self.columns.items()})
