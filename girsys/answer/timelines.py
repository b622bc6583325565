"""A timeline: the days of a story that its reports dwell on, each told by one sentence.

Days are chosen by how often the reports name them, as by Ghalandari and Ifrim (2020).
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from girsys.answer.extract.cover import Cover
from girsys.answer.logit import Features, Models, log, log_odds
from girsys.answer.question import Question
from girsys.answer.summaries import Telling, summary_options
from girsys.rank.candidates import Candidates
from girsys.records.answer import Day
from girsys.records.period import Period
from girsys.records.query import Query

# Limits on the work done: the sentences weighed for a day, and the reports listed.
_SENTENCES, _REPORTS = 24, 20
# Two sentences whose terms have this cosine say the same thing.
_REPEATS = 0.6
# A day that is taken lowers the odds of those beside it by up to this share, lest one week fill the timeline.
_CROWDING = 0.25
# Where no day has this many reports, the one with most is not yet a main one.
_FEW = 4
# A report of less weight is too doubtful to open the story.
_OPENS = 0.06
_ASKING = re.compile(r"\b(?:timeline|chronology)(?: (?:of|for|on)\b|:|\W*$)", re.IGNORECASE)
_NOTE = np.dtype(
    [("day", "i4"), ("document", "i4"), ("sentence", "i4"), ("age", "i4"), ("stated", "?"), ("weight", "f8")]
)


@dataclass(frozen=True, slots=True, eq=False)
class Story:
    """`notes` has a row for each sentence that names a day, and for each report's opening on its own day."""

    question: Question
    reports: Candidates
    notes: NDArray

    @classmethod
    def of(cls, question: Question, reports: Candidates, relevance: NDArray[np.float64]) -> "Story":
        forward, cover = reports.forward, Cover(question, reports)
        dates, owners, heads = forward.dates.rows, reports.date_owners, forward.heads
        named = (dates["first"] == dates["last"]) & ~dates["dateline"] & (dates["sentence"] >= 0)
        dated = np.flatnonzero(
            (heads["first"] == heads["last"]) & (heads["first"] > 0) & (forward.sentences.counts > 0)
        )
        notes = np.zeros(np.count_nonzero(named) + len(dated), _NOTE)
        notes["day"] = np.append(dates["first"][named], heads["first"][dated])
        notes["document"] = np.append(owners[named], dated)
        notes["sentence"][: np.count_nonzero(named)] = dates["sentence"][named]
        notes["stated"][: np.count_nonzero(named)] = True
        published = heads["first"][notes["document"]]
        notes["age"] = np.where(published > 0, published - notes["day"], 0)
        rows = forward.sentences.bounds[notes["document"]] + notes["sentence"]
        notes["weight"] = relevance[notes["document"]] * (1 + reports.spread(cover.by_sentence)[rows]) / 2
        return cls(question, reports, notes[_wanted(question, notes["day"])])

    def day_options(self, length: int) -> dict[int, Features]:
        """By the day's ordinal. Each count is measured against the story's other days, to mean the same in any story.

        `room` is the same for all. Without it, a fit would learn how long timelines are, and not which days they take.
        """
        notes = self.notes
        days, which = np.unique(notes["day"], return_inverse=True)
        stated, age = notes["stated"], notes["age"]
        # A report counts once for a day, however often it names it.
        once = np.zeros(len(notes), bool)
        once[np.unique(notes[["day", "document", "stated"]], return_index=True)[1]] = True
        kinds = {"named": stated & once, "recalled": stated & once & (age > 1), "published": ~stated}
        counts = {name: np.bincount(which, notes["weight"] * kind, len(days)) for name, kind in kinds.items()}
        columns = {name: np.log1p(count) / np.log1p(count.max(initial=_FEW)) for name, count in counts.items()}
        columns |= _among_days(days, counts["named"], counts["published"])
        best = np.zeros(len(days))
        np.maximum.at(best, which, notes["weight"])
        columns["best_report"] = np.array(list(map(log, best)))
        columns = {name: column - column.mean() for name, column in columns.items() if len(column)}
        shared = {"bias": 1.0, "room": 3 * log_odds(min(length / (len(days) + 1), 0.99))}
        return {
            day: shared | {name: float(column[i]) for name, column in columns.items()}
            for i, day in enumerate(days.tolist())
        }

    def tellings(self, day: int) -> list[Telling]:
        """The sentences that may tell of a day: those that name it, and the openings of that day's reports."""
        own = self.notes[self.notes["day"] == day]
        own = own[np.argsort(-own["weight"] * np.where(own["age"] < 0, 0.25, 1), kind="stable")]
        best = dict.fromkeys(own[["document", "sentence"]].tolist())
        return summary_options(
            self.question, self.reports, list(best)[:_SENTENCES], Period.of_day(date.fromordinal(day))
        )


def asks_timeline(query: Query) -> bool:
    return bool(_ASKING.search(query.description.text))


def main_days(story: Story, length: int, models: Models) -> tuple[Day, ...]:
    """In date order. A day whose every sentence repeats a more important day's is passed over."""
    options = story.day_options(length)
    chosen: list[Day] = []
    told: list[frozenset[str]] = []
    odds = {day: 1 / (1 - min(models.judge("main_day", features), 0.999)) - 1 for day, features in options.items()}
    reach = _reach(story, length)
    if length > 2 and (opening := _opening(story, odds)):
        odds[opening] = math.inf
    while odds and len(chosen) < length:
        day = max(odds, key=odds.__getitem__)
        del odds[day]
        tellings = story.tellings(day)
        found = zip(tellings, models.choose("summary", [each.features for each in tellings]), strict=True)
        # A sentence that names several days comes last, since another day may need it.
        ranked = [telling for telling, _ in sorted(found, key=lambda pair: (pair[0].features["other_days"], -pair[1]))]
        if best := next((each for each in ranked if not _repeats(each.terms, told)), None):
            reports = dict.fromkeys(each.evidence.document for each in (best, *ranked))
            chosen.append(Day(Period.of_day(date.fromordinal(day)), best.evidence, tuple(reports)[:_REPORTS]))
            told.append(best.terms)
            odds = {other: it * (1 - _CROWDING * math.exp(-abs(other - day) / reach)) for other, it in odds.items()}
    return tuple(sorted(chosen, key=lambda day: day.period.first))


def _opening(story: Story, odds: Mapping[int, float]) -> int | None:
    """The day of the first report, or the day before if that is likelier. A story is not told without it."""
    published = story.notes["day"][~story.notes["stated"] & (story.notes["weight"] >= _OPENS)]
    first = int(published.min()) if len(published) else 0
    return max((day for day in (first, first - 1) if day in odds), key=odds.__getitem__, default=None)


def _among_days(days: NDArray, named: NDArray, published: NDArray) -> dict[str, NDArray]:
    """How each day stands out from the week around it, and how little of the story was reported before it."""

    def between(counts: NDArray, first: int, last: int) -> NDArray:
        sums = np.append(0, np.cumsum(counts))
        return sums[days.searchsorted(days + last, "right")] - sums[days.searchsorted(days + first)]

    before = (np.cumsum(published) - published) / (published.sum() or 1)
    is_reported = between(published, 0, 1) > 0
    return {
        "peak": named / (1 + between(named, -3, 3)),
        "surge": between(published, 0, 1) / (1 + between(published, -4, 1)),
        "early": np.exp(-20 * before) * is_reported,
        "unreported": 1.0 * ~is_reported,
    }


def _reach(story: Story, length: int) -> float:
    """The days between a timeline's entries, if they were spread evenly over the middle half of the story's reports."""
    days, weights = story.notes["day"], story.notes["weight"]
    if not len(days):
        return 1.0
    return max(float(np.ptp(np.percentile(days, (25, 75), weights=weights, method="inverted_cdf"))) / length, 0.01)


def _wanted(question: Question, days: NDArray) -> NDArray[np.bool_]:
    """The days in the period asked for, and not after the last report."""
    conditions, covered = question.conditions, question.store.period

    def within(periods: Iterable[Period]) -> NDArray[np.bool_]:
        found = np.zeros(len(days), bool)
        for period in periods:
            found |= (days >= period.first.toordinal()) & (days <= period.last.toordinal())
        return found

    asked = within(conditions.periods) if conditions.periods and not conditions.labels else days > 0
    return asked & ~within(conditions.barred_periods) & (days <= (covered.last if covered else date.max).toordinal())


def _repeats(terms: frozenset[str], told: Iterable[frozenset[str]]) -> bool:
    return any(len(terms & other) ** 2 >= _REPEATS**2 * len(terms) * len(other) for other in told)
