"""Matching by reading each document's own records, for an index of format 1, which has no labels or positions."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from girsys.annotate.tags import Tags
from girsys.index.matching.criteria import meeting
from girsys.index.matching.listed import Listed
from girsys.index.packed.labels import LETTERS, labels_of
from girsys.index.store import Store
from girsys.records.forward_index import HEAD
from girsys.records.matching import Match

_AT_ONCE = 2000


def match_by_reading(
    store: Store, match: Match, possible: NDArray[np.int64], all_months: Callable[[], Mapping[int, int]]
) -> Listed:
    """`possible` has every document that meets the criteria, and none that fails their `fields`."""
    numbers, heads = [np.empty(0, np.int64)], [np.empty(0, HEAD)]
    for chunk in _chunks(np.union1d(possible, np.array(match.also, np.int64))):
        forward = store.forward(chunk)
        met = meeting(match.criteria, forward, store.place_rows) | np.isin(chunk, match.also)
        met &= meeting(match.narrowing, forward, store.place_rows)
        if groups := match.narrowing.labels:
            met[met] = [all(labels.intersection(group) for group in groups) for labels in _labels(store, chunk[met])]
        numbers.append(chunk[met])
        heads.append(forward.heads[met])
    found = np.concatenate(numbers)

    def label_counts(top: int) -> dict[str, list[tuple[str, int]]]:
        counts = Counter(label for labels in _labels(store, found) for label in labels)
        ordered = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
        return {kind: [(label[1:], n) for label, n in ordered if label[0] == LETTERS[kind]][:top] for kind in LETTERS}

    return Listed(found, np.concatenate(heads), found, label_counts, all_months)


def _labels(store: Store, numbers: NDArray[np.int64]) -> Iterator[set[str]]:
    for chunk in _chunks(numbers):
        for record in store.filters(chunk):
            yield set(labels_of("", Tags.of(record)).split("\t")) - {""}


def _chunks(numbers: NDArray[np.int64]) -> Iterator[NDArray[np.int64]]:
    return (numbers[start : start + _AT_ONCE] for start in range(0, len(numbers), _AT_ONCE))
