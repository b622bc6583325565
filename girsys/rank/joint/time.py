"""How surely a document puts its subject in the question's period."""

import numpy as np
from numpy.typing import NDArray

from girsys.rank.conditions import Conditions
from girsys.rank.pool import Pool
from girsys.records.period import Period

FAR = 0.5
MENTION = 0.8
COARSE = 0.5
DISPLACED = 0.4
LATE = 0.3
UNDATED = 0.3


def time_evidence(pool: Pool, conditions: Conditions, nearness: NDArray, event_dates: bool) -> NDArray[np.float64]:
    evidence = np.ones(len(pool))
    if conditions.periods:
        evidence = _in_periods(pool, conditions.periods, nearness, event_dates)
    if conditions.barred_periods:
        evidence *= 1 - _in_periods(pool, conditions.barred_periods, nearness, event_dates)
    return evidence


def _in_periods(pool: Pool, periods: tuple[Period, ...], nearness: NDArray, event_dates: bool) -> NDArray[np.float64]:
    heads, dates, owners = pool.facts.heads, pool.facts.dates.rows, pool.date_owners
    published = np.where(heads["first"] > 0, _overlap(heads, periods), UNDATED)
    for period in periods:
        late = (heads["first"] - period.last.toordinal()) / min(max(period.days / 10, 3), 30)
        published = np.maximum(published, (late > 0) * LATE / (1 + np.abs(late)))
    if not event_dates:
        return published
    near = pool.at_mentions(nearness, dates, owners, 0.5) * ~dates["dateline"]
    within = _overlap(dates, periods)
    exact = np.where((dates["last"] - dates["first"] < 7) & (dates["first"] <= heads["last"][owners]), 1, COARSE)
    inside = pool.highest(owners, within * exact * (FAR + (1 - FAR) * near) * ~dates["dateline"])
    outside = pool.highest(owners, (within == 0) * exact * near)
    published = published * (1 - DISPLACED * np.maximum(outside - inside, 0))
    return 1 - (1 - 0.9 * published) * (1 - MENTION * inside)


def _overlap(spans: NDArray, periods: tuple[Period, ...]) -> NDArray[np.float64]:
    """The share of each row's days that lie in a period."""
    first, last = spans["first"], spans["last"]
    days = [np.minimum(last, p.last.toordinal()) - np.maximum(first, p.first.toordinal()) + 1 for p in periods]
    return np.clip(np.max(days, axis=0) / (last - first + 1), 0, 1)
