"""The answer to a question about one event: the events to give, and whether to stand by them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from girsys.answer.cluster.clustering import cluster
from girsys.answer.doubts import doubt, no_report
from girsys.answer.extract.mentions import mention_of
from girsys.answer.logit import Models
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, EventMention, ScoredEvent, TollKind
from girsys.answer.render.events import date_answers, place_answers, render
from girsys.answer.render.format import interval_in_words
from girsys.answer.reports import Head
from girsys.answer.score.checking import checked
from girsys.answer.score.choice import choose_event, is_ruled_out
from girsys.answer.score.relevance import weighed
from girsys.answer.score.selection import anchor_doubt, exact_first, interval, timely, too_few, without_follow_ups
from girsys.records.answer import Answer

# Where no event is this likely to match, a doubtful answer is "no report found" rather than "unsure".
_NO_REPORT = 0.2
# More likely than not in another place; and most of the subject in no document.
_ELSEWHERE = _UNKNOWN = 0.5
_LONG = 4
_TOLLS: dict[TollKind, re.Pattern[str]] = {
    "killed": re.compile(r"\b(?:how many\b.*?\b(?:die[ds]?|dead|deaths|killed|kill|fatalities)|death toll)\b", re.I),
    "injured": re.compile(r"\bhow many\b.*?\b(?:injured?|injuries|wounded|hurt)\b", re.I),
}


def mentions_in(question: Question, head: Head, models: Models) -> list[EventMention]:
    return weighed(question, [mention_of(each, models) for each in head.extractions], head.odds, models)


def events_in(question: Question, head: Head, models: Models) -> list[EventCluster]:
    return timely(question, cluster(question, mentions_in(question, head, models), models))


def scored_events(question: Question, head: Head, models: Models) -> list[ScoredEvent]:
    scored = choose_event(question, events_in(question, head, models), models)
    return exact_first(question.query, checked(question, scored, models))


def answer_from(question: Question, scored: Sequence[ScoredEvent]) -> Answer:
    query, threshold = question.query, question.settings.min_confidence
    least = min(_NO_REPORT, threshold)
    near = [each for each in scored if _is_near(question, each)]
    possible = [each for each in near if each.confidence and max(each.event.lead.match, each.confidence) >= least]
    if not possible:
        nearest = tuple(render(each, query) for each in scored[:1] if each in near)
        return Answer(nearest, remark=anchor_doubt(query) or no_report(question))
    first, sure = scored[0], scored[0].confidence >= threshold
    # Beside a sure answer stand only others as sure; beside a doubtful one, all that may be meant.
    shown = without_follow_ups([each for each in scored if each.confidence >= threshold]) if sure else possible
    others = [each for each in shown if each is not first]
    if sure and question.indefinite == 1:
        # Each answers as well as the next, so they go by date, as any list does.
        first, *others = sorted((first, *others), key=lambda it: it.event.period.first if it.event.period else date.max)
    events = tuple(render(each, query) for each in (first, *(() if query.order else others)))
    days, remark = interval(query.anchors[0], events[0].period) if query.form == "interval" else (None, "")
    remark = anchor_doubt(query) or too_few(query.order, len(scored)) or remark or doubt(question, first, events)
    answer = Answer(
        events,
        date_answers(events, first.event),
        place_answers(events, first.event, query),
        remark,
        "unsure" if remark else "sure",
        days=days,
        figure="" if days is None else interval_in_words(days, query.anchors[0].question),
        sentence=events[0].evidence[0] if query.sought == "neither" else None,
    )
    return _with_toll(answer, toll) if (toll := asked_toll(query.description.text)) else answer


def asked_toll(question: str) -> TollKind | None:
    found = [(match.end(), kind) for kind, pattern in _TOLLS.items() if (match := pattern.search(question))]
    return min(found)[1] if found else None


def _is_near(question: Question, scored: ScoredEvent) -> bool:
    """Whether an event is worth showing. An unlikely one with another name, place or time is not.

    A long question identifies its event without them, and they may belong to its background.
    """
    event, features = scored.event, scored.event.lead.features
    is_elsewhere = features.get("elsewhere", 0) > _ELSEWHERE
    if scored.confidence >= question.settings.min_confidence and (event.place or not is_elsewhere):
        return True
    if not event.lead.match:
        # Someone else's event shows why there is no answer.
        return question.unknown < 1
    is_other = features["name_missing"] or is_ruled_out(question, event) or is_elsewhere
    return not (is_other and len(question.slots) < _LONG) and question.unknown < _UNKNOWN


def _with_toll(answer: Answer, kind: TollKind) -> Answer:
    number, evidence = getattr(answer.events[0], kind), getattr(answer.events[0].basis, kind)
    if number is None:
        return replace(answer, remark=answer.remark or f"Its reports give no number of {kind}.", verdict="unsure")
    return replace(answer, count=number, figure=f"{number:,} {kind}", sentence=evidence)
