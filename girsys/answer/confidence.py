"""The features by which an event is believed: whether its reports tell of all that was asked, and as a fact."""

import math
from collections.abc import Sequence

import numpy as np

from girsys.answer.events import Candidate, compatible
from girsys.answer.options import Named, log
from girsys.answer.reports import Report
from girsys.rank.conditions import Conditions
from girsys.rank.features.table import MONTH, WEEK
from girsys.rank.lexicon import head_terms, listed_terms, names_in
from girsys.rank.scoring import Scoring

_RANKED = ("phrase", "recent", "lead", "onset", "preceded", "followed", "related_new")


class Evidencing:
    """One question's terms by their part in it. A word that no document has counts here, as it does not in ranking."""

    def __init__(self, scoring: Scoring, conditions: Conditions):
        statement, terms = scoring.query.description, scoring.terms
        named = names_in(statement)
        names = [terms.among(name) for name in named.values()]
        subject = terms.among(statement.what) & ~terms.among(listed_terms("degree"))
        self._names, self._conditions = [name for name in names if name.any()], conditions
        self._full_names = {name: terms.among(its) for name, its in named.items() if len(its) > 1}
        self._subject = terms.values * subject
        self._predicate = self._subject * ~np.any([np.zeros_like(subject), *names], axis=0)
        self._unknown = round(float(self._subject @ ~terms.findable / (self._subject.sum() or 1)), 9)
        self._asked = frozenset((*terms.credits, *scoring.query.asked.lower().split()))
        self._moods: dict[Report, Named] = {}
        self._deed = np.flatnonzero(self._predicate * terms.among(head_terms(statement)))

    def mood(self, report: Report) -> Named:
        if report not in self._moods:
            self._moods[report] = report.best.mood(self._asked)
        return self._moods[report]

    def missing_name(self, event: Candidate) -> str:
        """A name of two or more words in the question that none of the event's reports has; "" if there is none."""
        return next((name for name, its in self._full_names.items() if its.any() and not _bears(event.held[its])), "")

    def features(self, event: Candidate) -> Named:
        """Those that do not depend on the other events."""
        lead, ranked, pooled = event.lead, event.lead.ranked, event.held
        close = np.zeros(len(pooled))
        for number in range(lead.passage.best - 1, lead.passage.best + 2):
            for _, term, _, _ in lead.sentences[number].hits if number in lead.sentences else ():
                close[term] = lead.held[term]
        in_sentence = np.zeros(len(pooled))
        in_sentence[[term for _, term, _, _ in lead.best.hits]] = 1
        features = {
            "subject_held": _share(self._subject, pooled),
            "subject_close": _share(self._subject, close),
            "subject_in_sentence": _share(self._subject, in_sentence * lead.held),
            "predicate_close": _share(self._predicate, close),
            "predicate_in_sentence": _share(self._predicate, in_sentence * lead.held),
            "predicate_pooled": _share(self._predicate, pooled),
            "predicate_terms": _share(1.0 * (self._predicate > 0), close),
            "weakest_term": float(close[self._subject > 0].min(initial=1)),
            "weakest_head": float(close[self._deed].min(initial=1)),
            "last_head": float(close[self._deed[-1:]].min(initial=1)),
            "only_names": float(bool(self._names)) * (1 - _share(self._predicate, close)),
            "predicate_missing": float(self._predicate.any() and not self._predicate @ close),
            "subject_missing": float(self._subject.any() and not self._subject @ pooled),
            "name_missing": 1 - min((_bears(pooled[name]) for name in self._names), default=1),
            "name_in_part": 1 - min((float(pooled[name].mean()) for name in self._names), default=1),
            "terms_held": math.log1p(float((self._subject > 0) @ close)),
            "unknown_words": self._unknown,
            "wrong_place": 1 - ranked.get("place_inside", 1),
            "far_place": 1 - ranked.get("place_around", 1),
            "unnamed_place": 1 - ranked.get("place_all_named", 1),
            "wrong_time": 1 - ranked.get("time_around", 1),
            **{name: ranked.get(name, 0.0) for name in _RANKED},
            "long": float(lead.is_long),
            "stated*long": float(lead.is_long and event.stated),
            **self.mood(lead),
            **(lead.best.naming(self._asked) if self._names else {}),
        }
        if lead.logit is not None:
            best = max(report.logit for report in event.reports if report.logit is not None)
            features |= {"reader": lead.logit / 10, "reader_best": best / 10, "reader_no": max(-lead.logit / 10, 0)}
        return features


def standing(event: Candidate, kept: Sequence[Candidate]) -> Named:
    """How far the event is behind the best, and how much it looks like a follow-up or a forecast of another."""
    best = kept[0]
    features = {"behind": log(event.probability / best.probability), "first": float(event is best)}
    if event.lead.logit is not None and best.lead.logit is not None:
        features["reader_behind"] = min(event.lead.logit - best.lead.logit, 0) / 10
    for name in ("subject_close", "predicate_close", "weakest_term"):
        features[f"{name}_behind"] = event.features[name] - max(other.features[name] for other in kept[:10])
    for other in kept:
        days = other.days_to(event.period)
        if days and abs(days) <= 2 * MONTH and compatible(event.countries, other.countries):
            name, weight = (
                "follows" if days > 0 else "foreshadows",
                min(other.probability / event.probability, 1) ** 0.5,
            )
            features[name] = max(features.get(name, 0), weight / (1 + abs(days) / WEEK))
            features[f"{name}_alike"] = max(features.get(f"{name}_alike", 0), weight * event.likeness(other) ** 0.5)
            if days > 0 and event.is_close_to(other):
                features["follows_there"] = max(features.get("follows_there", 0), weight)
    return features


def rivalry(event: Candidate, kept: Sequence[Candidate]) -> Named:
    """Where only one event can be right, the others count against it."""
    others = [other for other in kept if other is not event]
    return {
        "chosen": event.probability,
        "log_chosen": log(event.probability),
        "rival": max((other.probability for other in others), default=0),
        "rival_match": max((other.match for other in others), default=0),
    }


def _share(values: np.ndarray, held: np.ndarray) -> float:
    return float(values @ held / values.sum()) if values.any() else 1.0


def _bears(held: np.ndarray) -> float:
    """A report has a name if it has its last word, or most of its words. Astrid alone is not Astrid Lindgren."""
    return float(held[-1] > 0 or held.mean() > 0.5)
