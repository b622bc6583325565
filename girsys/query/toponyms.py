"""The places that a question names: the tagger's, less those inside other names, plus points and geocoded names."""

from dataclasses import replace

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.places.words import DATA as PLACE_WORDS
from girsys.annotate.tables import word_list
from girsys.annotate.terms import terms_of
from girsys.query.geocoder import Geocoder
from girsys.query.phrases import phrases
from girsys.query.relations import read_lead
from girsys.query.wording import Wording
from girsys.records.filter import DateMention, EntityMention, PlaceMention

_MOST_LOOKUPS = 3
_LONGEST_NAME = 4


def refined(wording: Wording, tagged: tuple[PlaceMention, ...], gazetteer: Gazetteer) -> list[PlaceMention]:
    """Read two forms that questions have and news does not: "Georgia (country)" and "East and Southern Africa"."""
    text, directions = wording.text, phrases("directions.tsv")
    places: list[PlaceMention] = []
    for mention in tagged:
        span = wording.span(mention.start, mention.end)
        side, rest = directions.starting(wording, span.start)
        if side and rest >= span.stop:
            continue
        if side and wording.before(span.start) in ("and", "or"):
            other, start = directions.ending(wording, span.start - 1)
            words = wording.quote(start, span.start - 1) if other else ""
            for place in gazetteer.lookup(f"{words} {wording.quote(rest, span.stop)}")[:1] if other else ():
                places.append(PlaceMention(text.starts[start], text.ends[span.start - 2], words, place))
        if text.gaps[span.stop].strip() == "(":
            kind, end = phrases("precision_units.tsv").starting(wording, span.stop)
            meant = [place for place in gazetteer.lookup(mention.text) if place.kind == kind] if kind else ()
            if meant and text.gaps[end].startswith(")"):
                places.append(replace(mention, end=text.ends[end - 1], place=meant[0]))
                continue
        places.append(mention)
    return places


def without_units(wording: Wording, places: list[PlaceMention], gazetteer: Gazetteer) -> list[PlaceMention]:
    """ "Which California city" asks for a city in California, and does not name California City."""
    kept = []
    for mention in places:
        span = wording.span(mention.start, mention.end)
        asks = len(span) > 1 and wording.before(span.start) in ("which", "what")
        if asks and phrases("precision_units.tsv").starting(wording, span[-1])[0]:
            name, end = wording.quote(span.start, span[-1]), wording.text.ends[span[-2]]
            kept += [PlaceMention(mention.start, end, name, place) for place in gazetteer.lookup(name)[:1]]
        else:
            kept.append(mention)
    return kept


def outside_names(
    wording: Wording, places: list[PlaceMention], entities: tuple[EntityMention, ...]
) -> list[PlaceMention]:
    """The places that are no part of a name such as Kyoto Protocol or Boston Red Sox, where they locate nothing."""
    spans = [wording.span(mention.start, mention.end) for mention in places]
    continuing = _continuing_names(wording, spans, entities) if places and entities else set()
    return [
        mention
        for mention, span in zip(places, spans, strict=True)
        if not _has_name_word(wording, span) and (span.stop not in continuing or _is_located(wording, span))
    ]


def _continuing_names(wording: Wording, places: list[range], entities: tuple[EntityMention, ...]) -> set[int]:
    """The words, other than places, that carry a name on. A war or a siege is about the place that it names."""
    words = wording.text.words
    # In Title Case or CAPITALS, a capital is no sign of a name.
    telling = any(term and word.islower() for word, term in zip(words, wording.terms, strict=True))
    continuing = {
        i
        for entity in entities
        if entity.kind != "event" and (telling or entity.kind == "organisation")
        for i in wording.span(entity.start, entity.end)[1:]
        if words[i].istitle() and wording.terms[i] and not phrases("sequels.tsv").starting(wording, i)[0]
    }
    return continuing.difference(*places)


def _has_name_word(wording: Wording, place: range) -> bool:
    names, words = phrases("names.tsv"), wording.text.words
    if names.ending(wording, place.start)[0] == "before":
        return True
    label = names.starting(wording, place.stop)[0] if wording.joined[place.stop] else ""
    if label != "capital":
        return label == "after"
    # "Schools in Peru open late" has the word but not the name.
    return words[place.stop].istitle() if words[place.start].istitle() else not _is_located(wording, place)


def _is_located(wording: Wording, place: range) -> bool:
    return wording.before(place.start) != "the" and read_lead(wording, place.start, 0).relation not in ("", "on")


def geocoded(wording: Wording, known: list[PlaceMention | DateMention], geocoder: Geocoder) -> list[PlaceMention]:
    """Names after "in", "near" and the like that no tagger knew, and that the service knows by just that name."""
    text = wording.text
    taken = {i for mention in known for i in wording.span(mention.start, mention.end)}
    cased = not (text.string.islower() or text.string.isupper())
    common = word_list("common_words.txt", PLACE_WORDS)

    def may_be_name(i: int) -> bool:
        unusual = text.words[i][0].isupper() if cased else wording.lower[i] not in common
        return unusual and i not in taken and bool(wording.terms[i]) and text.words[i].isalpha()

    found: list[PlaceMention] = []
    asked = end = 0
    for start in range(len(wording)):
        if start < end or not may_be_name(start) or read_lead(wording, start, end).relation in ("", "on"):
            continue
        end = start + 1
        while end - start < _LONGEST_NAME and wording.joined[end] and may_be_name(end):
            end += 1
        name = wording.quote(start, end)
        # A service offers its nearest match for anything, such as a shop called Prisons.
        if (place := geocoder.find(name)) and terms_of(place.name) == terms_of(name):
            found.append(PlaceMention(text.starts[start], text.ends[end - 1], name, place))
        if (asked := asked + 1) == _MOST_LOOKUPS:
            break
    return found
