"""Matching documents that are at hand as an array of numbers."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from girsys.records.matching import DateOrder

_EPOCH = date(1970, 1, 1)


@dataclass(frozen=True, eq=False)
class Listed:
    """A `Matched`. `numbers` ascend; `heads` and `ties`, which order the documents of one day, have a row for each."""

    numbers: NDArray[np.int64]
    heads: NDArray
    ties: NDArray
    label_counts: Callable[[int], Mapping[str, list[tuple[str, int]]]]
    all_months: Callable[[], Mapping[int, int]]

    @property
    def total(self) -> int:
        return len(self.numbers)

    def holds(self, numbers: NDArray[np.int64]) -> NDArray[np.bool_]:
        if not self.total:
            return np.zeros(len(numbers), bool)
        return self.numbers.take(self.numbers.searchsorted(numbers), mode="clip") == numbers

    def by_date(self, order: DateOrder, offset: int, skipped: NDArray[np.int64]) -> Iterator[NDArray[np.int64]]:
        days = self.heads["first"]
        rising = -days if order == "newest" else np.where(days > 0, days, np.iinfo(days.dtype).max)
        numbers = self.numbers[np.lexsort((self.ties, rising))]
        yield numbers[~np.isin(numbers, skipped)][offset:]

    def months(self) -> Mapping[int, int]:
        return by_month(self.heads["first"], self.heads["last"])


def by_month(first: NDArray, last: NDArray, documents: NDArray | None = None) -> dict[int, int]:
    """How many `documents` (by default one a row) have days from `first` to `last` that lie in each month."""
    dated = np.flatnonzero(first)
    if not len(dated):
        return {}
    first, last = first[dated], last[dated]
    earliest = int(first.min())
    # A table of the days costs less than converting each document's.
    days = (np.arange(earliest, int(last.max()) + 1) - _EPOCH.toordinal()).astype("datetime64[D]")
    table = days.astype("datetime64[M]").astype(np.int32) + 12 * _EPOCH.year
    months = table[first - earliest]
    weights = (months == table[last - earliest]) * (1 if documents is None else documents[dated])
    counts = np.bincount(months, weights)
    return {month: int(counts[month]) for month in np.flatnonzero(counts).tolist()}
