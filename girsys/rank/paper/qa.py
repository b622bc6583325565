"""The paper's Q&A module: count the dates and places in the passages that best match the question."""

from collections import Counter
from collections.abc import Callable, Mapping
from datetime import date
from typing import TypeVar

import numpy as np

from girsys.annotate.terms import terms_of
from girsys.index.store import Store
from girsys.rank.candidates import Candidates
from girsys.rank.terms import Matches, Terms
from girsys.records.filter import PLACE_USES
from girsys.records.forward_index import SCOPE
from girsys.records.period import Period
from girsys.records.query import QA
from girsys.records.request import Request
from girsys.settings import Settings

Key = TypeVar("Key", int, str)
Value = TypeVar("Value")

_BEST = 10
_MONTHS = "january february march april may june july august september october november december"


def ask(store: Store, terms: Mapping[str, float], settings: Settings) -> QA:
    """A passage is the best sentence of one of the best documents, with the sentences on either side of it."""
    (found,) = store.retrieve([("lucene", Request(terms, settings.qa_passages, settings.k1, settings.b))])
    candidates = Candidates(store, found.numbers)
    cover, owners = Matches(candidates, Terms(store, terms)).cover, candidates.sentence_owners
    bounds = candidates.forward.sentences.bounds
    best = np.array([cover[bounds[i] : bounds[i + 1]].argmax() for i in range(len(candidates))], dtype=np.intp)
    passage = np.abs(np.arange(len(owners)) - (bounds[:-1] + best)[owners]) <= 1

    dates, places = candidates.forward.dates.rows, candidates.forward.places.rows
    dates = dates[(candidates.at_mentions(passage, dates, candidates.date_owners, 1) > 0) & ~dates["dateline"]]
    in_text = (places["use"] != SCOPE) & (places["use"] != PLACE_USES.index("dateline"))
    places = places[(candidates.at_mentions(passage, places, candidates.place_owners, 1) > 0) & in_text]

    ends = zip(dates["first"].tolist(), dates["last"].tolist(), strict=True)
    spans = [(date.fromordinal(first).isoformat(), date.fromordinal(last).isoformat()) for first, last in ends]
    # A day also counts for its month and its year: these are the lengths of 2002-01-17, 2002-01 and 2002.
    days, months, years = (
        _best(Counter(first[:n] for first, last in spans if first[:n] == last[:n]), Period.parse) for n in (10, 7, 4)
    )
    return QA(days, months, years, _best(Counter(places["id"].tolist()), store.place))


def _best(counts: Counter[Key], record: Callable[[Key], Value]) -> tuple[tuple[Value, float], ...]:
    best = counts.most_common(_BEST)
    return tuple((record(key), count / best[0][1]) for key, count in best)


def qa_terms(qa: QA, weight: float) -> dict[str, float]:
    """The ten best dates and places as words for Lucene, each with the highest weight of a value that has it."""
    dates = sorted((*qa.days, *qa.months, *qa.years), key=lambda pair: -pair[1])[:_BEST]
    spelled = [(_in_words(period), share) for period, share in dates]
    terms: dict[str, float] = {}
    for text, share in (*spelled, *((place.name, share) for place, share in qa.places)):
        for term in terms_of(text):
            terms[term] = max(terms.get(term, 0), weight * share)
    return terms


def _in_words(period: Period) -> str:
    day = period.first
    words = [str(day.year), _MONTHS.split()[day.month - 1], str(day.day)]
    return " ".join(words[: {"day": 3, "month": 2}.get(period.precision, 1)])
