"""How surely a document puts its subject in the question's period, and how it stands to the day of asking."""

from datetime import date

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import Candidates
from girsys.rank.conditions import Conditions
from girsys.rank.features.table import SAME_DAYS, WEEK, Columns
from girsys.rank.terms import Matches
from girsys.records.period import Period


def time_features(matches: Matches, conditions: Conditions, nearness: NDArray, event_dates: bool) -> Columns:
    candidates, columns = matches.candidates, {}
    if conditions.periods:
        columns = _in_periods(candidates, conditions.periods, nearness, event_dates)
        if conditions.labels and event_dates:
            labelled = matches.followed[:, matches.terms.among(conditions.labels)].max(axis=1, initial=0)
            columns |= {name: np.maximum(columns[name], labelled) for name in ("time_around", "time_inside")}
    if conditions.barred_periods:
        barred = _in_periods(candidates, conditions.barred_periods, nearness, event_dates)
        columns["time_allowed"] = 1 - barred["time_inside"]
    return columns


def fresh_features(candidates: Candidates, nearness: NDArray) -> Columns:
    """A first report dates its subject to the day of publication, or just before."""
    dates, owners = candidates.forward.dates.rows, candidates.date_owners
    age = candidates.forward.heads["first"][owners] - dates["first"]
    fresh = (age >= 0) & (age <= SAME_DAYS) & (dates["first"] == dates["last"]) & ~dates["dateline"]
    return {"fresh": candidates.highest(owners, fresh * candidates.at_mentions(nearness, dates, owners, 0.5))}


def asking_features(candidates: Candidates, day: date) -> Columns:
    """Someone who gives the day of asking mostly means that week's news."""
    published = candidates.forward.heads["first"]
    age = day.toordinal() - published
    return {"recent": (age >= 0) / (1 + (age / WEEK) ** 2)}


def _in_periods(candidates: Candidates, periods: tuple[Period, ...], nearness: NDArray, event_dates: bool) -> Columns:
    heads, dates, owners = candidates.forward.heads, candidates.forward.dates.rows, candidates.date_owners
    # A document with no date gets half the credit, as it may be from any time.
    published = np.where(heads["first"] > 0, _overlap(heads, periods), 0.5)
    # News of a day comes out on the next ones, so the credit halves with each day after the period.
    late = np.array([heads["first"] - period.last.toordinal() for period in periods])
    around = np.maximum(published, np.where(late > 0, 0.5 ** np.clip(late - 1, 0, 30), 0).max(axis=0))
    if not event_dates:
        return {"time_around": around, "time_inside": published, "time_published": published}
    attachment = candidates.at_mentions(nearness, dates, owners, 0.5) * ~dates["dateline"]
    issued, within = heads["last"][owners], _overlap(dates, periods)
    exact = (dates["last"] - dates["first"] < WEEK) & ((dates["first"] <= issued) | (issued == 0))
    stated = candidates.highest(owners, within * attachment * exact)
    return {
        "time_around": np.maximum(around, candidates.highest(owners, within * attachment)),
        "time_inside": np.maximum(published, stated),
        "time_published": published,
    }


def _overlap(spans: NDArray, periods: tuple[Period, ...]) -> NDArray[np.float64]:
    """The share of each row's days that lie in a period."""
    first, last = spans["first"], spans["last"]
    days = [np.minimum(last, p.last.toordinal()) - np.maximum(first, p.first.toordinal()) + 1 for p in periods]
    return np.clip(np.max(days, axis=0) / (last - first + 1), 0, 1)
