"""Reports grouped into candidate events by their day and country, and the features by which one is chosen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from girsys.annotate.distance import distances_km
from girsys.answer.dates import asked_features, days_between
from girsys.answer.options import Named, Option, log
from girsys.answer.reports import Report
from girsys.rank.conditions import Conditions
from girsys.rank.features.table import MONTH, SAME_DAYS, WEEK
from girsys.records.period import Period
from girsys.records.place import Place

# Limits on the work done: each report puts forward its few most probable dates.
_DATES, _FAINT, _UNLIKELY = 3, 0.03, 0.25
# One report names the village, and another the city nearby.
_CLOSE_KM = 50


@dataclass(eq=False)
class Candidate:
    """An event that may be the answer. `reports` has the probability that each one gives this date, best first.

    Those that are kept get `later` reports, `places`, a `match` and a `confidence`. The match is the probability
    that the event is of the kind asked for, and the confidence that it is the answer.
    """

    period: Period | None
    reports: dict[Report, float] = field(default_factory=dict)
    later: dict[Report, float] = field(default_factory=dict)
    places: list[Option[Place | None]] = field(default_factory=list)
    features: Named = field(default_factory=dict)
    probability: float = 0.0
    match: float = 0.0
    confidence: float = 0.0

    @cached_property
    def lead(self) -> Report:
        return max(self.reports, key=lambda report: report.share * self.reports[report])

    @cached_property
    def mass(self) -> float:
        return sum(report.share * probability for report, probability in self.reports.items())

    @cached_property
    def held(self) -> np.ndarray:
        """For each term, the most credit that any of its reports has."""
        return np.max([report.held for report in self.reports], axis=0)

    @cached_property
    def countries(self) -> set[str]:
        return countries_of(self.lead)

    @cached_property
    def towns(self) -> list[Place]:
        """The lead's most probable places that are finer than a country."""
        return [mention.value for mention in self.lead.places[:2] if mention.value.kind != "country"]

    def is_close_to(self, other: "Candidate") -> bool:
        return any(_are_close(a, b) for a in self.towns for b in other.towns)

    @cached_property
    def stated(self) -> bool:
        """Whether a report's text gives the date, which otherwise is only that of publication."""
        return any(date.value == self.period and date.sentence >= 0 for report in self.reports for date in report.dates)

    @property
    def is_literal(self) -> bool:
        """Whether its lead has all of the question's subject, at the place and time that were asked for."""
        missing = (self.features[name] for name in ("name_missing", "wrong_place", "unnamed_place", "wrong_time"))
        return self.features["weakest_term"] == 1 and not any(missing) and not self.is_ruled_out

    @property
    def is_ruled_out(self) -> bool:
        """Whether it lies well outside the period asked for, or no document has any word of the subject."""
        return bool(self.features.get("far_outside")) or self.features["unknown_words"] == 1

    @cached_property
    def terms(self) -> set[str]:
        """Those of the lead's best sentence, less the question's."""
        sentence = self.lead.best
        return set(filter(None, sentence.terms)).difference(sentence.terms[hit[0]] for hit in sentence.hits)

    def likeness(self, other: "Candidate") -> float:
        """The cosine of the two events' terms."""
        return len(self.terms & other.terms) / math.sqrt(len(self.terms) * len(other.terms) or 1)

    def days_to(self, period: Period | None) -> int | None:
        """From this event to that period; negative if it came earlier."""
        if not (self.period and period):
            return None
        return days_between(self.period, period) * (1 if period.first > self.period.first else -1)


def countries_of(report: Report) -> set[str]:
    """Those that the report may put the event in."""
    least = report.places[0].probability / 2 if report.places else 0
    return {country for place in report.places if place.probability >= least and (country := place.value.country)}


def compatible(countries: set[str], others: set[str]) -> bool:
    return not countries or not others or not countries.isdisjoint(others)


def group_reports(reports: Sequence[Report]) -> list[Candidate]:
    """A report with no date at all makes an undated event."""
    by_date: dict[Period | None, list[tuple[set[str], Candidate]]] = {}
    for report in reports:
        dates: dict[Period | None, float] = {}
        for date in report.dates:
            if date.value or len(report.dates) == 1:
                dates[date.value] = dates.get(date.value, 0) + date.probability
        countries = countries_of(report)
        best, *others = sorted(dates, key=lambda period: -dates[period])[:_DATES]
        for period in (best, *(other for other in others if _may_be(other, dates[other], best, report))):
            events = by_date.setdefault(period, [])
            event = next((event for others, event in events if compatible(countries, others)), None)
            if event is None:
                events.append((countries, event := Candidate(period)))
            event.reports[report] = dates[period]
    return [event for events in by_date.values() for _, event in events]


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
        and (days := event.days_to(report.published)) is not None
        and -SAME_DAYS <= days <= MONTH
        and compatible(event.countries, countries_of(report))
    }


def event_features(event: Candidate, events: Sequence[Candidate], conditions: Conditions) -> Named:
    """Its own support, and that of the events around it in time. A first report has others after it, none before."""
    around = dict.fromkeys(
        ("just_before", "weeks_before", "long_before", "just_after", "weeks_after", "long_after"), 0.0
    )
    backing, counts = 0.0, {"earlier": 0.0, "later": 0.0, "next": 0.0}
    for other in events:
        days = event.days_to(other.period)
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
    age = event.days_to(lead.published) or 0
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

    Where `several` events are wanted, one a few days later is kept, unless it speaks of an inquiry or the like.
    """
    if event.lead is better.lead or better.reports.get(event.lead, 0) >= event.reports[event.lead]:
        return True
    days = better.days_to(event.period)
    dated = (several and not event.features["aftermath"]) or (event.stated and event.reports[event.lead] > 0.5)
    if days is None or abs(days) > (SAME_DAYS if dated else MONTH) or not compatible(event.countries, better.countries):
        return False
    return not (event.towns and better.towns) or event.is_close_to(better)


def _are_close(a: Place, b: Place) -> bool:
    return a == b or a in b.within or b in a.within or bool(distances_km(a.lat, a.lon, b.lat, b.lon) < _CLOSE_KM)
