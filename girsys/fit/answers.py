"""Fitting the answer's tables one after another, each on what the earlier ones gave without the question's own fold."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from girsys.answer.events import Candidate
from girsys.answer.inquiry import Inquiry
from girsys.answer.options import Option, choose
from girsys.answer.places import at_level, mention_options
from girsys.answer.reports import Report
from girsys.fit.choices import Choice, fit_choices, yes_or_no
from girsys.fit.keys import Key
from girsys.fit.ranking import Fitted, Judged
from girsys.rank.scoring import Scoring
from girsys.rank.weights import Weights
from girsys.records.place import Place

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Case:
    """A question with its key, which is empty if the collection has no answer, and None if there are only judgments."""

    topic: Judged
    keys: Sequence[Key] | None
    inquiry: Inquiry

    def is_right(self, event: Candidate) -> bool:
        if self.keys is None:
            return self.topic.grades.get(event.lead.header.id, 0) > 0
        place = at_level(event.places, self.inquiry.query.wanted.place) if event.places else None
        return any(key.accepts(event.period, place) for key in self.keys)

    def keyed_reports(self) -> Iterator[tuple[Report, Key]]:
        for report in self.inquiry.reports:
            yield from [(report, key) for key in self.keys or () if report.header.id in key.documents][:1]


def cases_of(topics: Sequence[Judged], keys: Sequence[Sequence[Key] | None], scorings: Sequence[Scoring]) -> list[Case]:
    return [Case(topic, key, Inquiry(scoring)) for topic, key, scoring in zip(topics, keys, scorings, strict=True)]


def fit_mentions(cases: Sequence[Case], sentences: Sequence[Choice], fitted: Fitted) -> Fitted:
    """The tables `date` and `mention`. `sentences` are more places, labelled outside any question."""
    fitted = _fit("date", cases, lambda case, _: _dates(case), fitted)
    return _fit("mention", cases, lambda case, _: _mentions(case), fitted, sentences)


def fit_events(cases: Sequence[Case], stage: str, fitted: Fitted) -> Fitted:
    """The tables for choosing and believing after this pass of the ranking, and `place` after the first."""
    fitted = _fit(f"event_{stage}", cases, _events, fitted)
    if stage == "fast":
        fitted = _fit("place", cases, _places, fitted)
    return _fit(f"confidence_{stage}", cases, _beliefs, fitted)


def _fit(
    table: str,
    cases: Sequence[Case],
    examples: Callable[[Case, Weights], Iterator[Choice]],
    fitted: Fitted,
    more: Sequence[Choice] = (),
) -> Fitted:
    choices = [choice for case in cases for choice in examples(case, fitted.held_out[case.topic.fold])]
    log.info("Fitting the table %r on %d choices.", table, len(choices) + len(more))
    return fitted.extended(fit_choices(table, [*choices, *more], len(fitted.held_out)))


def _dates(case: Case) -> Iterator[Choice]:
    """The right date is the key's or, in a report without it, one that holds it; else it is right to give none."""
    for report, key in case.keyed_reports():
        if key.dates:
            options = case.inquiry.date_options(report)
            exact = [key.has_date(option.value) for option in options]
            vague = [bool(o.value and o.value.days <= 31 and any(map(o.value.contains, key.dates))) for o in options]
            right = next(each for each in (exact, vague, [option.value is None for option in options]) if any(each))
            yield Choice([option.features for option in options], right, case.topic.fold)


def _mentions(case: Case) -> Iterator[Choice]:
    for report, key in case.keyed_reports():
        for option in mention_options(report) if key.dates and key.country else ():
            if (right := key.locates(option.value)) is not None:
                yield yes_or_no(option.features, right, case.topic.fold)


def _events(case: Case, weights: Weights) -> Iterator[Choice]:
    if case.keys:
        case.inquiry.read_mentions(weights)
        options = case.inquiry.event_options()
        right = [any(key.tells(option.value) for key in case.keys) for option in options]
        yield Choice([option.features for option in options], right, case.topic.fold)


def _places(case: Case, weights: Weights) -> Iterator[Choice]:
    """Of the right event: the key's town if a report has it, else the finest place that may be right."""
    events = case.inquiry.distinct(choose(case.inquiry.event_options(), weights["event_fast"])) if case.keys else []
    for key in case.keys or ():
        if (event := next(filter(key.tells, events), None)) and (key.country or key.city or key.state):
            options: list[Option[Place | None]] = case.inquiry.place_options(event)
            grades = [key.grade(option.value) for option in options]
            yield Choice([o.features for o in options], [grade == max(grades) for grade in grades], case.topic.fold)


def _beliefs(case: Case, weights: Weights) -> Iterator[Choice]:
    stage, query = case.inquiry.scoring.stage, case.inquiry.query
    events = case.inquiry.events({**weights, f"confidence_{stage}": {}})
    for rank, event in enumerate(events[:12]):
        right = case.is_right(event)
        # A key to "the latest" does not say whether the other events are of the kind asked for.
        if right or not (query.order and case.keys):
            yield yes_or_no(case.inquiry.confidence_features(event, events), right, case.topic.fold, 0.3 if rank else 1)
