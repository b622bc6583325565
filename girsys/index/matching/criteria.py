"""Which of some documents meet criteria, judged on their rows of the forward index."""

from collections.abc import Callable, Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from girsys.annotate.terms import terms_of
from girsys.records.forward_index import ForwardIndex, PlaceRows, Ragged, term_key
from girsys.records.matching import Criteria, Phrase
from girsys.records.period import Period
from girsys.records.query import Operators

Mask = NDArray[np.bool_]
PlaceLookup = Callable[[NDArray[np.int32]], PlaceRows]


def operator_criteria(operators: Operators) -> Criteria:
    """An item made only of stop words has no terms, and so asks for nothing."""

    def phrases(items: Iterable[str]) -> tuple[Phrase, ...]:
        return tuple(dict.fromkeys(filter(None, (tuple(terms_of(item)) for item in items))))

    groups = (*([phrase] for phrase in operators.phrases), *operators.either)
    return Criteria(words=tuple(filter(None, map(phrases, groups))), without=phrases(operators.excluded))


def satisfying(operators: Operators, forward: ForwardIndex) -> Mask:
    """The documents that have each quoted phrase, one side of each OR, and nothing marked with a minus."""
    return with_words(operator_criteria(operators), forward.terms)


def meeting(criteria: Criteria, forward: ForwardIndex, place_rows: PlaceLookup) -> Mask:
    """By all but `labels` and `fields`, which the forward index does not hold."""
    located = in_place_and_time(criteria, forward.heads, lambda part: getattr(forward, part), place_rows)
    return located & with_words(criteria, forward.terms)


def with_words(criteria: Criteria, terms: Ragged) -> Mask:
    met = ~with_any_phrase(criteria.without, terms)
    for group in criteria.words:
        met &= with_any_phrase(group, terms)
    return met


def with_any_phrase(phrases: Iterable[Phrase], terms: Ragged) -> Mask:
    found = np.zeros(len(terms.counts), bool)
    for phrase in phrases:
        starts = np.flatnonzero(terms.rows[: max(len(terms.rows) - len(phrase) + 1, 0)] == term_key(phrase[0]))
        for step, term in enumerate(phrase[1:], 1):
            starts = starts[terms.rows[starts + step] == term_key(term)]
        owners = terms.bounds.searchsorted(starts, "right") - 1
        found[owners[starts + len(phrase) <= terms.bounds[owners + 1]]] = True
    return found


def in_place_and_time(
    criteria: Criteria, heads: NDArray, part: Callable[[str], Ragged], place_rows: PlaceLookup
) -> Mask:
    """`part` gives the documents' "places" or "dates", and is called only if they are needed."""

    @cache
    def places() -> tuple[Ragged, PlaceRows, NDArray[np.intp]]:
        mentions = part("places")
        ids, which = np.unique(mentions.rows["id"], return_inverse=True)
        return mentions, place_rows(ids), which

    met = ~_within(heads, criteria.barred_periods)
    for period in criteria.published:
        met &= _within(heads, [period])
    if criteria.periods:
        dates = part("dates")
        met &= _within(heads, criteria.periods) | _owning(dates, _within(dates.rows, criteria.periods))
    for areas, wanted in ((criteria.areas, True), (criteria.barred_areas, False)):
        for area in areas:
            mentions, rows, which = places()
            met &= _owning(mentions, area.meets(rows)[which]) == wanted
    return met


def _within(spans: NDArray, periods: Iterable[Period]) -> Mask:
    """Day 0, which is no date, lies in no period."""
    found = np.zeros(len(spans), bool)
    for period in periods:
        found |= (spans["first"] >= period.first.toordinal()) & (spans["last"] <= period.last.toordinal())
    return found


def _owning(part: Ragged, chosen: Mask) -> Mask:
    """The documents with a chosen row."""
    before = np.concatenate(([0], np.cumsum(chosen)))[part.bounds]
    return before[1:] > before[:-1]
