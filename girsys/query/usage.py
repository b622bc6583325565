"""Names that look like places, settled by how the collection uses them: Bush, Notre-Dame, Columbia."""

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.gazetteer.names import name_key
from girsys.annotate.places.words import DATA as PLACE_WORDS
from girsys.annotate.tables import word_list
from girsys.annotate.terms import terms_of
from girsys.query.collection import Collection, Passage
from girsys.query.relations import read_lead
from girsys.query.wording import Wording
from girsys.records.filter import PlaceMention
from girsys.records.place import Place

_PASSAGES = 12
_IN_CONTEXT = 5
# A name that is one place in this share of its uses needs no look at the question's other words.
_USUAL = 0.75
_SMALL, _LARGE = 50_000, 300_000
_NAMESAKES = 4
_RIVAL = 10
# A document with less of the question's other words says nothing of what the question means.
_SUPPORT = 0.5
_REMEMBERED = 4096
_MOST_NAMES = 8
_LOCATIVE = re.compile(r"\b(?:in|near|off|outside|(?:city|town|village|north|south|east|west) of)\s+$", re.IGNORECASE)


class Usage:
    def __init__(self, collection: Collection, gazetteer: Gazetteer):
        self._collection, self._gazetteer = collection, gazetteer
        self._usual = lru_cache(_REMEMBERED)(lambda name: self._uses(name, (), _PASSAGES))
        self._in_context = lru_cache(_REMEMBERED)(self._read_in_context)

    def settled(self, wording: Wording, places: list[PlaceMention]) -> list[PlaceMention]:
        """Each place as the documents on the question's subject have it. One that is no place there is left out."""
        if len(places) > _MOST_NAMES:
            return places
        meant = (self._meant(wording, mention, places) for mention in places)
        return [replace(mention, place=place) for mention, place in zip(places, meant, strict=True) if place]

    def _meant(self, wording: Wording, mention: PlaceMention, places: list[PlaceMention]) -> Place | None:
        place, span = mention.place, wording.span(mention.start, mention.end)
        name = wording.terms_at(span)
        # In "Paris, Texas" the user has said which.
        qualified = any(other.place in place.within and abs(other.start - mention.end) < 5 for other in places)
        if not name or qualified or mention.use == "adjectival" or place.kind in ("region", "continent"):
            return place
        relation = read_lead(wording, span.start, 0).relation
        located = relation not in ("", "on") and wording.before(span.start) in ("in", "near", "of", "off")
        ambiguous = self._has_rival(mention) or (not located and _is_personal(mention.text))
        large = place.population >= _LARGE or place.kind != "town"
        if not ambiguous and (place.kind == "country" or (located and large)):
            return place
        usual = self._usual(name)
        if not ambiguous and usual[place] >= _USUAL * usual.total():
            return place
        context = tuple(term for i, term in enumerate(wording.terms) if term and i not in span and not term.isdigit())
        uses = self._in_context(name, context) or (Counter() if located and large else usual)
        if located:
            del (uses := uses.copy())[None]
        best = max(uses, key=uses.__getitem__, default=place)
        return best if uses[best] > 2 * uses[place] else place

    def _has_rival(self, mention: PlaceMention) -> bool:
        """Whether a place in another country has the same name and a good part of the size: Georgia, Tripoli."""
        place = mention.place
        others = (sense.place for sense in self._gazetteer.senses(name_key(mention.text))[:_NAMESAKES])
        least = max(place.population // _RIVAL, _SMALL)
        return any(other.country != place.country and other.population >= least for other in others)

    def _read_in_context(self, name: tuple[str, ...], context: tuple[str, ...]) -> Counter[Place | None]:
        if not context or self._collection.coverage([name, context]) < _SUPPORT:
            return Counter()
        return self._uses(name, context, _IN_CONTEXT)

    def _uses(self, name: tuple[str, ...], context: tuple[str, ...], count: int) -> Counter[Place | None]:
        """How often the name is each place, and how often none. The better a passage matches, the more it counts."""
        uses: Counter[Place | None] = Counter()
        for rank, passage in enumerate(self._collection.passages(name, context, count)):
            mention = next((it for it in passage.mentions if set(name) <= set(terms_of(it.text))), None)
            # Santiago de Compostela is not Santiago, but only the subject's own reports can show that it is meant.
            longer = mention is not None and len(terms_of(mention.text)) > len(name)
            if context or not longer:
                place = mention.place if mention and not longer and _is_borne_out(mention, passage) else None
                uses[place] += count - rank if context else 1
        return uses


def _is_personal(name: str) -> bool:
    return any(name.lower() in word_list(names, PLACE_WORDS) for names in ("given_names.txt", "surnames.txt"))


def _is_borne_out(mention: PlaceMention, passage: Passage) -> bool:
    """Documents can mislead the tagger too, so a small place needs a preposition, or another in its country."""
    place = mention.place
    large = place.population >= _LARGE or place.kind == "province"
    if large or mention.use != "literal" or _LOCATIVE.search(passage.text[max(mention.start - 20, 0) : mention.start]):
        return True
    return place.country is None or any(it != place and it.country == place.country for it in passage.places)
