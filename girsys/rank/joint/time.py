"""How surely a document puts its subject in the question's period, from 0 to 1."""

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import Candidates
from girsys.rank.conditions import Conditions
from girsys.rank.terms import Matches
from girsys.records.period import Period

# What a date in the text is worth if it stands away from the subject, and if it is vague or still to come.
FAR = 0.2
VAGUE = 0.3
# How far the publication date, and a date in the text, each go towards certainty.
PUBLISHED = 0.85
MENTIONED = 0.55
# What the publication date loses when the text dates the subject elsewhere.
DISPLACED = 0.2
# Worth of a story published just after the period, and of one with no publication date.
LATE = 0.05
UNDATED = 0.1
# Worth of a story from any time that names the subject by its year, as the question does.
LABELLED = 0.7
_EXACT_DAYS = 7


def time_evidence(
    matches: Matches, conditions: Conditions, nearness: NDArray, event_dates: bool
) -> NDArray[np.float64]:
    pool = matches.pool
    evidence = np.ones(len(pool))
    if conditions.periods:
        evidence = _in_periods(pool, conditions.periods, nearness, event_dates)
    if conditions.labels and event_dates:
        owners, firsts = matches.pairs
        is_label = np.array([word in conditions.labels for word in matches.terms.words], dtype=bool)
        evidence = np.maximum(evidence, LABELLED * pool.highest(owners, is_label[firsts]))
    if conditions.barred_periods:
        evidence *= (1 - _in_periods(pool, conditions.barred_periods, nearness, event_dates)) ** 2
    return evidence


def _in_periods(
    pool: Candidates, periods: tuple[Period, ...], nearness: NDArray, event_dates: bool
) -> NDArray[np.float64]:
    heads, dates, owners = pool.forward.heads, pool.forward.dates.rows, pool.date_owners
    published = np.where(heads["first"] > 0, _overlap(heads, periods), UNDATED)
    for period in periods:
        # News of a day comes out on the next, so a short period gives its next days more of a chance.
        late = heads["first"] - period.last.toordinal()
        published = np.maximum(published, (late > 0) * max(LATE, 1 / (1 + period.days)) / (1 + np.abs(late - 1) / 3))
    if not event_dates:
        return published
    ties = (FAR + (1 - FAR) * pool.at_mentions(nearness, dates, owners, 0.5)) * ~dates["dateline"]
    issued = heads["last"][owners]
    ties *= np.where(
        (dates["last"] - dates["first"] < _EXACT_DAYS) & ((dates["first"] <= issued) | (issued == 0)), 1, VAGUE
    )
    within = _overlap(dates, periods)
    inside, outside = pool.highest(owners, within * ties), pool.highest(owners, (within == 0) * ties)
    published *= 1 - DISPLACED * np.maximum(outside - inside, 0)
    return 1 - (1 - PUBLISHED * published) * (1 - MENTIONED * inside)


def _overlap(spans: NDArray, periods: tuple[Period, ...]) -> NDArray[np.float64]:
    """The share of each row's days that lie in a period."""
    first, last = spans["first"], spans["last"]
    days = [np.minimum(last, p.last.toordinal()) - np.maximum(first, p.first.toordinal()) + 1 for p in periods]
    return np.clip(np.max(days, axis=0) / (last - first + 1), 0, 1)
