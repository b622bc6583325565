"""How names are spelt for look-up, and how likely each is to mean each of its places."""

import re
from dataclasses import dataclass, replace
from enum import IntEnum
from math import log10

from girsys.annotate.terms import fold
from girsys.annotate.text import Text
from girsys.records.place import Place

_ASCII_WORD = re.compile(r"[a-z0-9]+")
_SHORTENED = {"saint": "st", "sainte": "ste", "mount": "mt", "fort": "ft"}
MOST_WORDS = 8


class Form(IntEnum):
    """How a name stands to its place. Where two forms are spelt alike, the lower number is kept."""

    KNOWN = 0  # from our tables or the user's, and so trusted however few people live there
    MAIN = 1
    ADJECTIVE = 2  # French, Texans
    ACRONYM = 3  # UK, DRC: only in capitals
    ABBREVIATION = 4  # Calif.
    SHORT = 5  # Rapides, for Rapides Parish
    ALTERNATE = 6  # GeoNames' other names, in any language and of any age
    POSTAL = 7  # CA: only after a town


@dataclass(frozen=True, slots=True)
class Sense:
    """One reading of a name. `weight` is roughly the logarithm of a population: 3 for a village, 9 for a country."""

    place: Place
    form: Form
    weight: float
    capital: bool = False


def word_key(word: str) -> str:
    """Initials keep their inner stops, which tells U.S. from us."""
    folded = fold(word).rstrip(".")
    return _SHORTENED.get(folded, folded)


def name_key(name: str) -> str:
    """The keys of the words that the tagger will see, so that St. Louis and SAINT-LOUIS agree."""
    if name.isascii() and "." not in name:
        return " ".join([_SHORTENED.get(word, word) for word in _ASCII_WORD.findall(name.lower())])
    return " ".join(map(word_key, Text(name).words))


_KIND_BONUS = {"site": -0.3, "district": -0.7, "country": 1.0, "continent": 1.0}
_FORM_BONUS = {Form.SHORT: -0.3, Form.ALTERNATE: -2.0}
_LEAST = {"country": 7.0, "continent": 9.0, "province": 4.5}
_KNOWN_WEIGHT = 5.8
_YIELD = 0.5


def weigh(place: Place, form: Form, renown: float) -> float:
    weight = max(log10(place.population + 300) + _KIND_BONUS.get(place.kind, 0), _LEAST.get(place.kind, 0)) + renown
    if form in (Form.KNOWN, Form.ADJECTIVE, Form.ACRONYM, Form.ABBREVIATION):
        # Nobody lives in a sea, so its size stands in.
        weight = max(weight, _KNOWN_WEIGHT, 4.3 + log10(place.radius_km + 1) if place.kind == "feature" else 0)
    return weight + _FORM_BONUS.get(form, 0)


def renown_of(other_names: int, capital: bool) -> float:
    """What a town adds to its weight. The world has a hundred names for Venice, and a few for its namesakes."""
    return round(min(max(other_names - 30, 0) / 60, 1.0) * 0.8 + 1.0 * capital, 2)


def likeliest_first(senses: list[Sense]) -> tuple[Sense, ...]:
    """A name that a town shares with its province (Aleppo) more often means the town; with its country, the country."""
    ceilings: dict[int, float] = {}
    countries = {sense.place.id: sense.weight for sense in senses if sense.place.kind == "country"}
    for sense in sorted(senses, key=lambda sense: sense.weight) if len(senses) > 1 else ():
        place = sense.place
        seat = place.kind == "town" and sense.form <= Form.MAIN
        for area in place.within:
            if area.id in countries:
                ceilings[place.id] = countries[area.id] - _YIELD
            elif seat and area.kind in ("district", "province") and place.population * 50 > area.population:
                ceilings[area.id] = sense.weight - _YIELD
    for i, sense in enumerate(senses):
        ceiling = ceilings.get(sense.place.id, sense.weight)
        if sense.weight > ceiling and (sense.form != Form.KNOWN or countries):
            senses[i] = replace(sense, weight=ceiling)
    return tuple(sorted(senses, key=lambda sense: (-sense.weight, sense.place.id)))
