"""Reports grouped into candidate events by their day and country, and the features by which one is chosen."""

import math
from collections.abc import Sequence
from typing import Final

from girsys.annotate.distance import distances_km
from girsys.answer.dates import asked_features
from girsys.answer.options import Named, Option, log
from girsys.answer.reports import Report
from girsys.rank.conditions import Conditions
from girsys.rank.features.table import MONTH, SAME_DAYS, WEEK
from girsys.records.period import Period
from girsys.records.place import Place

# Limits on the work done: each report puts forward its few most probable dates.
_DATES, _FAINT, _UNLIKELY = 3, 0.03, 0.25
# One report names the village, and another the city nearby.
_CLOSE_KM: Final = 50


class Candidate:
    """An event that may be the answer. `reports` has the probability that each one gives this date, best first.

    Those that are kept get `later` reports, `places`, a `match` and a `confidence`. The match is the probability
    that the event is of the kind asked for, and the confidence that it is the answer.
    """

    def __init__(self, period: Period | None, reports: dict[Report, float]):
        self.period, self.reports = period, reports
        self.lead = max(reports, key=lambda report: report.share * reports[report])
        self.mass = sum([report.share * probability for report, probability in reports.items()])
        self.countries = self.lead.countries
        # The lead's most probable places that are finer than a country.
        self.towns = [it.value for it in self.lead.places[:2] if it.value.kind != "country" and not it.value.locality]
        self.days = _days(period)
        self.later: dict[Report, float] = {}
        self.places: list[Option[Place | None]] = []
        self.features: Named = {}
        self.probability = self.match = self.confidence = 0.0

    @property
    def held(self) -> list[float]:
        """For each term, the most credit that any of its reports has."""
        return [max(credits) for credits in zip(*[report.held for report in self.reports], strict=True)]

    def is_close_to(self, other: "Candidate") -> bool:
        return any(_are_close(a, b) for a in self.towns for b in other.towns)

    @property
    def stated(self) -> bool:
        """Whether a report's text gives the date, which otherwise is only that of publication."""
        return any(date.value == self.period and date.sentence >= 0 for report in self.reports for date in report.dates)

    @property
    def is_literal(self) -> bool:
        """Whether its lead has all of the question's subject, at the place and time that were asked for."""
        missing = (self.features[name] for name in ("name_missing", "wrong_place", "unnamed_place", "wrong_time"))
        return self.features["weakest_term"] == 1 and not any(missing)

    @property
    def is_ruled_out(self) -> bool:
        """Whether it lies well outside the period asked for, or no document has any word of the subject."""
        return bool(self.features.get("far_outside")) or self.features["unknown_words"] == 1

    def likeness(self, other: "Candidate") -> float:
        """The cosine of the terms of the two leads' best sentences, less the question's."""
        own, others = self.lead.best.other_terms, other.lead.best.other_terms
        return len(own & others) / math.sqrt(len(own) * len(others) or 1)

    def days_to(self, other: "Candidate") -> int | None:
        """Negative if the other came earlier."""
        return _days_from(self.days, other.days)

    def age_in(self, report: Report) -> int | None:
        """The days from this event to the report's publication."""
        return _days_from(self.days, _days(report.published))


def _days(period: Period | None) -> tuple[int, int]:
    """The ordinals of its first and last day, which are quicker to compare than dates; 0 for no period."""
    return (period.first.toordinal(), period.last.toordinal()) if period else (0, 0)


def _days_from(start: tuple[int, int], end: tuple[int, int]) -> int | None:
    return max(end[0] - start[1], 0) + min(end[1] - start[0], 0) if start[0] and end[0] else None


def compatible(countries: set[str], others: set[str]) -> bool:
    return not countries or not others or not countries.isdisjoint(others)


def group_reports(reports: Sequence[Report]) -> list[Candidate]:
    """A report with no date at all makes an undated event."""
    by_date: dict[Period | None, list[tuple[set[str], dict[Report, float]]]] = {}
    for report in reports:
        dates: dict[Period | None, float] = {}
        for date in report.dates:
            if date.value or len(report.dates) == 1:
                dates[date.value] = dates.get(date.value, 0) + date.probability
        best, *others = sorted(dates, key=lambda period: -dates[period])[:_DATES]
        for period in [best] + [other for other in others if _may_be(other, dates[other], best, report)]:
            groups = by_date.setdefault(period, [])
            group = next((group for countries, group in groups if compatible(report.countries, countries)), {})
            if not group:
                groups.append((report.countries, group))
            group[report] = dates[period]
    return [Candidate(period, group) for period, groups in by_date.items() for _, group in groups]


def _may_be(period: Period | None, probability: float, best: Period | None, report: Report) -> bool:
    """The day of publication is no answer where the report most likely says "in July", though a day is preferred."""
    if period is None or period != report.published:
        return probability >= _FAINT
    return probability >= _UNLIKELY and not (best and best.days > 1 and not best.contains(period))


def later_reports(event: Candidate, reports: Sequence[Report]) -> dict[Report, float]:
    """Follow-ups: stories from the same country in the next month, each weighted by how it ranks beside the lead."""
    return {
        report: min(report.share / event.lead.share, 1) ** 0.5
        for report in reports
        if report not in event.reports
        and (days := event.age_in(report)) is not None
        and -SAME_DAYS <= days <= MONTH
        and compatible(event.countries, report.countries)
    }


def event_features(event: Candidate, events: Sequence[Candidate], conditions: Conditions) -> Named:
    """Its own support, and that of the events around it in time. A first report has others after it, none before."""
    around = dict.fromkeys(
        ("just_before", "weeks_before", "long_before", "just_after", "weeks_after", "long_after"), 0.0
    )
    backing, counts = 0.0, {"earlier": 0.0, "later": 0.0, "next": 0.0}
    for other in events:
        days = event.days_to(other)
        if other is event or days is None or not compatible(event.countries, other.countries):
            continue
        if not days:
            backing += other.mass
        elif other.lead is not event.lead:
            span = "just" if abs(days) <= SAME_DAYS else "weeks" if abs(days) <= MONTH else "long"
            around[f"{span}_{'after' if days > 0 else 'before'}"] += other.mass
            # A first report often lacks the name that the event later gets, so weak reports count here too.
            weight = min(other.mass / event.mass, 1) ** 0.25 * other.reports[other.lead]
            counts["earlier" if days < 0 else "later"] += weight
            counts["next"] += weight * (0 < days <= MONTH)
    period, lead = event.period, event.lead
    age = event.age_in(lead) or 0
    return {
        **{f"{name}_count": math.log1p(count) for name, count in counts.items()},
        "earliest": math.exp(-counts["earlier"]),
        "foretold": float(age < 0),
        "recalled": math.log1p(max(age, 0)) / math.log(365),
        "mass": log(event.mass),
        "lead_share": log(lead.share),
        "date_probability": event.reports[lead],
        "reports": math.log(sum(event.reports.values()) + 1),
        "good_reports": math.log(sum(p * min(r.share / lead.share, 1) ** 0.5 for r, p in event.reports.items()) + 1),
        "own_day": max((p for r, p in event.reports.items() if r.published == period), default=0),
        "stated": float(event.stated),
        "vague": float(period is None or period.days > 1),
        "very_vague": float(period is None or period.days > WEEK),
        "backing": math.sqrt(backing),
        **{name: math.sqrt(mass) for name, mass in around.items()},
        **{f"{name}_share": mass / (mass + event.mass) for name, mass in around.items() if mass},
        **(asked_features(period, conditions) if period else {}),
    }


def repeats(event: Candidate, better: Candidate, several: bool) -> bool:
    """Whether it is the better event again: under another date of the same report, or in a follow-up.

    Where `several` events are wanted, one a few days later is kept, unless it speaks of an inquiry or the like, or of
    "the" thing as already known, at the same town.
    """
    if event.lead is better.lead or better.reports.get(event.lead, 0) >= event.reports[event.lead]:
        return True
    days = better.days_to(event)
    if days is None or abs(days) > MONTH or not compatible(event.countries, better.countries):
        return False
    close, features = event.is_close_to(better), event.features
    looks_back = features["aftermath"] > 0 or (close and days > 0 and features["definite"] == 1)
    dated = (several and not looks_back) or (event.stated and event.reports[event.lead] > 0.5)
    return (abs(days) <= SAME_DAYS or not dated) and (close or not (event.towns and better.towns))


def _are_close(a: Place, b: Place) -> bool:
    return a == b or a in b.within or b in a.within or bool(distances_km(a.lat, a.lon, b.lat, b.lon) < _CLOSE_KM)
