"""BM25 as Lucene has it: Σ weight · idf · tf / (tf + k1 · (1 − b + b · length / mean length))."""

import numpy as np
from numpy.typing import NDArray


def idf(frequencies: NDArray | float, documents: int) -> NDArray[np.float64]:
    """Never negative, unlike Robertson's form."""
    return np.log(1 + (documents - frequencies + 0.5) / (frequencies + 0.5))


def saturation(counts: NDArray, lengths: NDArray, mean_length: float, k1: float, b: float) -> NDArray[np.float64]:
    """From 0 to 1, for terms that occur `counts` times, above 0, in documents of these lengths."""
    return counts / (counts + k1 * (1 - b + b * lengths / (mean_length or 1)))
