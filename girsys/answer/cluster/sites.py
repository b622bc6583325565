"""The places that an event's mentions give it, each with the features of what speaks for it."""

import math
from collections.abc import Sequence
from typing import Final

from girsys.answer.extract.localities import are_apart
from girsys.answer.logit import Features, log
from girsys.answer.question import Question
from girsys.answer.records import EventMention, relative_weights
from girsys.records.place import Place

_AREAS: Final = ("province", "country")
# A limit on the work done: the places weighed for an event.
_PLACES: Final = 12
# A town with fewer people than this is mostly a namesake, unless a report names its area too.
_VILLAGE: Final = 5000


class _Support:
    """For one place. `named`, `count`, `plain` and `dated` are its own; the others take in the places inside it."""

    def __init__(self, place: Place) -> None:
        self.country = place.country
        self.named = self.count = self.plain = self.dated = 0.0
        self.located = self.leading = self.total = self.finer = self.attached = self.filed = self.locative = 0.0
        self.is_option = False


def site_options(question: Question, mentions: Sequence[EventMention]) -> dict[Place | None, Features]:
    """Each place that a mention gives, and its province and country. None is no place."""
    support = _support(mentions)
    places = sorted([place for place, its in support.items() if its.is_option], key=lambda it: -support[it].located)
    level, allowed = question.query.wanted.place, question.allowed(places)
    asked = {where.place for where in question.conditions.places if where.place}
    acting = {where.place for where in question.subject.places}
    best_town = max([support[place].named for place in places if place.kind == "town"], default=0.0)
    filed = max([its.filed for its in support.values()], default=0.0)
    sought, long = float(question.query.sought == "place"), mentions[0].features["long"]
    options: dict[Place | None, Features] = {}
    for place in places[:_PLACES]:
        country = next((area for area in place.within if area.kind == "country"), place)
        own, wider = support[place], support[country]
        options[place] = {
            "located": log(own.located),
            "log_leading": log(own.leading),
            "leading*sought": own.leading * sought,
            "named*sought": log(own.named) * sought,
            "agreed*sought": math.log1p(own.total) * sought,
            "agreed": math.log1p(own.total),
            "plain": own.plain,
            "has_finer": own.finer,
            "outdone": _strongest_rival(place, support) * (1 - own.attached),
            "country_located": wider.located,
            "country_leading": wider.leading,
            "country_attached": wider.attached,
            "country_locative": wider.locative * (1 - sought),
            "country_filed": wider.filed,
            "country_acts": float(country in acting),
            "filed_abroad": (filed - wider.filed) * (1 - wider.attached),
            "unlisted": float(bool(place.locality)),
            "district": float(place.kind == "district"),
            "country": float(place.kind == "country"),
            "countryless": float(not place.country),
            "wide": float(place.kind in ("region", "continent")),
            "asked": float(place in asked),
            "asked*sought": float(place in asked) * sought,
            "in_asked*sought": float(any(it in asked for it in (place, *place.within) if it.kind == level)),
            "not_allowed": float(allowed is not None and place.id not in allowed),
            "at_level": float(place.kind == level),
        }
        if place.kind == "town":
            options[place] |= _town_features(place, support, best_town) | {"town*long": long}
    countries = math.log1p(sum([support[place].located for place in places if place.kind == "country"]))
    options[None] = {"none": 1.0, "none*sought": sought, "none*long": long, "none*countries": countries}
    options[None]["none*asked"] = float(allowed is not None)
    return options


def _town_features(town: Place, support: dict[Place, _Support], best: float) -> Features:
    """A small town that nothing else in the reports is near is mostly a namesake."""
    own, size, country = support[town], math.log10(10 + town.population), town.country
    is_village = town.population < _VILLAGE and not town.locality
    near = [its.named for its in support.values() if its.country == country and its is not own]
    areas = [support[area].named for area in town.within if area.kind in ("district", "province")]
    return {
        "town": 1.0,
        "named*town": log(own.named),
        "dated*town": own.dated,
        "repeated*town": math.log1p(own.count),
        "only_filed*town": own.filed * (1 - own.attached),
        "behind_best_town": log(own.named / best) if best else 0.0,
        "size": size / 6,
        "unvouched": 1 - max([support[area].named for area in town.within], default=0.0) if is_village else 0.0,
        "alone": (1 - max(near, default=0.0)) / size,
        "area_named*town": max(areas, default=0.0),
    }


def _support(mentions: Sequence[EventMention]) -> dict[Place, _Support]:
    found: dict[Place, _Support] = {}
    for mention, weight in zip(mentions, relative_weights(mentions), strict=True):
        # A weak report may be the only one that names the town.
        counted, say = set[Place](), math.sqrt(math.sqrt(weight))
        for likely in mention.places:
            place, value = likely.place, say * likely.probability
            assert place
            # A dateline that the report's own text speaks against says little even of the country.
            filed = say * min(2 * likely.probability, 1.0) ** 2 if likely.dateline else 0.0
            for area in (place, *place.within):
                its = found.get(area) or found.setdefault(area, _Support(area))
                its.attached, its.filed = max(its.attached, likely.attached * say), max(its.filed, filed)
                its.locative = max(its.locative, value * likely.locative)
                if area is not place:
                    its.finer = max(its.finer, value)
                if area not in counted and (area is place or area.kind in _AREAS):
                    counted.add(area)
                    its.is_option, its.leading = True, max(its.leading, weight * likely.probability)
                    its.located, its.total = max(its.located, value), its.total + value
            own = found[place]
            own.named, own.count = max(own.named, value), own.count + weight * likely.count
            own.plain = max(own.plain, likely.plain * math.sqrt(mention.match) * say)
            if likely.evidence == mention.dates[0].evidence:
                own.dated = max(own.dated, value)
    return found


def _strongest_rival(place: Place, support: dict[Place, _Support]) -> float:
    """Of the likelier places that lie elsewhere. An event in Hokkaido was not in Tokyo, the only town named."""
    named = support[place].named
    likelier = [(other, its) for other, its in support.items() if its.named > named and its.country]
    return max([its.named * (0.5 + its.attached) for other, its in likelier if are_apart(other, place)], default=0.0)
