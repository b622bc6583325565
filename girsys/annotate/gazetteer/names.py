"""How names are spelt for look-up, and how likely each is to mean each of its places."""

import re
from dataclasses import dataclass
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


_KIND_BONUS = {"site": -0.3, "district": -0.7, "province": -0.3, "country": 1.0, "continent": 1.0}
_FORM_BONUS = {Form.SHORT: -0.3, Form.ALTERNATE: -2.0}
_LEAST = {"country": 7.0, "continent": 9.0, "province": 4.5}
_KNOWN_WEIGHT = 5.8


def weigh(place: Place, form: Form, capital: bool) -> float:
    weight = max(log10(place.population + 300) + _KIND_BONUS.get(place.kind, 0), _LEAST.get(place.kind, 0))
    if capital:
        weight = max(weight + 0.7, 5.5)
    if form in (Form.KNOWN, Form.ADJECTIVE, Form.ACRONYM, Form.ABBREVIATION):
        weight = max(weight, _KNOWN_WEIGHT)
    return weight + _FORM_BONUS.get(form, 0)


def likeliest_first(senses: list[Sense]) -> tuple[Sense, ...]:
    """A name shared by a town and the area around it (Aleppo, São Paulo) more often means the town."""
    seats = {
        area.id: sense.weight
        for sense in sorted(senses, key=lambda sense: sense.weight)
        if sense.place.kind == "town" and sense.form <= Form.MAIN
        for area in sense.place.within
        if area.kind in ("district", "province") and sense.place.population * 50 > area.population
    }
    for i, sense in enumerate(senses):
        if sense.form != Form.KNOWN and sense.weight > seats.get(sense.place.id, 99) - 0.5:
            senses[i] = Sense(sense.place, sense.form, seats[sense.place.id] - 0.5)
    return tuple(sorted(senses, key=lambda sense: (-sense.weight, sense.place.id)))
