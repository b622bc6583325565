"""Where an event happened: how likely each mention is to locate it, and the place that its reports agree on."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Final

from girsys.answer.options import Named, Option, crossed, log
from girsys.answer.reports import Report
from girsys.answer.sentences import Sentence
from girsys.records.filter import PlaceMention
from girsys.records.place import Place
from girsys.records.query import Query

# Words by which a story points at the place that it was filed from.
_HERE: Final = re.compile(r"\b(?:here|this\s+(?:city|town|capital)|the\s+(?:city|capital)(?!\s+of))\b", re.IGNORECASE)
# "300 km east of Lima" only helps the reader to find the place.
_LANDMARK: Final = re.compile(
    r"\b(?:km|mi|miles|kilomet\w\w?s)\)?\s+(?:\S+\s+){0,3}?(?:of|from)\s+(?:\S+\s+){0,4}$", re.I
)
_BEARING: Final = re.compile(
    r"\b(?:(?:north|south|east|west)\w*\s+(?:of|from)|outside)\s+(?:\S+\s+){0,3}$", re.IGNORECASE
)
_AWAY_WORDS: Final = frozenset(("km", "mi", "miles"))
_AWAY_STEMS: Final = ("kilomet", "north", "south", "east", "west", "outside")
_LOCATIVES: Final = ("before:in", "before:at", "before:near", "before:of")
# Limits on the work done: the places weighed for an event, and the towns added, which their areas may crowd out.
_PLACES, _MORE_TOWNS = 8, 4
_BY_LENGTH: Final = (
    "locative_best",
    "reread_best",
    "predicate",
    "near",
    "same_clause",
    "kind:town",
    "in_subject",
    "best_sentence",
)
_BY_TOWN: Final = ("named", "later_named", "repeated", "agreed", "country_located", "reread", "reread_located")
_AREAS: Final = ("province", "country")
_NOT_REREAD: Final = {"reread": -2.0, "reread_located": -1.0}


def mention_options(report: Report) -> list[Option[Place]]:
    """Each is judged alone, since a town and its country may both locate the event."""
    company = [mention.place for sentence in report.sentences.values() for mention in sentence.places]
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
                telling = features.get("reread_best", features["cover_of_best"])
                features["locative_best"] = features["locative"] * telling
                if report.is_long:
                    features |= crossed({name: features.get(name, 0.0) for name in _BY_LENGTH}, "long", 1)
                options.append(Option(mention.place, features, sentence.number))
    return options


def mention_features(sentence: Sentence, mention: PlaceMention, company: list[Place]) -> Named:
    place = mention.place
    features = sentence.attachment(mention) | _company(place, company)
    earlier = [other for other in sentence.places if other.start < mention.start and other.use == "literal"]
    # In "in Goma, Congo" the second name is as much the place as the first.
    if earlier and place in earlier[-1].place.within and mention.start - earlier[-1].end <= len(" in the "):
        features = sentence.attachment(earlier[-1]) | _company(place, company) | {"apposed": 1.0}
    towns = [other for other in sentence.places if other.start > mention.start and other.place.kind == "town"]
    # Few sentences give a distance or a bearing, and finding that out costs far less than the patterns do.
    away = not _AWAY_WORDS.isdisjoint(sentence.words) or any(stem in sentence.lowered for stem in _AWAY_STEMS)
    return features | {
        "mention": 1.0,
        f"use:{mention.use}": 1.0,
        "first_literal": float(mention.use == "literal" and not earlier),
        "locative": float(mention.use == "literal" and any(name in features for name in _LOCATIVES)),
        "landmark": float(away and _follows(_LANDMARK, sentence, mention)),
        "bearing": float(away and _follows(_BEARING, sentence, mention)),
        # As Irpin is in "Irpin, northwest of Kyiv".
        "pinpointed": float(away and place.kind == "town" and any(_follows(_BEARING, sentence, it) for it in towns)),
        "crowded": 1 - 1 / len(sentence.places),
        "unlisted": float(bool(place.locality)),
        "other_name": float(len(place.name) > 1.5 * len(mention.text)),
    }


def place_options(
    reports: Mapping[Report, float], later: Mapping[Report, float], query: Query, allowed: set[int] | None
) -> list[Option[Place | None]]:
    """An event's own reports and those that follow it each have a weight from 0 to 1. None is no place."""
    wanted, seeks = query.wanted.place, float(query.sought == "place" and query.wanted.place is not None)
    asked = {where.place.id for where in query.description.where if where.place}
    named = {where.place.id for where in query.description.where if where.place and not where.locative}
    # A weak report may be the only one that names the town.
    own, following = _Support({report: weight**0.25 for report, weight in reports.items()}), _Support(later)
    rereading, long = _rereading(reports), any(report.is_long for report in reports)
    places = own.places | following.places
    in_subject = {it.value.id for report in reports for it in report.places if it.features.get("in_subject")}
    best_town = max([value for id, value in own.named.items() if places[id].kind == "town"], default=0.0)
    options: list[Option[Place | None]] = []
    ranked = sorted(places, key=lambda id: -max(own.located.get(id, 0.0), following.located.get(id, 0.0)))
    for id in ranked[:_PLACES] + [id for id in ranked[_PLACES:] if places[id].kind == "town"][:_MORE_TOWNS]:
        place, located, name = places[id], own.located.get(id, 0.0), own.named.get(id, 0.0)
        areas, town = [area.id for area in place.within if area.kind in _AREAS], place.kind == "town"
        country = id if place.kind == "country" or not areas else areas[-1]
        features = {
            "located": located,
            "log_located": log(located),
            "named": name,
            "log_named": log(name),
            "behind_best_town": log(name / best_town) if town and best_town else 0.0,
            "agreed": math.log1p(own.total.get(id, 0.0)),
            "country_located": own.located.get(country, 0.0),
            "country_agreed": math.log1p(own.total.get(country, 0.0)),
            "later_named": following.named.get(id, 0.0),
            "only_later": float(id not in own.located),
            "in_subject": float(id in in_subject),
            "has_finer": own.finer.get(id, 0.0),
            "repeated": math.log1p(sum([report.mentioned[id] * weight for report, weight in reports.items()])),
            "asked": float(id in asked),
            "only_named": float(id in named),
            "inside_asked": float(any(area.id in asked for area in place.within)),
            "not_allowed": float(allowed is not None and id not in allowed),
            "unlisted": float(bool(place.locality)),
            f"kind:{place.kind}": 1.0,
            **rereading.get(id, _NOT_REREAD if rereading else {}),
        }
        features |= crossed(features, "long", long) | crossed(features, "sought", seeks)
        features |= crossed({name: features.get(name, 0.0) for name in _BY_TOWN}, "town", town)
        options.append(Option(place, features | {"at_level": float(place.kind == wanted)}))
    return [*options, Option(None, {"none": 1.0, "none*sought": float(query.sought == "place")})]


def at_level(choices: Sequence[Option[Place | None]], level: str | None) -> Place | None:
    """The most probable place or, where the question asks for a level, the area there with the most in it."""
    masses: dict[Place, float] = {}
    for choice in choices:
        for area in _with_areas(choice.value) if choice.value else []:
            if area.kind == level:
                masses[area] = masses.get(area, 0) + choice.probability
    best = choices[0].value
    most = max(masses, key=masses.__getitem__, default=None)
    # A finer place than the evidence gives is only worth having if it lies in that.
    return most if most and (level in _AREAS or best is None or best in _with_areas(most)) else best


class _Support:
    """By a place's id: the best weighted probability of a mention of it (`named`), of a place inside it (`finer`)
    and of either (`located`), and the sum of the last over the reports (`total`)."""

    def __init__(self, reports: Mapping[Report, float]):
        self.places: dict[int, Place] = {}
        self.named: dict[int, float] = {}
        self.finer: dict[int, float] = {}
        self.located: dict[int, float] = {}
        self.total: dict[int, float] = {}
        for report, weight in reports.items():
            counted: set[int] = set()
            for mention in report.places:
                place, value = mention.value, weight * mention.probability
                _raise(self.named, place.id, value)
                for area in _with_areas(place):
                    id = area.id
                    if area is not place:
                        _raise(self.finer, id, value)
                    if id not in counted and (area is place or area.kind in _AREAS):
                        counted.add(id)
                        _raise(self.located, id, value)
                        self.places[id], self.total[id] = area, self.total.get(id, 0.0) + value


def _rereading(reports: Mapping[Report, float]) -> dict[int, Named]:
    """By a place's id: how far the sentences that name it, or a place in it, are behind the best by the reader."""
    odds: dict[int, float] = {}
    located: dict[int, float] = {}
    for report, weight in reports.items():
        for mention in report.places:
            logit = report.sentences[mention.sentence].logit
            if logit is not None:
                for area in _with_areas(mention.value):
                    _raise(odds, area.id, math.exp(logit / 10))
                    _raise(located, area.id, weight**0.5 * mention.probability * math.exp(logit / 4))
    best, most = max(odds.values(), default=1.0), max(located.values(), default=0.0) or 1.0
    return {id: {"reread": math.log(odds[id] / best), "reread_located": log(located[id] / most)} for id in odds}


def _with_areas(place: Place) -> list[Place]:
    return [place, *place.within]


def _raise(highest: dict[int, float], id: int, value: float) -> None:
    highest[id] = max(highest.get(id, 0.0), value)


def _follows(words: re.Pattern[str], sentence: Sentence, mention: PlaceMention) -> bool:
    start = max(mention.start - sentence.start, 0)
    return words.search(sentence.text, max(start - 80, 0), start) is not None


def _company(place: Place, company: list[Place]) -> Named:
    """A town with no other place of its country beside it is often the wrong namesake."""
    id, areas = place.id, {area.id for area in place.within}
    others = [other for other in company if other.id != id]
    alone = place.kind == "town" and bool(others) and all(other.country != place.country for other in others)
    return {
        f"kind:{place.kind}": 1.0,
        "enclosed": float(any(other.id in areas for other in others)),
        "encloses": float(any(area.id == id for other in others for area in other.within)),
        "stray": alone / math.log10(10 + place.population),
    }
