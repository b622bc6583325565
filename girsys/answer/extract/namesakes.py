"""Second thoughts on a report's towns, given the provinces that the rest of it names and the one asked for."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Final

from girsys.annotate.gazetteer.names import name_key
from girsys.answer.extract.localities import village
from girsys.answer.extract.sentences import Sentence
from girsys.answer.question import Question
from girsys.records.filter import PlaceMention
from girsys.records.place import Place

# A town of fewer people is seldom named without its province, except by a paper in that province.
_OBSCURE: Final = 30_000


def with_namesakes(question: Question, sentences: list[Sentence], named: Collection[int]) -> list[Sentence]:
    """`named` has the ids of all the report's places. A name that it once puts in an area means that throughout."""
    mentions = [it for each in sentences for it in each.places]
    meant = {it.text.lower(): it.place for it in mentions if it.place.locality}
    homes = _homes(mentions, named)
    asked = [it.place for it in question.conditions.places if it.locative and it.place and it.place.kind == "province"]
    asked = [province for province in asked if not homes or province in homes]
    for mention in mentions if homes or asked else []:
        name, place = mention.text.lower(), mention.place
        province = _province(place)
        if name in meant or place.kind not in ("town", "district") or _is_vouched(place, homes, named):
            continue
        if province not in homes or asked:
            meant[name] = _namesake(question, mention, [] if province in homes else homes, asked) or place
    if all(meant.get(it.text.lower(), it.place) is it.place for it in mentions):
        return sentences
    return [
        replace(each, places=[replace(it, place=meant.get(it.text.lower(), it.place)) for it in each.places])
        for each in sentences
    ]


def _province(place: Place) -> Place | None:
    for area in place.within:
        if area.kind == "province":
            return area
    return None


def _homes(mentions: Sequence[PlaceMention], named: Collection[int]) -> list[Place]:
    """The provinces that the report names, or that hold two of its places."""
    distinct = {it.place.name.partition(" ")[0]: it.place for it in mentions if it.place.kind != "province"}
    held = [_province(it) for it in distinct.values()] + [it.place for it in mentions if it.place.kind == "province"]
    return list(dict.fromkeys([it for it in held if it and (it.id in named or held.count(it) > 1)]))


def _is_vouched(place: Place, homes: list[Place], named: Collection[int]) -> bool:
    """Whether the report names its province or, if it is abroad, its country."""
    is_abroad = all(home.country != place.country for home in homes)
    return any(it.id in named for it in place.within if it.kind == "province" or (is_abroad and it.kind == "country"))


def _namesake(question: Question, mention: PlaceMention, homes: list[Place], asked: list[Place]) -> Place | None:
    """A well-known town yields only to one in the province asked for. An obscure one may be a village at home."""
    is_obscure = mention.place.population < _OBSCURE
    areas = asked + homes * (is_obscure and len(homes) == 1)
    if not areas or _province(mention.place) in areas:
        return None
    for sense in question.store.gazetteer.senses(name_key(mention.text)):
        if sense.place.kind in ("town", "district") and _province(sense.place) in areas:
            return sense.place
    is_stray = is_obscure and mention.place.kind == "town" and len(homes) == 1 and mention.use == "literal"
    return village(mention.place.name, homes[0]) if is_stray else None
