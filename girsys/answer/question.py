"""A question as extraction needs it: the parts of its subject, its predicate, and its place and period."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from typing import Final

from girsys.annotate.tables import word_list
from girsys.answer import DATA
from girsys.answer.gaps import Gap, gap_of
from girsys.answer.predicate import Predicate, predicate_of
from girsys.answer.slots import Slot, credits_of, slots_of
from girsys.answer.tokens import tokenize
from girsys.index.packed.place_table import rows_of
from girsys.index.store import Store
from girsys.query.grammar.words import is_a, is_past, is_plural
from girsys.rank.conditions import Conditions
from girsys.rank.frames import entries_of, lexicon
from girsys.rank.geography import meets_any
from girsys.rank.lexicon import listed_terms, names_in
from girsys.rank.scoring import Scoring
from girsys.records.place import Place
from girsys.records.query import Query, Where
from girsys.settings import Settings

_DETERMINERS: Final = frozenset(("the", "a", "an", "s", "his", "her", "its", "their", "to", "of"))


@dataclass(frozen=True, slots=True)
class Argument:
    """The subject or the object of the question's verb: its slots, and the places that take part in it."""

    slots: tuple[int, ...] = ()
    places: tuple[Where, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.slots or self.places)


@dataclass(frozen=True, slots=True)
class Question:
    """`credits` gives the slot that a report's term or phrase fills, and how well: 1 for the question's own word.

    trigger    the slot of the predicate, or -1; `frames` are its frames
    names      each name's slots
    pairs      the terms that stand side by side in the question
    phrases    its runs of neighbouring slots, as in "9-year-old boy"
    before     the names' and places' terms ahead of the predicate, and `after` those behind it
    subject    and `object` are the predicate's, if it is a verb; `unreal` if the question asks of a plan or a denial
    gap        where a place that is asked for stands in it
    lasting    whether it asks of what goes on for months, as a war does
    unknown    the share of the subject that no document has
    indefinite how far any event of the kind would do: 1 for "a volcano erupts", less with every further word
    every      whether every event of the kind is wanted, as for a table
    """

    query: Query
    settings: Settings
    store: Store
    conditions: Conditions
    slots: tuple[Slot, ...]
    credits: Mapping[str, tuple[int, float]]
    trigger: int
    frames: frozenset[str]
    passive: bool
    names: Mapping[str, tuple[int, ...]]
    pairs: frozenset[tuple[str, str]]
    phrases: tuple[tuple[int, ...], ...]
    before: frozenset[str]
    after: frozenset[str]
    subject: Argument
    object: Argument
    unreal: bool
    gap: Gap
    lasting: bool
    words: frozenset[str]
    unknown: float
    indefinite: float
    every: bool = False
    _met: dict[int, bool] = field(default_factory=dict, init=False, compare=False, repr=False)

    @classmethod
    def of(cls, scoring: Scoring) -> "Question":
        query, ranked = scoring.query, scoring.terms
        tokens = tokenize(query.asked)
        words, terms = tokens.words, tokens.terms
        entries, named = entries_of(words, terms), names_in(query.description)
        # In lower case, a name may seem to run on into its verb: "lee kuan yew died".
        verbs = {term for word, term in zip(tokens.typed, terms, strict=True) if word.islower() and is_past(word)}
        verbs &= lexicon().verbs
        named = {name: kept for name, its in named.items() if (kept := [term for term in its if term not in verbs])}
        in_names = {term for its in named.values() for term in its}
        slots = slots_of(scoring, tokens, entries, in_names)
        slot_of = {term: number for number, slot in enumerate(slots) for term in slot.terms}
        plain = [i for i, term in enumerate(terms) if term in slot_of and term not in in_names]
        credits = credits_of(ranked, slot_of, {entries[i]: slot_of[terms[i]] for i in plain})
        predicate = predicate_of(tokens, entries, plain)
        verb = predicate.word
        runs = groupby(enumerate(terms), lambda pair: pair[1] in slot_of and pair[0] != verb)
        phrases = [tuple(dict.fromkeys(slot_of[term] for _, term in run)) for inside, run in runs if inside]
        definite = bool(in_names or query.order) or not _is_indefinite(plain, words)
        proper = in_names.union(*(where.terms for where in query.description.where))
        findable = {word for word, found in zip(ranked.words, ranked.findable.tolist(), strict=True) if found}
        return cls(
            query,
            scoring.settings,
            scoring.candidates.store,
            _conditions(query, scoring.settings),
            slots,
            credits,
            slot_of[terms[verb]] if verb >= 0 else -1,
            lexicon().frames.get(entries[verb], frozenset()) if verb >= 0 else frozenset(),
            predicate.is_passive,
            {name: its for name, own in named.items() if (its := tuple(slot_of[t] for t in own if t in slot_of))},
            frozenset(pair for pair in pairwise(terms) if slot_of.keys() >= set(pair)),
            tuple(phrase for phrase in phrases if len(phrase) > 1),
            frozenset(term for term in terms[: max(verb, 0)] if term in proper),
            frozenset(term for term in terms[verb + 1 :] if term in proper and verb >= 0),
            *_arguments(query, words, terms, slot_of, predicate),
            verb >= 0 and _is_unreal(words, terms, verb),
            gap_of(words, terms, slot_of, predicate) if query.sought == "place" else Gap(),
            any(is_a(word, "lasting") or is_a(word[:-1], "lasting") for word in words),
            frozenset((*words, *terms)),
            round(sum(slot.share for slot in slots if findable.isdisjoint(slot.terms)), 9),
            0.0 if definite else min(2 / len(slots), 1.0) ** 2,
        )

    @property
    def named(self) -> float:
        """The share of the subject that is names."""
        return sum(slot.share for slot in self.slots if slot.is_name)

    def anywhere(self) -> "Question":
        """Without its places and periods, so that an event is dated and placed alike whatever was asked for."""
        return replace(self, conditions=Conditions(), every=True)

    def allowed(self, places: Iterable[Place]) -> set[int] | None:
        """The ids of those places, and of their areas, where the event may be; None if the question does not say."""
        located = [where for where in self.conditions.places if where.locative]
        if not (located or self.conditions.barred_places):
            return None
        places = list(places)
        areas = {area.id: area for place in places for area in (place, *place.within) if not area.locality}
        if untested := [area for id, area in areas.items() if id not in self._met]:
            rows = rows_of(untested)
            met = ~meets_any(self.conditions.barred_places, rows) & (meets_any(located, rows) if located else True)
            self._met.update(zip(rows.ids.tolist(), met.tolist(), strict=True))
        allowed = {id for id in areas if self._met[id]}
        return allowed | {place.id for place in places if place.locality and place.within[0].id in allowed}


def _conditions(query: Query, settings: Settings) -> Conditions:
    """Whoever asks "in which country" has not named it, so a country in the question is only background."""
    conditions, level = Conditions.of(query, settings), query.wanted.place
    if query.sought != "place" or query.form != "one" or level not in ("country", "province"):
        return conditions

    def is_background(where: Where) -> bool:
        kind = where.place.kind if where.place and where.relation == "in" else None
        return kind == level and where.terms != ()

    places = tuple(replace(it, locative=False) if is_background(it) else it for it in conditions.places)
    return replace(conditions, places=places)


def _arguments(
    query: Query, words: Sequence[str], terms: Sequence[str], slot_of: Mapping[str, int], predicate: Predicate
) -> tuple[Argument, Argument]:
    """The words before the verb, back to the start of its clause, and those after it up to a preposition."""
    verb = predicate.word
    if not predicate.is_verb:
        return Argument(), Argument()
    ends = word_list("clause_words.txt", DATA) | {",", "and"}
    prepositions = word_list("prepositions.txt", DATA) - {"of"}
    end = next((i for i in range(verb + 1, len(words)) if words[i] in ends or words[i] in prepositions), len(words))
    end = next((i for i in range(verb + 1, end) if is_a(words[i], "pronoun") and words[i] not in _DETERMINERS), end)
    parties = [where for where in query.description.where if where.place and where.terms and not where.locative]

    def argument(own: Sequence[str]) -> Argument:
        slots = dict.fromkeys(
            slot_of[term] for term in own if term in slot_of and slot_of[term] != slot_of[terms[verb]]
        )
        return Argument(tuple(slots), tuple(where for where in parties if where.terms[-1] in own))

    return argument(terms[predicate.start : verb]), Argument() if predicate.is_passive else argument(
        terms[verb + 1 : end]
    )


def _is_unreal(words: Sequence[str], terms: Sequence[str], verb: int) -> bool:
    near = slice(max(verb - 2, 0), verb + 2)
    hedges = word_list("hedge_words.txt", DATA) | {"to"}
    return not (hedges.isdisjoint(words[near.start : verb]) and listed_terms("prospect", DATA).isdisjoint(terms[near]))


def _is_indefinite(plain: Sequence[int], words: Sequence[str]) -> bool:
    """ "A volcano" and "train crashes" are, and "the crash" is not."""
    before = words[max(plain[0] - 2, 0) : plain[0]] if plain else ["the"]
    return "the" not in before and (not {"a", "an"}.isdisjoint(before) or is_plural(words[plain[-1]]))
