"""Where an event happened: how likely each mention is to locate it, and the place that its reports agree on."""

import math
import re
from collections.abc import Mapping, Sequence
from heapq import nlargest

from girsys.answer.options import Named, Option, crossed, log
from girsys.answer.reports import Report
from girsys.answer.sentences import Sentence
from girsys.records.filter import PlaceMention
from girsys.records.place import Place
from girsys.records.query import Query

# Words by which a story points at the place that it was filed from.
_HERE = re.compile(r"\b(?:here|this\s+(?:city|town|capital)|the\s+(?:city|capital)(?!\s+of))\b", re.IGNORECASE)
# "300 km east of Lima" only helps the reader to find the place.
_LANDMARK = re.compile(r"\b(?:km|mi|miles|kilomet\w\w?s)\)?\s+(?:\S+\s+){0,3}?(?:of|from)\s+(?:\S+\s+){0,4}$", re.I)
# A limit on the work done: the places weighed for an event.
_PLACES = 10
_TELLING = (
    "cover",
    "best_sentence",
    "opening",
    "near",
    "same_clause",
    "dateline",
    "before:in",
    "before:near",
    "after::",
)
_BY_TOWN = ("named", "strongly_named", "later_named", "repeated", "agreed", "country_located")
_AREAS = ("province", "country")


def mention_options(report: Report) -> list[Option[Place]]:
    """Each is judged alone, since a town and its country may both locate the event."""
    company = {mention.place for sentence in report.sentences.values() for mention in sentence.places}
    options, most = [], max(report.mentioned.values(), default=1)
    for sentence in report.sentences.values():
        for mention in sentence.places:
            count = report.mentioned[mention.place.id]
            repeated = {"repeated": math.log(max(count, 1)), "commonest": count / most * report.is_long}
            repeated |= crossed(repeated, "town", mention.place.kind == "town") | {"long": float(report.is_long)}
            if mention.use == "dateline":
                features = {**repeated, "dateline": 1.0, "dateline_here": float(bool(_HERE.search(report.best.text)))}
                features["dateline_alone"] = float(not any(other.use == "literal" for other in report.best.places))
                options.append(Option(mention.place, features | _company(mention.place, company), report.passage.best))
            else:
                features = repeated | report.context(sentence) | mention_features(sentence, mention, company)
                options.append(Option(mention.place, features, sentence.number))
    return options


def mention_features(sentence: Sentence, mention: PlaceMention, company: set[Place]) -> Named:
    place, start = mention.place, mention.start - sentence.start
    features = sentence.attachment(mention) | _company(place, company)
    earlier = [other for other in sentence.places if other.start < mention.start and other.use == "literal"]
    # In "in Goma, Congo" the second name is as much the place as the first.
    if earlier and place in earlier[-1].place.within and mention.start - earlier[-1].end <= len(" in the "):
        features = sentence.attachment(earlier[-1]) | _company(place, company) | {"apposed": 1.0}
    return features | {
        "mention": 1.0,
        f"use:{mention.use}": 1.0,
        "first_literal": float(mention.use == "literal" and not earlier),
        "landmark": float(bool(_LANDMARK.search(sentence.text, max(start - 80, 0), max(start, 0)))),
        "crowded": 1 - 1 / len(sentence.places),
        "other_name": float(len(place.name) > 1.5 * len(mention.text)),
    }


def place_options(
    reports: Mapping[Report, float], later: Mapping[Report, float], query: Query, allowed: set[int] | None
) -> list[Option[Place | None]]:
    """An event's own reports and those that follow it each have a weight from 0 to 1. None is no place."""
    wanted, seeks = query.wanted.place, float(query.sought == "place" and query.wanted.place is not None)
    asked = {where.place for where in query.description.where if where.place is not None}
    named = {where.place for where in query.description.where if not where.locative}
    # A weak report may be the only one that names the town, or may be of something else. So they are weighed twice.
    own, strong = _Support({report: weight**0.25 for report, weight in reports.items()}), _Support(reports)
    following, long = _Support(later), any(report.is_long for report in reports)
    best_town = max((value for place, value in own.named.items() if place.kind == "town"), default=0)
    options: list[Option[Place | None]] = []
    weights = own.located | {place: max(own.located.get(place, 0), it) for place, it in following.located.items()}
    for place in nlargest(_PLACES, weights, weights.__getitem__):
        areas = [area for area in place.within if area.kind in _AREAS]
        country = place if place.kind == "country" or not areas else areas[-1]
        finer = max((value for other, value in own.named.items() if place in other.within), default=0)
        features = {
            "located": own.located.get(place, 0),
            "log_located": log(own.located.get(place, 0)),
            "named": own.named.get(place, 0),
            "log_named": log(own.named.get(place, 0)),
            "strongly_named": strong.named.get(place, 0),
            "strongly_located": strong.located.get(place, 0),
            "behind_best_town": log(own.named.get(place, 0) / best_town) if place.kind == "town" and best_town else 0,
            **{f"mention:{name}": strong.highest.get((place, name), 0) for name in _TELLING},
            "agreed": math.log1p(own.total.get(place, 0)),
            "country_located": own.located.get(country, 0),
            "country_agreed": math.log1p(own.total.get(country, 0)),
            "later_named": following.named.get(place, 0),
            "only_later": float(place not in own.located),
            "has_finer": finer,
            "repeated": math.log1p(sum(report.mentioned[place.id] * weight for report, weight in reports.items())),
            "asked": float(place in asked),
            "only_named": float(place in named),
            "inside_asked": float(not asked.isdisjoint(place.within)),
            "not_allowed": float(allowed is not None and place.id not in allowed),
            f"kind:{place.kind}": 1.0,
        }
        features |= (
            crossed(features, "long", long)
            | crossed(features, "sought", seeks)
            | {"at_level": float(place.kind == wanted)}
        )
        features |= crossed({name: features[name] for name in _BY_TOWN}, "town", place.kind == "town")
        options.append(Option(place, features))
    return [*options, Option(None, {"none": 1.0, "none*sought": float(query.sought == "place")})]


def at_level(choices: Sequence[Option[Place | None]], level: str | None) -> Place | None:
    """The most probable place or, where the question asks for a level, the area there with the most in it."""
    masses: dict[Place, float] = {}
    for choice in choices:
        for area in (choice.value, *choice.value.within) if choice.value else ():
            if area.kind == level:
                masses[area] = masses.get(area, 0) + choice.probability
    best = choices[0].value
    most = max(masses, key=masses.__getitem__, default=None)
    # A finer place than the evidence gives is only worth having if it lies in that.
    return most if most and (level in _AREAS or best is None or best in (most, *most.within)) else best


class _Support:
    """For each place: the best weighted probability of a mention of it (`named`) or of a place in it (`located`),
    the sum of that over the reports (`total`), and the `highest` weighted value of some of its mentions' features."""

    def __init__(self, reports: Mapping[Report, float]):
        self.named: dict[Place, float] = {}
        self.located: dict[Place, float] = {}
        self.total: dict[Place, float] = {}
        self.highest: dict[tuple[Place, str], float] = {}
        for report, weight in reports.items():
            counted = set()
            for mention in report.places:
                place, value = mention.value, weight * mention.probability
                self.named[place] = max(self.named.get(place, 0), value)
                for name in mention.features.keys() & _TELLING:
                    feature = weight * mention.features[name] * mention.features.get("cover_of_best", 1)
                    self.highest[place, name] = max(self.highest.get((place, name), 0), feature)
                for area in (place, *(area for area in place.within if area.kind in _AREAS)):
                    if area not in counted:
                        counted.add(area)
                        self.located[area] = max(self.located.get(area, 0), value)
                        self.total[area] = self.total.get(area, 0) + value


def _company(place: Place, company: set[Place]) -> Named:
    """A town with no other place of its country beside it is often the wrong namesake."""
    others = [other for other in company if other != place]
    alone = place.kind == "town" and bool(others) and all(other.country != place.country for other in others)
    return {
        f"kind:{place.kind}": 1.0,
        "enclosed": float(any(other in place.within for other in others)),
        "encloses": float(any(place in other.within for other in others)),
        "stray": alone / math.log10(10 + place.population),
    }
