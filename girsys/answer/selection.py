"""Choosing among the events that fit a question: by order, all of them, their count, or the interval to another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from girsys.query.anchoring import anchored_period
from girsys.records.answer import Event
from girsys.records.period import Period
from girsys.records.query import Anchor, Order, Query

# An event is taken to fit if its confidence is this share of the best one's.
FITTING = 0.5


@dataclass(frozen=True, slots=True)
class Selection:
    """`events` are in the order to show. `days` run from the anchor to the event, and `remark` is any doubt."""

    events: tuple[Event, ...]
    count: int | None = None
    days: int | None = None
    remark: str = ""


def needs_all(query: Query) -> bool:
    """Whether the answer depends on every matching event, and not only on the best."""
    return query.form in ("list", "count") or query.order is not None


def select(query: Query, events: Sequence[Event], threshold: float) -> Selection:
    """`events` come best first. One whose confidence reaches `threshold` always fits."""
    doubt = next(filter(None, map(_doubt, query.anchors)), "")
    if query.anchors or needs_all(query):
        events = _in_time(query, events) or events
    if not events:
        return Selection((), remark=doubt)
    chosen = Selection(tuple(events))
    fitting = _distinct(
        [event for event in events if event.confidence >= min(threshold, FITTING * events[0].confidence)]
    )
    if query.order and fitting:
        chosen = _by_order(query.order, fitting, events)
    elif query.form in ("list", "count") and fitting:
        chosen = Selection(tuple(fitting))
    if query.form in ("list", "count"):
        chosen = replace(chosen, count=len(chosen.events))
    elif query.form == "interval" and query.anchors:
        chosen = _with_interval(chosen, query.anchors[0])
    return replace(chosen, remark=doubt or chosen.remark)


def in_figures(query: Query, count: int | None, days: int | None) -> str:
    """The count or the interval in words; "" if there is neither."""
    if days is not None and query.anchors:
        gap = f"{abs(days):,} day{'s' * (abs(days) != 1)} {'after' if days > 0 else 'before'}"
        return f"{gap if days else 'On the same day as'} {query.anchors[0].question}"
    return "" if count is None else f"{count} event{'s' * (count != 1)} found"


def _doubt(anchor: Anchor) -> str:
    if anchor.event is None:
        return f'No date was found for "{anchor.question}", so the answer does not depend on it.'
    return "" if anchor.sure else f'It is unsure when "{anchor.question}" was; this counts from {anchor.event.value}.'


def _in_time(query: Query, events: Sequence[Event]) -> list[Event]:
    """Those in the period asked for, and not after the day of asking. An anchor is not its own answer."""
    periods = [when.period for when in query.description.when if not when.excluded]
    own = {report for anchor in query.anchors if anchor.timing != "any" for report in anchor.reports}
    latest = query.now if query.now and query.order and query.order.from_end else date.max
    kept = [
        event
        for event in events
        if event.period
        and event.period.first <= latest
        and (not periods or any(_overlaps(event.period, period) for period in periods))
        and not (event.reports and event.reports[0] in own)
    ]
    exact = anchored_period(query.anchors, slack=0)
    if exact is None or not kept:
        return kept
    good = FITTING * kept[0].confidence
    return sorted(kept, key=lambda it: not (it.period and it.confidence >= good and _overlaps(it.period, exact)))


def _overlaps(a: Period, b: Period) -> bool:
    return a.first <= b.last and b.first <= a.last


def _distinct(events: Sequence[Event]) -> list[Event]:
    """The dated events in date order, less those that only repeat a better one more vaguely."""
    kept: list[Event] = []
    for event in sorted(events, key=lambda event: event.period.days if event.period else 0):
        if event.period and not any(_repeats(event, other) for other in kept):
            kept.append(event)
    return sorted(kept, key=lambda event: event.period.first if event.period else date.min)


def _repeats(event: Event, other: Event) -> bool:
    a, b = event.place, other.place
    same_place = a is None or b is None or a == b or a in b.within or b in a.within
    return same_place and bool(event.period and other.period and event.period.contains(other.period))


def _by_order(order: Order, fitting: list[Event], events: Sequence[Event]) -> Selection:
    ordered = fitting[::-1] if order.from_end else fitting
    picked = ordered[order.position - 1 :][: order.count]
    if len(picked) < order.count:
        found = "only one such event was" if len(fitting) == 1 else f"only {len(fitting)} such events were"
        return Selection(
            tuple(picked or ordered[-1:]), remark=f'The question asks for "{order.text}", but {found} found.'
        )
    return Selection(tuple(event for event in fitting if event in picked))


def _with_interval(chosen: Selection, anchor: Anchor) -> Selection:
    start, end = anchor.event, chosen.events[0].period
    if start is None or end is None:
        return chosen
    if start.days > 1 or end.days > 1:
        return replace(
            chosen, remark=f"The interval cannot be counted in days: the dates are {start.value} and {end.value}."
        )
    return replace(chosen, days=(end.first - start.first).days)
