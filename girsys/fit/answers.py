"""Fitting the answer's tables one after another, each on what the earlier ones gave without the question's own fold."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from girsys.answer.checking import checked_features, checked_options, verdicts
from girsys.answer.events import Candidate
from girsys.answer.inquiry import Inquiry
from girsys.answer.options import Option, choose
from girsys.answer.order import order_confidence_features
from girsys.answer.places import at_level, mention_options
from girsys.answer.reports import Report
from girsys.fit.choices import Choice, fit_choices, yes_or_no
from girsys.fit.keys import Key
from girsys.fit.ranking import Fitted, Judged
from girsys.rank.weights import Weights
from girsys.records.place import Place

if TYPE_CHECKING:
    from girsys.models.checker import Checker

log = logging.getLogger(__name__)


# The first event is the answer, so the others count for less.
_LESSER, _MOST_EVENTS = 0.3, 60


@dataclass(slots=True)
class Case:
    """A question with its keys, of which there are none if the collection has no answer. Fitting fills in the rest."""

    topic: Judged
    keys: Sequence[Key]
    inquiry: Inquiry
    options: Sequence[Option[Candidate]] = ()
    events: list[Candidate] = field(default_factory=list)

    def is_right(self, event: Candidate) -> bool:
        place = at_level(event.places, self.inquiry.query.wanted.place) if event.places else None
        return any(key.accepts(event.period, place) for key in self.keys)

    def matches(self, event: Candidate) -> bool | None:
        """The key to "the first" rules out only the events before it, and that to "the second" none."""
        order, dates = self.inquiry.query.order, [date for key in self.keys for date in key.dates]
        if self.is_right(event) or not (order and dates and event.period):
            return self.is_right(event)
        ahead = event.period.first > dates[0].last if order.from_end else event.period.last < dates[0].first
        return False if ahead and order.position == 1 else None

    def keyed_reports(self) -> Iterator[tuple[Report, Key]]:
        for report in self.inquiry.reports:
            yield from [(report, key) for key in self.keys if report.header.id in key.documents][:1]


Examples = Callable[[Case, Weights], Iterator[Choice]]


def fit_events(cases: Sequence[Case], sentences: Sequence[Choice], stage: str, fitted: Fitted) -> Fitted:
    """The tables that follow this pass of the ranking. `sentences` are more places, labelled outside any question."""
    fitted = _fit(f"date_{stage}", cases, _dates, fitted)
    fitted = _fit(f"mention_{stage}", cases, _mentions, fitted, sentences)
    fitted = _fit(f"event_{stage}", cases, _events, fitted)
    steps = {"place": _places, "match": _matches, "confidence": _beliefs, "order": _orders, "ordered": _order_beliefs}
    for case in cases:
        options = choose(case.options, fitted.held_out[case.topic.fold][f"event_{stage}"])
        case.events = case.inquiry.distinct(options)
    for step, examples in steps.items():
        fitted = _fit(f"{step}_{stage}", cases, examples, fitted)
    return fitted


def fit_checks(cases: Sequence[Case], checker: "Checker", fitted: Fitted) -> Fitted:
    """The tables that weigh the checker's verdicts, for cases that `fit_events` has been through."""
    for case in cases:
        events = case.inquiry.believe(case.events, fitted.held_out[case.topic.fold])
        case.options = checked_options(events, verdicts(checker, case.inquiry, events))
    fitted = _fit("event_checker", cases, _checked, fitted)
    return _fit("confidence_checker", cases, _checked_beliefs, fitted)


def _fit(
    table: str,
    cases: Sequence[Case],
    examples: Examples,
    fitted: Fitted,
    more: Sequence[Choice] = (),
) -> Fitted:
    choices = [
        replace(choice, weight=choice.weight * case.topic.weight)
        for case in cases
        for choice in examples(case, fitted.held_out[case.topic.fold])
    ]
    log.info("Fitting the table %r on %d choices.", table, len(choices) + len(more))
    return fitted.extended(fit_choices(table, [*choices, *more], len(fitted.held_out)))


def _dates(case: Case, _: Weights) -> Iterator[Choice]:
    """The right date is the key's or, in a report without it, one that holds it; else it is right to give none."""
    for report, key in case.keyed_reports():
        if key.dates:
            options = case.inquiry.date_options(report)
            exact = [key.has_date(option.value) for option in options]
            vague = [bool(o.value and o.value.days <= 31 and any(map(o.value.contains, key.dates))) for o in options]
            right = next(each for each in (exact, vague, [option.value is None for option in options]) if any(each))
            yield Choice([option.features for option in options], right, case.topic.fold)


def _mentions(case: Case, _: Weights) -> Iterator[Choice]:
    for report, key in case.keyed_reports():
        for option in mention_options(report) if key.dates and key.country else ():
            if (right := key.locates(option.value)) is not None:
                yield yes_or_no(option.features, right, case.topic.fold)


def _events(case: Case, weights: Weights) -> Iterator[Choice]:
    case.inquiry.read_mentions(weights)
    case.options = case.inquiry.event_options()
    # The key to "the latest" does not say which of the other events are as good.
    if not case.inquiry.query.order:
        right = [any(key.tells(option.value) for key in case.keys) for option in case.options]
        yield Choice([option.features for option in case.options], right, case.topic.fold)


def _places(case: Case, _: Weights) -> Iterator[Choice]:
    """Of the right event: the key's town if a report has it, else the finest place that may be right."""
    for key in case.keys:
        if (event := next(filter(key.tells, case.events), None)) and (key.country or key.city or key.state):
            options: list[Option[Place | None]] = case.inquiry.place_options(event)
            grades = [key.grade(option.value) for option in options]
            yield Choice([o.features for o in options], [grade == max(grades) for grade in grades], case.topic.fold)


def _matches(case: Case, weights: Weights) -> Iterator[Choice]:
    case.inquiry.locate(case.events, weights)
    for rank, event in enumerate(case.events[:_MOST_EVENTS]):
        if not event.is_ruled_out and (right := case.matches(event)) is not None:
            features = case.inquiry.match_features(event, case.events)
            yield yes_or_no(features, right, case.topic.fold, _LESSER if rank and not case.inquiry.several else 1)


def _beliefs(case: Case, weights: Weights) -> Iterator[Choice]:
    case.inquiry.match(case.events, weights)
    for rank, event in enumerate(() if case.inquiry.several else case.events):
        if not event.is_ruled_out:
            features = case.inquiry.confidence_features(event, case.events)
            yield yes_or_no(features, case.is_right(event), case.topic.fold, _LESSER if rank else 1)


def _orders(case: Case, _: Weights) -> Iterator[Choice]:
    options = case.inquiry.order_options(case.events)
    yield Choice([o.features for o in options], [case.is_right(o.value) for o in options], case.topic.fold)


def _order_beliefs(case: Case, weights: Weights) -> Iterator[Choice]:
    chosen = choose(case.inquiry.order_options(case.events), weights[f"order_{case.inquiry.stage}"])
    for rank, option in enumerate(chosen[:3]):
        right = case.is_right(option.value)
        yield yes_or_no(order_confidence_features(option), right, case.topic.fold, _LESSER if rank else 1)


def _checked(case: Case, _: Weights) -> Iterator[Choice]:
    yield Choice([o.features for o in case.options], [case.is_right(o.value) for o in case.options], case.topic.fold)


def _checked_beliefs(case: Case, weights: Weights) -> Iterator[Choice]:
    for rank, option in enumerate(choose(case.options, weights["event_checker"])):
        features = checked_features(option, case.inquiry)
        yield yes_or_no(features, case.is_right(option.value), case.topic.fold, _LESSER if rank else 1)
