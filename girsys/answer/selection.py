"""Choosing among the events that fit a question: by order, all of them, their count, or the interval to another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import accumulate

from girsys.query.anchoring import anchored_period
from girsys.rank.conditions import needs_all
from girsys.records.answer import Event
from girsys.records.period import Period
from girsys.records.query import Anchor, Order, Query


@dataclass(frozen=True, slots=True)
class Selection:
    """`events` are in the order to show. `days` run from the anchor to the event, and `remark` is any doubt."""

    events: tuple[Event, ...]
    count: int | None = None
    days: int | None = None
    remark: str = ""


def select(query: Query, events: Sequence[Event]) -> Selection:
    """`events` come best first."""
    doubt = next(filter(None, map(_doubt, query.anchors)), "")
    if not events:
        return Selection((), remark=doubt)
    events = _exact_first(query, events) if not needs_all(query) else events
    chosen = Selection(tuple(events))
    fitting = _distinct(_likely(events))
    if query.order and query.order.count == 1:
        chosen = Selection((events[0],), remark=_too_few(query.order, len(events)))
    elif query.order and fitting:
        picked = (fitting[::-1] if query.order.from_end else fitting)[: query.order.count]
        chosen = Selection(tuple(it for it in fitting if it in picked), remark=_too_few(query.order, len(fitting)))
    elif query.form in ("list", "count") and fitting:
        chosen = Selection(tuple(fitting))
    if query.form in ("list", "count"):
        chosen = replace(chosen, count=len(chosen.events))
    elif query.form == "interval" and query.anchors:
        chosen = _with_interval(chosen, query.anchors[0])
    return replace(chosen, remark=doubt or chosen.remark)


def in_time(query: Query, period: Period | None, report: str) -> bool:
    """Whether it is in the period asked for, and not after the day of asking. An anchor is not its own answer."""
    periods = [when.period for when in query.description.when if not when.excluded]
    latest = query.now if query.now and query.order and query.order.from_end else date.max
    return bool(
        period
        and period.first <= latest
        and (not periods or any(_overlaps(period, asked) for asked in periods))
        and not any(report in anchor.reports for anchor in query.anchors if anchor.timing != "any")
    )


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


def _likely(events: Sequence[Event]) -> Sequence[Event]:
    """As many of the best as give a list its highest expected F1."""
    found = list(accumulate(event.confidence for event in events))
    return events[: max(range(1, len(events) + 1), key=lambda count: found[count - 1] / (count + found[-1]))]


def _exact_first(query: Query, events: Sequence[Event]) -> Sequence[Event]:
    """An anchor's period has a day's slack. A good event that needs none goes first."""
    exact, good = anchored_period(query.anchors, slack=0), events[0].confidence / 2
    if exact is None:
        return events
    return sorted(events, key=lambda it: not (it.period and it.confidence >= good and _overlaps(it.period, exact)))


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


def _too_few(order: Order, count: int) -> str:
    found = "only one such event was" if count == 1 else f"only {count} such events were"
    return f'The question asks for "{order.text}", but {found} found.' * (count < order.position + order.count - 1)


def _with_interval(chosen: Selection, anchor: Anchor) -> Selection:
    start, end = anchor.event, chosen.events[0].period
    if start is None or end is None:
        return chosen
    if start.days > 1 or end.days > 1:
        return replace(
            chosen, remark=f"The interval cannot be counted in days: the dates are {start.value} and {end.value}."
        )
    return replace(chosen, days=(end.first - start.first).days)
