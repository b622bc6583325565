"""How a measure's values on the topics become one figure. trec_eval's rule goes by the measure."""

import math
from collections.abc import Collection
from typing import Literal

Total = Literal["mean", "sum", "geometric mean"]

# As in trec_eval, a topic's value under a geometric mean is a logarithm, and this is the lowest.
LOWEST_LOG = math.log(0.00001)


def mean(values: Collection[float]) -> float:
    """The sum is exact, so the order of the topics cannot change the last bit."""
    return math.fsum(values) / len(values)


def total(values: Collection[float], kind: Total = "mean") -> float:
    """Each kind rises with the mean, so choosing and testing by the mean serves all three."""
    if kind == "sum":
        return round(math.fsum(values))
    if not len(values):
        return 0.0
    return math.exp(mean(values)) if kind == "geometric mean" else mean(values)
