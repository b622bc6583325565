"""Which events lie in the place and the period that a question states, and what is counted from them."""

from collections.abc import Sequence
from datetime import date

from girsys.answer.cluster.days import probability_of
from girsys.answer.extract.dates import days_between
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, ScoredEvent
from girsys.query.anchoring import anchored_period
from girsys.records.period import Period
from girsys.records.place import Place
from girsys.records.query import Anchor, Order, Query

_UNDATED = 1 / 3


def in_time(query: Query, period: Period | None, report: str) -> bool:
    """Whether it is in the period asked for, and not after the day of asking. An anchor is not its own answer."""
    periods = [when.period for when in query.description.when if not when.excluded]
    barred = [when.period for when in query.description.when if when.excluded]
    latest = query.now if query.now and query.order and query.order.from_end else date.max
    return bool(
        period
        and period.first <= latest
        and (not periods or any(not days_between(period, asked) for asked in periods))
        and not any(other.contains(period) for other in barred)
        and not any(report in anchor.reports for anchor in query.anchors if anchor.timing != "any")
    )


def timely(question: Question, events: Sequence[EventCluster]) -> list[EventCluster]:
    """Where an order or an anchor counts on dates, the events in the period, if there are any."""
    query = question.query
    if not (query.order or query.anchors):
        return list(events)
    return [event for event in events if in_time(query, event.period, event.reports[0])] or list(events)


def exact_first(query: Query, scored: Sequence[ScoredEvent]) -> list[ScoredEvent]:
    """An anchor's period has a day's slack. A good event that needs none goes first."""
    exact = anchored_period(query.anchors, slack=0)
    if exact is None or query.order or not scored:
        return list(scored)
    good = scored[0].confidence / 2

    def is_exact(each: ScoredEvent) -> bool:
        return bool(each.event.period and each.confidence >= good and not days_between(each.event.period, exact))

    return sorted(scored, key=lambda each: not is_exact(each))


def without_follow_ups(scored: Sequence[ScoredEvent]) -> list[ScoredEvent]:
    """A report that may well give no date, from the place of an earlier event, recalls that one and is no second.

    So does one of a named subject that gives another's day, and no place.
    """
    placed = {each.event.period for each in scored if each.event.place}
    earliest: dict[Place, date] = {}
    for each in scored:
        if (period := each.event.period) and (place := each.event.place):
            earliest[place] = min(earliest.get(place, date.max), period.first)

    def follows(event: EventCluster) -> bool:
        if not event.place:
            return event.period in placed and event.lead.features["named"] > 0
        is_later = event.period is not None and earliest.get(event.place, date.max) < event.period.first
        return is_later and probability_of(event.lead, None) > _UNDATED

    return [each for each in scored if not follows(each.event)]


def anchor_doubt(query: Query) -> str:
    for anchor in query.anchors:
        if anchor.event is None:
            return f'No date was found for "{anchor.question}", so the answer does not depend on it.'
        if not anchor.sure:
            return f'It is unsure when "{anchor.question}" was; this counts from {anchor.event.value}.'
    return ""


def too_few(order: Order | None, count: int) -> str:
    if order is None or count >= order.position + order.count - 1:
        return ""
    found = "only one such event was" if count == 1 else f"only {count} such events were"
    return f'The question asks for "{order.text}", but {found} found.'


def interval(anchor: Anchor, end: Period | None) -> tuple[int | None, str]:
    """The days from the anchor to the event, or the reason why they cannot be counted."""
    start = anchor.event
    if start is None or end is None:
        return None, ""
    if start.days > 1 or end.days > 1:
        return None, f"The interval cannot be counted in days: the dates are {start.value} and {end.value}."
    return (end.first - start.first).days, ""
