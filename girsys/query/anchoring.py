"""From the date of an anchor's event to the period that the question means."""

from collections.abc import Iterable
from datetime import date

from girsys.records.period import Period
from girsys.records.query import Anchor

_FIRST, _LAST = date.min.toordinal(), date.max.toordinal()


def anchored_period(anchors: Iterable[Anchor], slack: int = 1) -> Period | None:
    """The days that every resolved anchor allows; None if there are none, or no such anchor.

    A count of days is loosened by `slack`, since time zones and next-day reports put either event a day out.
    """
    spans = [_span(anchor, anchor.event, slack) for anchor in anchors if anchor.event and anchor.timing != "any"]
    first, last = max([_FIRST, *(span[0] for span in spans)]), min([_LAST, *(span[1] for span in spans)])
    if not spans or first > last:
        return None
    if first == last:
        return Period.of_day(date.fromordinal(first))
    return Period.between(
        *(Period.of_day(date.fromordinal(day)) if _FIRST < day < _LAST else None for day in (first, last))
    )


def _span(anchor: Anchor, event: Period, slack: int) -> tuple[int, int]:
    first, last = event.first.toordinal(), event.last.toordinal()
    if anchor.unit:
        start, end = _unit(first, anchor.unit)[0], _unit(last, anchor.unit)[1]
        beside = {"after": end + 1, "before": start - 1}.get(anchor.timing)
        return (start, end) if beside is None else _unit(beside, anchor.unit)
    if anchor.days is None:
        # An event that is known only by its month may be followed within that month.
        after, before = first + (first == last), last - (first == last)
        return {"after": (after, _LAST), "before": (_FIRST, before)}.get(anchor.timing, (first - slack, last + slack))
    least, most = anchor.days
    if anchor.timing == "during":
        return first - most - slack, last + most + slack
    least, most = max(least - slack, 0), most + slack
    return (first + least, last + most) if anchor.timing == "after" else (first - most, last - least)


def _unit(ordinal: int, unit: str) -> tuple[int, int]:
    day = date.fromordinal(min(max(ordinal, _FIRST), _LAST))
    if unit == "week":
        return ordinal - day.weekday(), ordinal - day.weekday() + 6
    period = Period.parse(day.isoformat()[: 7 if unit == "month" else 4])
    return period.first.toordinal(), period.last.toordinal()
