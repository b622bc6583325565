"""The steps from a ranking to events with their confidence. Each goes by its own table of weights."""

import re
from functools import cached_property
from heapq import nlargest

import numpy as np

from girsys.answer.confidence import Evidencing, rivalry, standing
from girsys.answer.dates import date_options
from girsys.answer.events import Candidate, event_features, group_reports, later_reports, repeats
from girsys.answer.options import Named, Option, choose, crossed, judge, log_odds
from girsys.answer.order import order_confidence_features, order_options
from girsys.answer.places import mention_options, place_options
from girsys.answer.reports import Report, reports_of
from girsys.answer.rereading import reread
from girsys.answer.selection import in_time
from girsys.rank.conditions import Conditions, needs_all
from girsys.rank.geography import meets_any
from girsys.rank.scoring import Scoring
from girsys.rank.weights import Weights
from girsys.records.place import Place

# Limits on the work done: documents read, events weighed and events kept, for one answer and for all.
_REPORTS, _OPTIONS, _EVENTS = {"fast": (8, 200), "reader": (16, 200)}, (12, 200), (5, 200)
_SHARES = ("mass", "lead_share", "long_before_share", "long_after_share", "long_before", "long_after")
_CHIEF = (
    "reader",
    "reread_lead",
    "subject_close",
    "weakest_head",
    "weakest_term",
    "name_missing",
    "recalled",
    "qualified",
    "predicate_missing",
)
_INDEFINITE = re.compile(r"\ban?\b", re.IGNORECASE)


class Inquiry:
    """The tables are those of the ranking's last pass, fast or reader."""

    def __init__(self, scoring: Scoring):
        self.scoring, self.query, self.stage = scoring, scoring.query, scoring.stage
        self._conditions = Conditions.of(scoring.query, scoring.settings)
        self.evidencing = Evidencing(scoring)
        self.several = needs_all(self.query)
        self.reports = reports_of(scoring, _REPORTS[self.stage][self.several], self.several)
        reread(self.reports, scoring)

    def events(self, weights: Weights) -> list[Candidate]:
        """Distinct events, best first, with their places and confidence."""
        self.read_mentions(weights)
        kept = self.distinct(choose(self.event_options(), weights[f"event_{self.stage}"]))
        self.locate(kept, weights)
        self.match(kept, weights)
        return self.believe(kept, weights)

    def date_options(self, report: Report) -> list[Option]:
        return date_options(report, self._conditions, self.evidencing.mood(report))

    def read_mentions(self, weights: Weights) -> None:
        for report in self.reports:
            report.dates = choose(self.date_options(report), weights[f"date_{self.stage}"])
            mentions = mention_options(report)
            for mention in mentions:
                mention.probability = judge(mention.features, weights[f"mention_{self.stage}"])
            report.set_places(mentions)

    def event_options(self) -> list[Option[Candidate]]:
        events, options = group_reports(self.reports), []
        for event in nlargest(_OPTIONS[self.several], events, lambda event: event.mass):
            own = event_features(event, events, self._conditions)
            event.features = own | self.evidencing.features(event) | self._whereabouts(event)
            timing = {name: value for name, value in own.items() if name.endswith(("_share", "_count", "earliest"))}
            features = event.features | crossed(timing, "named", self._traits["named"])
            options.append(Option(event, features | crossed(timing, "several", self.several)))
        return options

    def distinct(self, chosen: list[Option[Candidate]]) -> list[Candidate]:
        """Also leaves out those outside the period, where the question has an anchor or is about every event."""
        if self.several or self.query.anchors:
            chosen = [it for it in chosen if in_time(self.query, it.value.period, it.value.lead.header.id)] or chosen
        kept: list[Candidate] = []
        for option in chosen:
            event, event.probability = option.value, max(option.probability, 1e-12)
            if len(kept) < _EVENTS[self.several] and not any(repeats(event, other, self.several) for other in kept):
                # Among many events of a kind, the next month's stories are as likely to tell of another.
                event.later = {} if self.several else later_reports(event, self.reports)
                kept.append(event)
        return kept

    def place_options(self, event: Candidate) -> list[Option[Place | None]]:
        lead = event.lead.share * event.reports[event.lead]
        own = {report: report.share * agreed / lead for report, agreed in event.reports.items()}
        return place_options(own, event.later, self.query, self._allowed)

    def locate(self, kept: list[Candidate], weights: Weights) -> None:
        for event in kept:
            event.places = choose(self.place_options(event), weights[f"place_{self.stage}"])

    def match_features(self, event: Candidate, kept: list[Candidate]) -> Named:
        """None of them is a share of the evidence, which falls as more events match."""
        own = {name: value for name, value in event.features.items() if not name.endswith(_SHARES)}
        relative, traits = standing(event, kept), self._traits
        features = {"bias": 1.0, **own, **relative, **traits, "place_probability": event.places[0].probability}
        chief = {name: own.get(name, 0) for name in _CHIEF}
        features |= crossed(chief, "short", traits["short"])
        features |= crossed(relative | chief, "several" if self.several else "one", 1)
        features |= crossed(relative, "ordered", self.query.order is not None)
        return features | crossed(relative, "indefinite", traits["indefinite"])

    def match(self, kept: list[Candidate], weights: Weights) -> None:
        for event in kept:
            event.confidence = event.match = judge(self.match_features(event, kept), weights[f"match_{self.stage}"])

    def confidence_features(self, event: Candidate, kept: list[Candidate]) -> Named:
        rivals, traits = rivalry(event, kept), self._traits
        features = {"bias": 1.0, "match": log_odds(event.match), "first": float(event is kept[0]), **rivals, **traits}
        own = {"place_probability": event.places[0].probability, "date_probability": event.reports[event.lead]}
        features |= event.features | own | crossed(own | rivals, "sought", traits["sought"])
        return features | crossed(rivals, "indefinite", traits["indefinite"])

    def order_options(self, kept: list[Candidate]) -> list[Option[Candidate]]:
        """None unless the question asks for one event by its order."""
        order, dated = self.query.order, [event for event in kept if event.period]
        return order_options(order, self.query.description.text, dated) if order and order.count == 1 and dated else []

    def believe(self, kept: list[Candidate], weights: Weights) -> list[Candidate]:
        """In a list, an event's confidence is its match."""
        if ordered := choose(self.order_options(kept), weights[f"order_{self.stage}"]):
            for option in ordered:
                option.value.probability = option.probability
                option.value.confidence = judge(order_confidence_features(option), weights[f"ordered_{self.stage}"])
            return [option.value for option in ordered]
        if self.several:
            return sorted(kept, key=lambda event: -event.match)
        for event in kept:
            event.confidence = judge(self.confidence_features(event, kept), weights[f"confidence_{self.stage}"])
        return kept

    def _whereabouts(self, event: Candidate) -> Named:
        """Whether the lead puts the event where the question does, or only mentions that place."""
        if self._allowed is None:
            return {}
        inside = [mention.probability for mention in event.lead.places if mention.value.id in self._allowed]
        outside = [mention.probability for mention in event.lead.places if mention.value.id not in self._allowed]
        here, there = max(inside, default=0), max(outside, default=0)
        return {"not_placed_there": 1 - here, "placed_elsewhere": max(there - here, 0)}

    @cached_property
    def _traits(self) -> Named:
        """`indefinite` is for "a volcano", which any of several may answer, and `sought` for asking only where."""
        assert self.scoring.features
        ranked = {name: self.scoring.features.traits[name] for name in ("short", "named", "dated", "placed")}
        indefinite = float(bool(_INDEFINITE.search(self.query.asked))) * ranked["short"] * (1 - ranked["named"])
        sought = float(self.query.sought == "place")
        return ranked | {"several": float(self.several), "indefinite": 2 * indefinite, "sought": sought}

    @cached_property
    def _allowed(self) -> set[int] | None:
        """The places where the question lets the event be; None if it says nothing of that."""
        located, barred = [where for where in self._conditions.places if where.locative], self._conditions.barred_places
        places = [mention.value for report in self.reports for mention in report.places]
        ids = {area.id for place in places for area in (place, *place.within) if not area.locality}
        if not (located or barred) or not ids:
            return None
        rows = self.scoring.candidates.store.place_rows(np.array(sorted(ids), np.int32))
        allowed = set(rows.ids[~meets_any(barred, rows) & (meets_any(located, rows) if located else True)].tolist())
        return allowed | {place.id for place in places if place.locality and place.within[0].id in allowed}
