"""The documents of a folder that meet a `Match`. Lucene narrows them down, and the forward index decides."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from girsys.index.matching.criteria import Mask, in_place_and_time, with_any_phrase
from girsys.index.matching.listed import Listed, by_month
from girsys.records.matching import Criteria, Match, Matched, Phrase
from girsys.records.request import Request

if TYPE_CHECKING:
    from girsys.index.folder.store import FolderStore

Numbers = NDArray[np.int64]

_MONTHS: "WeakKeyDictionary[FolderStore, dict[int, int]]" = WeakKeyDictionary()


def match_folder(store: "FolderStore", match: Match) -> Matched:
    contents = store.contents
    numbers = _meeting(store, match.criteria) if match.criteria else np.empty(0, np.int64)
    if match.also:
        numbers = np.union1d(numbers, match.also)
    for group in match.narrowing.labels:
        numbers = numbers[store.with_labels(numbers, group)]
    numbers = _located(store, match.narrowing, numbers)
    label_counts: Any = partial(store.label_counts, numbers)
    heads, ties = contents.heads.take(numbers), contents.id_keys.take(numbers)
    return Listed(numbers, heads, ties, label_counts, partial(_all_months, store))


def _meeting(store: "FolderStore", criteria: Criteria) -> Numbers:
    # With words to go by, judging the few documents' dates costs less than Lucene's pass over all periods.
    limits = Request({}, periods=() if criteria.words else criteria.periods, fields=criteria.fields)
    found = store.select(limits) if limits.periods or limits.fields else store.contents.live
    for area in criteria.areas:
        found = found & store.select(Request({}, places=area.ids, boxes=area.boxes))
    for group in sorted(criteria.words, key=lambda group: max(map(len, group))):
        found = _with_any(store, group, found)
    if criteria.without:
        found = found & ~_with_any(store, criteria.without, found)
    undecided = tuple(area for area in criteria.areas if not area.exact)
    return _located(store, replace(criteria, areas=undecided), np.flatnonzero(found))


def _with_any(store: "FolderStore", phrases: Iterable[Phrase], among: Mask) -> Mask:
    """Lucene holds no positions, so a phrase is looked for in the documents that have all its terms."""

    def with_terms(terms: Iterable[str], among: Mask) -> Mask:
        return among & store.select(Request(dict.fromkeys(terms, 1.0))) if among.any() else among.copy()

    words = [phrase[0] for phrase in phrases if len(phrase) == 1]
    found = with_terms(words, among) if words else np.zeros_like(among)
    for phrase in (phrase for phrase in phrases if len(phrase) > 1):
        possible = among & ~found
        for term in phrase:
            possible = with_terms([term], possible)
        for chunk in store.contents.chunks(np.flatnonzero(possible)):
            found[chunk] = with_any_phrase([phrase], store.contents.part("terms", chunk))
    return found


def _located(store: "FolderStore", criteria: Criteria, numbers: Numbers) -> Numbers:
    contents = store.contents
    part = partial(contents.part, numbers=numbers)
    return numbers[in_place_and_time(criteria, contents.heads.take(numbers), part, store.place_rows)]


def _all_months(store: "FolderStore") -> dict[int, int]:
    if store not in _MONTHS:
        heads, live = store.contents.heads, store.contents.live
        _MONTHS[store] = by_month(heads["first"][live], heads["last"][live])
    return _MONTHS[store]
