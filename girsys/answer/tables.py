"""A table of events: every one that is of the kind asked for, and lies in the place and the period."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from girsys.answer.cluster.clustering import cluster
from girsys.answer.doubts import language_doubt, no_report
from girsys.answer.extract.mentions import Extraction, mention_of
from girsys.answer.logit import Models
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, ScoredEvent
from girsys.answer.render.events import render
from girsys.answer.render.format import count_in_words
from girsys.answer.score.rows import LEAST_CONFIDENCE, score_rows
from girsys.answer.score.selection import anchor_doubt, in_time, too_few, without_follow_ups
from girsys.records.answer import Answer, DateAnswer, Event, PlaceAnswer
from girsys.records.query import Order, Where

# A mention that is less likely to match can neither make a row nor add to one.
_FAINT = 0.02
_LISTED = 10


def table_events(question: Question, extractions: Iterable[Extraction], models: Models) -> list[EventCluster]:
    """They are dated and placed with no regard to what was asked, so a narrower request only leaves rows out."""
    mentions = (mention_of(extraction, models) for extraction in extractions)
    return cluster(question.anywhere(), (it for it in mentions if it.match >= _FAINT), models)


def inside(question: Question, events: Sequence[EventCluster]) -> list[bool]:
    """Whether each lies in the place and the period. In "Peru bus crashes", Peru is where they happen."""
    places = question.conditions.places
    if not any(where.locative for where in places):
        places = tuple(replace(where, locative=_is_site(where, question.query.asked)) for where in places)
    located = replace(question, conditions=replace(question.conditions, places=places))
    allowed = located.allowed(event.place for event in events if event.place)
    anywhere = not any(where.locative for where in places)
    undated = not (question.query.description.when or question.query.order)
    return [
        (in_time(question.query, event.period, event.reports[0]) or (undated and not event.period))
        and (allowed is None or (event.place.id in allowed if event.place else anywhere))
        for event in events
    ]


def rows_of(question: Question, events: Sequence[EventCluster], models: Models) -> list[ScoredEvent]:
    """In date order."""
    scored = score_rows(question.anywhere(), events, models)
    kept = without_follow_ups([row for row in scored if row.confidence >= LEAST_CONFIDENCE])
    rows = [row for row, within in zip(kept, inside(question, [row.event for row in kept]), strict=True) if within]
    return sorted(
        rows, key=lambda row: (row.event.period.first if row.event.period else date.max, row.event.reports[0])
    )


def tabulate(question: Question, extractions: Iterable[Extraction], models: Models) -> tuple[Event, ...]:
    rows = rows_of(question, table_events(question, extractions, models), models)
    return tuple(render(row, question.query) for row in rows)


def in_order(order: Order | None, rows: Sequence[Event]) -> list[Event]:
    """Of rows in date order, those that "the first three" or "the latest" means."""
    if order is None:
        return list(rows)
    step = -1 if order.from_end else 1
    return list(rows[::step][order.position - 1 :][: order.count][::step])


def list_answer(question: Question, rows: Sequence[Event], complete: bool) -> Answer:
    """The answer to a request for a list, a count, or the first or last few."""
    query, order, found = question.query, question.query.order, len(rows)
    if not rows:
        return Answer(remark=anchor_doubt(query) or no_report(question), complete=complete)
    rows, noun = in_order(order, rows), "event"
    if query.sought == "place" and query.wanted.place:
        # "Which countries" names each once, with its first event.
        first = {row.place: row for row in reversed(rows) if row.place}
        rows, noun = [row for row in rows if row.place and first[row.place] is row] or rows, "place"
    remark = anchor_doubt(query) or too_few(order, found) or _doubt(question, rows, complete)
    counted = query.form in ("list", "count")
    best = sorted(rows, key=lambda row: -row.score)
    dates = {row.period: DateAnswer(row.period, row.score, row.reports) for row in reversed(best) if row.period}
    places = {row.place: PlaceAnswer(row.place, row.score, row.reports) for row in reversed(best) if row.place}
    return Answer(
        tuple(rows),
        tuple(sorted(dates.values(), key=lambda each: -each.score))[:_LISTED],
        tuple(sorted(places.values(), key=lambda each: -each.score))[:_LISTED],
        remark,
        "unsure" if remark else "sure",
        len(rows) if counted else None,
        figure=f"{count_in_words(len(rows), complete, noun).capitalize()} found" if counted else "",
        complete=complete,
    )


def _doubt(question: Question, rows: Sequence[Event], complete: bool) -> str:
    if not complete:
        return "More reports may fit than a search reads. Narrow it, or ask for the table (gir events)."
    if rows and sum(row.confidence for row in rows) / len(rows) < question.settings.min_confidence:
        return "Some of these events may not be of the kind asked for."
    return language_doubt(rows[:_LISTED])


def _is_site(where: Where, request: str) -> bool:
    """Not a demonym, as in "French tourists", nor a party, as in "talks with Iran"."""
    before = request.lower().partition(where.text.lower())[0].split()[-2:]
    is_name = where.place is not None and (where.text.lower() in where.place.name.lower() or where.text.isupper())
    return is_name and {"with", "from", "to", "against", "by", "for"}.isdisjoint(before)
