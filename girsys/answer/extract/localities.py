"""Villages that the gazetteer lacks, found by their wording: "the village of Daillon", "in Hinxton, England"."""

import re
import zlib
from dataclasses import replace
from typing import Final

from girsys.annotate.tables import word_list
from girsys.answer import DATA
from girsys.answer.extract.sentences import Sentence
from girsys.records.filter import PlaceMention
from girsys.records.place import Place

_SETTLEMENTS: Final = word_list("settlement_words.txt", DATA)
_NAMING: Final = ("literal", "dateline")
_AREAS: Final = ("town", "district", "province", "country")
_LEADING: Final = ("in", "near", "from")
_LONGEST: Final = 3
# A larger town is in a list with the area after it, and is no namesake: "Chicago, Ohio and Iowa".
_SMALL: Final = 200_000
# What may stand between a village and its area: a comma, or "in the northern".
_LINK: Final = re.compile(r"(?:\s+\w+(?:\s+of(?=\s))?)?(?:,\s+|,?\s+in\s+(?:[a-z-]+\s+){0,2}|(?<=\sof)\s+)")


def with_localities(sentence: Sentence, scope: tuple[Place, ...]) -> Sentence:
    """Each is a town in the area that follows it, or else in the area that the whole document is about."""
    words, found = sentence.words, []
    tagged = [(it.start, it.end) for it in sentence.places] + [(it.start, it.end) for it in sentence.dates]
    for i in range(len(words)):
        called = i > 1 and words[i - 1] == "of" and words[i - 2] in _SETTLEMENTS
        dateline = not i and sentence.typed[0].isupper() and not sentence.text.isupper()
        led = i > 0 and words[i - 1 - (words[i - 1] == "the")] in _LEADING
        if not (called or dateline or led) or not (end := _name_end(sentence, i)):
            continue
        start, stop = sentence.starts[i], sentence.starts[end - 1] + len(sentence.typed[end - 1])
        name = " ".join(sentence.text[start - sentence.start : stop - sentence.start].split())
        called = called or (end < len(words) and words[end] in _SETTLEMENTS)
        if any(first < stop and start < last for first, last in tagged) or (name.isupper() and not called and i):
            continue
        if words[i - 1] == "the" and not called:
            continue
        if area := _area_after(sentence, stop) or (_area(scope) if called else None):
            place = village(name.title() if name.isupper() else name, area)
            found.append(PlaceMention(start, stop, name, place, "dateline" if dateline else "literal"))
    places = [_in_stated_area(sentence, mention) for mention in sentence.places]
    if not found and places == sentence.places:
        return sentence
    return replace(sentence, places=sorted(places + found, key=lambda it: it.start))


def _in_stated_area(sentence: Sentence, mention: PlaceMention) -> PlaceMention:
    """A town is in the province that follows its name, even if the gazetteer has only a namesake in another.

    "The French Alps" are in France, though the Alps are in no one country.
    """
    place = mention.place
    if place.kind == "feature" and not place.country:
        owners = [it.place for it in sentence.places if it.end + 1 == mention.start and it.place.kind == "country"]
        return replace(mention, place=village(place.name, owners[0])) if owners else mention
    area = _area_after(sentence, mention.end) if place.kind == "town" else None
    if area is None or area.kind != "province" or area in place.within or area.country != place.country:
        return mention
    may_be_list = place.population > _SMALL and sentence.text[mention.end - sentence.start] == ","
    return mention if may_be_list else replace(mention, place=village(place.name, area))


def are_apart(one: Place, other: Place) -> bool:
    """Whether neither is the other or lies in it."""
    return one != other and one not in other.within and other not in one.within


def on_the_map(place: Place | None) -> Place | None:
    """Such a village has no coordinates, so it is given as its area, with its own name in the label."""
    return replace(place.within[0], locality=place.name) if place and place.locality else place


def _name_end(sentence: Sentence, first: int) -> int:
    """The end of the run of capitalised words that starts here; 0 if there is none, or it is too long for a name."""
    words, end = sentence.words, first
    while end < len(words) and sentence.terms[end] and sentence.typed[end][0].isupper():
        if words[end] in _SETTLEMENTS:
            break
        end += 1
    possessive = end < len(words) and words[end] == "s"
    return end if first < end <= first + _LONGEST and not possessive else 0


def _area_after(sentence: Sentence, end: int) -> Place | None:
    for mention in sentence.places:
        if mention.start > end:
            linked = _LINK.fullmatch(sentence.text, end - sentence.start, mention.start - sentence.start)
            return mention.place if linked and mention.use in _NAMING and mention.place.kind in _AREAS else None
    return None


def _area(scope: tuple[Place, ...]) -> Place | None:
    """The one province that the whole scope lies in, or else the one country."""
    for kind in ("province", "country"):
        areas = {next((it for it in (place, *place.within) if it.kind == kind), None) for place in scope}
        if len(areas) == 1 and None not in areas:
            return areas.pop()
    return None


def village(name: str, area: Place) -> Place:
    id = -1 - zlib.crc32(f"{name}\t{area.id}".encode(errors="replace")) % 2**31
    return Place(id, name, "town", area.lat, area.lon, (area, *area.within), locality=name)
