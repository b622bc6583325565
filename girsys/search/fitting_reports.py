"""Every report that may fit a request, however it ranks, for a table or for "the first"."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from girsys.answer.extract.cover import Cover
from girsys.answer.question import Question
from girsys.rank.candidates import Candidates
from girsys.rank.frames import terms_in
from girsys.rank.scoring import Scoring
from girsys.records.matching import Criteria, DateOrder, Match
from girsys.records.period import Period
from girsys.search.browse.match import match_of

# A report needs this share of the subject, by its words' idf, unless it is among this many of the best-ranked.
_LEAST_COVER, _BEST = 0.45, 40
# One of more than so many sentences has many words by chance, and needs more, in one passage.
_LONG, _LEAST_OF_LONG = 7, 0.65
# An event's first report may come just before the period, and its last toll some weeks after.
_BEFORE, _AFTER = timedelta(7), timedelta(31)
_AT_ONCE = 256


class FittingReports:
    """`total` is the number of documents to look through, of which only those with enough of the subject are read."""

    def __init__(self, question: Question, scoring: Scoring):
        self._question, store = question, question.store
        criteria = match_of(scoring).criteria
        setting = replace(criteria, periods=tuple(map(_widened, criteria.periods)))
        self._best = np.empty(0, np.int64)
        if question.slots and not scoring.query.operators:
            setting, ranked = replace(setting, words=()), scoring.candidates.numbers[scoring.order[:_BEST]]
            self._best = ranked[store.matching(Match(setting)).holds(ranked)] if setting else ranked
            setting = _with_words(setting, question)
        self._matched = store.matching(Match(setting, tuple(self._best.tolist())))
        self.total = self._matched.total

    def batches(self, order: DateOrder = "oldest") -> Iterator[tuple[NDArray[np.int64], int]]:
        """The numbers of those to read, by date, with the number that were looked through for them."""
        question = self._question
        for run in self._matched.by_date(order, 0, self._best[:0]):
            for start in range(0, len(run), _AT_ONCE):
                numbers = run[start : start + _AT_ONCE]
                if question.slots and not question.query.operators:
                    reports = Candidates(question.store, numbers)
                    cover, is_long = Cover(question, reports), reports.forward.sentences.counts > _LONG
                    enough = np.where(is_long, cover.by_passage >= _LEAST_OF_LONG, cover.by_document >= _LEAST_COVER)
                    yield numbers[enough | np.isin(numbers, self._best)], len(numbers)
                else:
                    yield numbers, len(numbers)


class Limited:
    """The first `most` reports to read. Afterwards, `complete` says whether there were no more."""

    def __init__(self, reports: FittingReports, most: int, order: DateOrder = "oldest"):
        self._batches, self._left, self.complete = reports.batches(order), most, True

    def __iter__(self) -> Iterator[tuple[NDArray[np.int64], int]]:
        for numbers, seen in self._batches:
            yield numbers[: self._left], seen
            self._left -= len(numbers)
            if self._left < 0:
                self.complete = False
                return


def _with_words(criteria: Criteria, question: Question) -> Criteria:
    """With any word of the slots, less the lightest, which even together would not be enough."""
    slots, spared = sorted(range(len(question.slots)), key=lambda slot: question.slots[slot].share), 0.0
    while len(slots) > 1 and (spared := spared + question.slots[slots[0]].share) < _LEAST_COVER:
        slots.pop(0)
    phrases = {terms_in(entry) for entry, (slot, _) in question.credits.items() if slot in slots}
    return replace(criteria, words=(tuple(sorted(phrases - {()})),))


def _widened(period: Period) -> Period:
    first, last = max(period.first, date.min + _BEFORE) - _BEFORE, min(period.last, date.max - _AFTER) + _AFTER
    return Period(first, last, "range", period.value)
