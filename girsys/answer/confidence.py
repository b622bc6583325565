"""The features by which an event is believed: whether its reports tell of all that was asked, and as a fact."""

import math
from collections.abc import Sequence
from typing import Final

from girsys.answer.events import Candidate, compatible
from girsys.answer.options import Named, log
from girsys.answer.reports import Report
from girsys.rank.features.table import MONTH, WEEK
from girsys.rank.lexicon import head_terms, names_in, optional_terms
from girsys.rank.scoring import Scoring

_RANKED: Final = ("phrase", "recent", "lead", "onset", "preceded", "followed", "related_new")
_COMPARED: Final = ("subject_close", "predicate_close", "weakest_term", "reread_lead")
# A limit on the work done: the best events, with which each is compared.
_PEERS: Final = 8


class Evidencing:
    """One question's terms by their part in it. A word that no document has counts here, as it does not in ranking."""

    def __init__(self, scoring: Scoring):
        statement, terms = scoring.query.description, scoring.terms
        named = names_in(statement)
        subject = (terms.values * terms.among(statement.what) * ~terms.among(optional_terms(scoring.query))).tolist()
        names = {name: [i for i, word in enumerate(terms.words) if word in its] for name, its in named.items()}
        self._names = [its for its in names.values() if its]
        self._full_names = {name: its for name, its in names.items() if its and len(named[name]) > 1}
        self._subject: dict[int, float] = {i: value for i, value in enumerate(subject) if value}
        self._predicate = {i: value for i, value in self._subject.items() if not any(i in its for its in self._names)}
        self._unknown = round(1 - _share(self._subject, terms.findable.tolist()), 9)
        self._asked = frozenset((*terms.credits, *scoring.query.asked.lower().split()))
        self._moods: dict[Report, Named] = {}
        heads = head_terms(statement)
        self._deed = [i for i in self._predicate if terms.words[i] in heads]

    def mood(self, report: Report) -> Named:
        if report not in self._moods:
            mood = report.best.mood(self._asked)
            # An article tells even the day's news in the past tense, and a bulletin only what is older.
            self._moods[report] = mood | dict.fromkeys(("past", "present") if report.is_long else (), 0.0)
        return self._moods[report]

    def missing_name(self, event: Candidate) -> str:
        """A name of two or more words in the question that none of the event's reports has; "" if there is none."""
        return next((name for name, its in self._full_names.items() if not _bears(its, event.held)), "")

    def features(self, event: Candidate) -> Named:
        """Those that do not depend on the other events."""
        lead, ranked, pooled = event.lead, event.lead.ranked, event.held
        close, in_sentence = [0.0] * len(pooled), [0.0] * len(pooled)
        for number in range(lead.passage.best - 1, lead.passage.best + 2):
            for _, term, _, _ in lead.sentences[number].hits if number in lead.sentences else []:
                close[term] = lead.held[term]
        for _, term, _, _ in lead.best.hits:
            in_sentence[term] = lead.held[term]
        predicate_close, subject_held = _share(self._predicate, close), _share(self._subject, pooled)
        features = {
            "subject_held": subject_held,
            "subject_close": _share(self._subject, close),
            "subject_in_sentence": _share(self._subject, in_sentence),
            "predicate_close": predicate_close,
            "predicate_in_sentence": _share(self._predicate, in_sentence),
            "predicate_pooled": _share(self._predicate, pooled),
            "predicate_terms": _share(dict.fromkeys(self._predicate, 1.0), close),
            "weakest_term": min([close[i] for i in self._subject], default=1.0),
            "weakest_head": min([close[i] for i in self._deed], default=1.0),
            "last_head": close[self._deed[-1]] if self._deed else 1.0,
            "only_names": float(bool(self._names)) * (1 - predicate_close),
            "predicate_missing": float(not predicate_close),
            "subject_missing": float(not subject_held),
            "name_missing": float(not all(_bears(name, pooled) for name in self._names)),
            "name_in_part": 1 - min([_part(name, pooled) for name in self._names], default=1.0),
            "terms_held": math.log1p(sum([close[i] for i in self._subject])),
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
        if lead.best.logit is not None:
            dates = [date.sentence for date in lead.dates if date.value == event.period and date.sentence >= 0]
            logits = [logit for number in dates if (logit := lead.sentences[number].logit) is not None]
            features["reread_lead"] = lead.highest_logit / 10
            features["reread_any"] = max([report.highest_logit for report in event.reports]) / 10
            features["reread_dating"] = max(logits, default=lead.best.logit) / 10
        return features


def standing(event: Candidate, kept: Sequence[Candidate]) -> Named:
    """How far the event is behind the best, and how much it looks like a follow-up or a forecast of another."""
    best = kept[0]
    features = {"behind": log(event.probability / best.probability), "first": float(event is best)}
    if event.lead.logit is not None and best.lead.logit is not None:
        features["reader_behind"] = min(event.lead.logit - best.lead.logit, 0) / 10
    for name in _COMPARED:
        if name in event.features:
            features[f"{name}_behind"] = event.features[name] - max([other.features[name] for other in kept[:_PEERS]])
    features["typical"] = _typicality(event, [other for other in kept[:_PEERS] if other is not event])
    for other in kept:
        days = other.days_to(event)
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


def _typicality(event: Candidate, others: list[Candidate]) -> float:
    """Events of one kind are told in like words. Few are shared, so the mean likeness is tripled to span 0 to 1."""
    found = total = 0.0
    for other in others:
        weight = math.sqrt(other.probability)
        found, total = found + weight * event.likeness(other), total + weight
    return 3 * found / total if total else 0.0


def _share(values: dict[int, float], held: list[float]) -> float:
    """The weighted mean of the credit held for some terms."""
    found = total = 0.0
    for term, value in values.items():
        found, total = found + value * held[term], total + value
    return found / total if total else 1.0


def _part(name: list[int], held: list[float]) -> float:
    return _share(dict.fromkeys(name, 1.0), held)


def _bears(name: list[int], held: list[float]) -> bool:
    """A report has a name if it has its last word, or most of its words. Astrid alone is not Astrid Lindgren."""
    return held[name[-1]] > 0 or _part(name, held) > 0.5
