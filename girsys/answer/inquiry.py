"""The steps from a ranking to events with their confidence. Each goes by its own table of weights."""

from functools import cached_property

import numpy as np

from girsys.answer.confidence import Evidencing, rivalry
from girsys.answer.dates import date_options
from girsys.answer.events import Candidate, event_features, group_reports, later_reports, repeats
from girsys.answer.options import Named, Option, choose, crossed, judge
from girsys.answer.places import mention_options, place_options
from girsys.answer.reports import Report, reports_of
from girsys.answer.selection import needs_all
from girsys.rank.conditions import Conditions
from girsys.rank.geography import meets_any
from girsys.rank.scoring import Scoring
from girsys.rank.weights import Weights
from girsys.records.place import Place

# Limits on the work done: documents read and events kept, for one answer and for all.
_REPORTS, _EVENTS = (16, 200), (5, 200)


class Inquiry:
    """The tables for choosing and believing are those of the ranking's last pass, fast or reader."""

    def __init__(self, scoring: Scoring):
        self.scoring, self.query = scoring, scoring.query
        self._conditions = Conditions.of(scoring.query, scoring.settings)
        self._evidencing = Evidencing(scoring, self._conditions)
        self._several = needs_all(self.query)
        self.reports = reports_of(scoring, _REPORTS[self._several], self._several)

    def events(self, weights: Weights) -> list[Candidate]:
        """Distinct events, best first, with their places and confidence."""
        self.read_mentions(weights)
        kept = self.distinct(choose(self.event_options(), weights[f"event_{self.scoring.stage}"]))
        for event in kept:
            event.places = choose(self.place_options(event), weights["place"])
        for event in kept:
            event.confidence = judge(self.confidence_features(event, kept), weights[f"confidence_{self.scoring.stage}"])
        return kept

    def date_options(self, report: Report) -> list[Option]:
        return date_options(report, self._conditions, self._evidencing.mood(report))

    def read_mentions(self, weights: Weights) -> None:
        for report in self.reports:
            report.dates, mentions = choose(self.date_options(report), weights["date"]), mention_options(report)
            for mention in mentions:
                mention.probability = judge(mention.features, weights["mention"])
            report.places = sorted(mentions, key=lambda mention: -mention.probability)

    def event_options(self) -> list[Option[Candidate]]:
        events, options = group_reports(self.reports), []
        for event in events:
            own = event_features(event, events, self._conditions)
            event.features = own | self._evidencing.features(event)
            timing = {name: value for name, value in own.items() if name.endswith("_share")}
            options.append(Option(event, event.features | crossed(timing, "named", self._traits["named"])))
        return options

    def distinct(self, chosen: list[Option[Candidate]]) -> list[Candidate]:
        kept: list[Candidate] = []
        for option in chosen:
            option.value.probability = option.probability
            if len(kept) < _EVENTS[self._several] and not any(repeats(option.value, better) for better in kept):
                option.value.later = later_reports(option.value, self.reports)
                kept.append(option.value)
        return kept

    def place_options(self, event: Candidate) -> list[Option[Place | None]]:
        lead = event.lead.share * event.reports[event.lead]
        own = {report: (report.share * agreed / lead) ** 0.25 for report, agreed in event.reports.items()}
        return place_options(own, event.later, self.query, self._allowed)

    def confidence_features(self, event: Candidate, kept: list[Candidate]) -> Named:
        placed, traits = float(self.query.sought == "place"), self._traits
        features = {"bias": 1.0, **event.features, **rivalry(event, kept, self._several)}
        features |= {name: traits[name] for name in ("short", "named", "dated", "placed")}
        features |= {"place_sought": placed, "place_probability": event.places[0].probability}
        own = ("place_probability", "chosen", "date_probability")
        features |= crossed({name: features.get(name, 0) for name in own}, "sought", placed)
        features |= crossed(
            {name: features.get(name, 0) for name in ("reader", "subject_close")}, "short", traits["short"]
        )
        return features | crossed(
            {name: features.get(name, 0) for name in ("rival", "behind")}, "dated", traits["dated"]
        )

    @cached_property
    def _traits(self) -> Named:
        assert self.scoring.features
        return dict(self.scoring.features.traits)

    @cached_property
    def _allowed(self) -> set[int] | None:
        """The places where the question lets the event be; None if it says nothing of that."""
        located, barred = [where for where in self._conditions.places if where.locative], self._conditions.barred_places
        ids = {area.id for r in self.reports for mention in r.places for area in (mention.value, *mention.value.within)}
        if not (located or barred) or not ids:
            return None
        rows = self.scoring.candidates.store.place_rows(np.array(sorted(ids), np.int32))
        return set(rows.ids[~meets_any(barred, rows) & (meets_any(located, rows) if located else True)].tolist())
