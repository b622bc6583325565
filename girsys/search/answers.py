"""From a ranking to its answer: one event, a list of them, or the verdict on a claim."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from girsys.answer.answering import answer_from, scored_events
from girsys.answer.extract.mentions import Extraction
from girsys.answer.logit import Models
from girsys.answer.question import Question
from girsys.answer.reports import Head, read_head, read_reports
from girsys.answer.score.claims import Comparison, compare, is_particular, is_yes_or_no, loosened
from girsys.answer.tables import list_answer, tabulate
from girsys.answer.timelines import asks_timeline
from girsys.rank import ranker
from girsys.rank.joint.ranking import Passes
from girsys.rank.scoring import Scoring
from girsys.rank.weights import load_weights
from girsys.records.answer import Answer
from girsys.records.matching import Criteria
from girsys.records.period import Period
from girsys.records.query import Query
from girsys.records.request import Scored
from girsys.search.fitting_reports import FittingReports, Limited
from girsys.search.narrowing import narrowed
from girsys.settings import load_settings

# A baseline's answer is looked for in this many of its best documents.
_BASELINE_DEPTH = 20
# The most reports that a search reads for a list, and from the wanted end of time for "the first" or "the latest".
LIST_REPORTS, ORDER_REPORTS = 2000, 60
_CUT_SHORT = "More reports may fit than a search reads, so another event may be the one. Add a place or a period."


def find_answer(scoring: Scoring, narrowing: Criteria | None = None) -> Answer:
    """A `narrowing` keeps some of a list's events."""
    claimed = is_yes_or_no(scoring.query)
    if not len(scoring.order):
        return Answer(remark="No document matches the question.", claim="not found" if claimed else None)
    scoring = with_features(scoring)
    question = Question.of(scoring)
    if wants_table(scoring.query):
        reports = Limited(FittingReports(question, scoring), LIST_REPORTS)
        rows = tabulate(question, extractions(question, reports, scoring.stage), models_of(scoring))
        return list_answer(question, narrowed(rows, narrowing or Criteria(), question.store), reports.complete)
    return _checked_against_claim(question, _one_answer(question, scoring), claimed)


def wants_table(query: Query) -> bool:
    """A request for a timeline has the form of a list, but its answer is the story's chief event."""
    if query.order:
        return query.order.count > 1
    return query.form in ("list", "count") and not asks_timeline(query)


def models_of(scoring: Scoring) -> Models:
    return Models.checked(scoring.weights, scoring.stage)


def with_features(scoring: Scoring) -> Scoring:
    """A baseline's best documents as `fast` scores them, so that no model is loaded for it."""
    if scoring.features:
        return scoring
    best, settings = scoring.order[:_BASELINE_DEPTH], scoring.settings
    given = Scored(scoring.candidates.numbers[best], scoring.scores[best])
    fast = load_settings("fast", fields=settings.fields, min_confidence=settings.min_confidence)
    return Passes(scoring.candidates.store, replace(scoring.query, expansion=None), fast, load_weights(), given).fast()


def extractions(question: Question, reports: Iterable[tuple[NDArray, int]], stage: str) -> Iterator[Extraction]:
    anywhere = question.anywhere()
    for numbers, _ in reports:
        yield from read_reports(anywhere, numbers, stage)


def head_of(question: Question, scoring: Scoring) -> tuple[Head, Period | None]:
    """The reports for one answer. For an order, also the days that were read, if a limit kept others from it."""
    order = question.query.order
    if order is None:
        return read_head(question, scoring), None
    reports = Limited(FittingReports(question, scoring), ORDER_REPORTS, "newest" if order.from_end else "oldest")
    more = np.concatenate([np.empty(0, np.int64), *(numbers for numbers, _ in reports)])
    last = None if reports.complete else question.store.headers(more[-1:])[0].published
    read = last and (Period.between(last, None) if order.from_end else Period.between(None, last))
    return read_head(question, scoring, more), read


def _one_answer(question: Question, scoring: Scoring) -> Answer:
    head, read = head_of(question, scoring)
    answer = answer_from(question, scored_events(question, head, models_of(scoring)))
    period = answer.events[0].period if answer.events else None
    if read and period and not read.contains(period) and answer.verdict != "none":
        return replace(answer, remark=answer.remark or _CUT_SHORT, verdict="unsure", complete=False)
    return answer


def _checked_against_claim(question: Question, answer: Answer, claimed: bool) -> Answer:
    """A place or a day in the question may be wrong, and leads the search. So the event is also sought without them.

    Once an event is found as stated, only that same event, placed elsewhere, can contradict it.
    """
    found = compare(question, answer.events[0]) if answer.verdict == "sure" else None
    stands = found is not None and not found.conflicts
    if claimed or not stands:
        store, settings = question.store, question.settings
        for query in loosened(question)[: None if claimed and not stands else 1]:
            scoring = ranker.score(store, store, query, settings, hits=0)
            other = _one_answer(Question.of(scoring), scoring) if len(scoring.order) else Answer()
            if other.verdict == "sure" and len(other.events) == 1:
                compared = compare(question, other.events[0])
                is_same = stands and other.events[0].period == answer.events[0].period
                if (is_same and compared.conflicts) or (not stands and (claimed or compared.conflicts)):
                    answer, found = other, compared
                break
    return _with_verdict(answer, found, claimed, is_particular(question))


def _with_verdict(answer: Answer, found: Comparison | None, claimed: bool, named: bool) -> Answer:
    if found is None:
        return replace(answer, claim="not found") if claimed else answer
    conflict = "; ".join(found.conflicts)
    if claimed and found.agrees:
        return replace(answer, claim="supported")
    if claimed and conflict and named:
        return replace(answer, claim="contradicted", conflict=f"No: {conflict}.")
    if conflict:
        conflict = f"The reports have it {conflict}." if named else f"The nearest event was {conflict}."
        return replace(
            answer, remark=conflict, verdict="unsure", conflict=conflict, claim="not found" if claimed else None
        )
    if claimed:
        remark = f"The reports do not say {' or '.join(found.open)}."
        return replace(answer, remark=remark, verdict="unsure", claim="not found")
    return answer
