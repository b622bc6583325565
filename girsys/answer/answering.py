"""From a ranking to its answer: the events to give, and whether to stand by them."""

from collections.abc import Sequence
from dataclasses import replace

from girsys.answer.bystanders import is_bystander
from girsys.answer.checking import check_events
from girsys.answer.events import Candidate
from girsys.answer.inquiry import Inquiry
from girsys.answer.selection import in_figures, select
from girsys.answer.telling import date_answers, place_answers, tell
from girsys.rank.conditions import Conditions
from girsys.rank.joint.ranking import Passes
from girsys.rank.scoring import Scoring
from girsys.rank.weights import load_weights
from girsys.records.answer import Answer, Event
from girsys.records.request import Scored
from girsys.settings import load_settings

# Where no event is this likely to match, a doubtful answer is "no report found" rather than "unsure".
_NO_REPORT = 0.2
# A baseline's answer is looked for in this many of its best documents.
_BASELINE_DEPTH = 20


def find_answer(scoring: Scoring) -> Answer:
    if not len(scoring.order):
        return Answer(remark="No document matches the question.")
    inquiry = Inquiry(scoring if scoring.features else _with_features(scoring))
    return answer_from(inquiry, check_events(inquiry, inquiry.events(inquiry.scoring.weights)))


def answer_from(inquiry: Inquiry, candidates: list[Candidate]) -> Answer:
    query, threshold = inquiry.query, inquiry.scoring.settings.min_confidence
    ruled_out = [each for each in candidates if each.is_ruled_out or is_bystander(query, each)]
    for candidate in ruled_out:
        candidate.match = candidate.confidence = 0.0
    candidates = sorted(candidates, key=lambda candidate: candidate in ruled_out)
    told = {tell(candidate, query): candidate for candidate in candidates}
    chosen = select(query, list(told))
    if not chosen.events:
        return Answer(remark=chosen.remark or _no_report(inquiry.scoring))
    events, least = chosen.events, min(_NO_REPORT, threshold)
    possible = [
        event
        for event, it in told.items()
        if (it.is_literal and it not in ruled_out) or max(it.match, it.confidence) >= least
    ]
    if not possible:
        nearest = () if told[events[0]].features["unknown_words"] == 1 else events[:1]
        return Answer(nearest, remark=_no_report(inquiry.scoring))
    confidence = max(event.confidence for event in events) if inquiry.several else events[0].confidence
    if not inquiry.several:
        # Beside a sure answer stand only others as sure; beside a doubtful one, all that may be meant.
        sure = confidence >= threshold
        others = [e for e in events[1:] if (e.confidence >= threshold if sure else e in possible)]
        events = (events[0], *others)
        if sure and not query.anchors:
            events = tuple(sorted(events, key=lambda event: -event.confidence))
    first = told[events[0]]
    remark = chosen.remark or _doubt(events, confidence, threshold, inquiry.several)
    if not (remark or inquiry.several) and threshold and (name := inquiry.evidencing.missing_name(first)):
        remark = f'No report of this event names "{name}".'
    return Answer(
        events,
        date_answers(events, first),
        place_answers(events, first),
        remark,
        "unsure" if remark else "sure",
        chosen.count,
        chosen.days,
        in_figures(query, chosen.count, chosen.days),
        events[0].evidence[0] if query.sought == "neither" else None,
    )


def _with_features(scoring: Scoring) -> Scoring:
    """A baseline's best documents as `fast` scores them, so that no model is loaded for it."""
    best, settings = scoring.order[:_BASELINE_DEPTH], scoring.settings
    given = Scored(scoring.candidates.numbers[best], scoring.scores[best])
    fast = load_settings("fast", fields=settings.fields, min_confidence=settings.min_confidence)
    return Passes(scoring.candidates.store, replace(scoring.query, expansion=None), fast, load_weights(), given).fast()


def _doubt(events: Sequence[Event], confidence: float, threshold: float, several: bool) -> str:
    if confidence >= threshold:
        return "" if events[0].period or events[0].place else "The best report gives no date and no place."
    if len(events) > 2 and not several:
        return "Several events may be meant. Add a place, a date or a name."
    return "No report clearly tells of this."


def _no_report(scoring: Scoring) -> str:
    asked, covered = Conditions.of(scoring.query, scoring.settings).periods, scoring.candidates.store.period
    if covered and asked and all(period.last < covered.first or period.first > covered.last for period in asked):
        return f"The documents are from {covered.first} to {covered.last}."
    return "None of the best documents seems to tell of this."
