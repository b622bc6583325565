"""Features of whether a report tells of the question's subject: all of it, as a fact, and of the right people."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Final

from girsys.answer.extract.arguments import argument_features
from girsys.answer.extract.attachment import Reading, cover_of
from girsys.answer.extract.excerpts import Excerpt
from girsys.answer.extract.roles import has_contrast, role_features
from girsys.answer.extract.sentences import Sentence
from girsys.answer.logit import Features
from girsys.answer.question import Question
from girsys.answer.slots import Slot
from girsys.query.grammar.words import cardinal
from girsys.rank.frames import PERSONAL, WIDER, lexicon

# The reader's logits lie within about this of 0.
_SCALE: Final = 10
# A table reads all that has the words, and not only what ranks well, so these count for more in one.
_FOR_TABLES: Final = ("opening", "trigger")
_FOR_NAMES: Final = ("fate_missing", "predicate_missing", "trigger_missing")


def match_features(reading: Reading, mood: Features) -> Features:
    """None depends on the other reports, or on the place and the period asked for."""
    question, excerpt = reading.question, reading.excerpt
    anchor, slots = excerpt.anchor, question.slots
    own, close, lead = anchor.held(len(slots)), [0.0] * len(slots), [0.0] * len(slots)
    pairs: set[tuple[str, str]] = set()
    for sentence in excerpt.sentences:
        held = sentence.held(len(slots))
        if sentence is excerpt.title or abs(sentence.number - anchor.number) <= 1:
            close = list(map(max, close, held))
        if sentence is excerpt.title or sentence.number == 0:
            lead = list(map(max, lead, held))
        pairs.update(question.pairs.intersection(pairwise(sentence.terms)))
    anywhere = list(map(max, close, excerpt.held))
    best_trigger = anywhere[question.trigger] if question.trigger >= 0 else 0.0
    short, every = 1 / math.sqrt(len(slots) or 1), float(question.every)
    lacking = tuple([i for i in range(len(slots)) if close[i] < 1])
    features = mood | argument_features(question, anchor) | _missing(question, excerpt, own, close, anywhere)
    features |= role_features(question, [it for its in reading.statements.values() for it in its])
    features |= {
        "bias": 1.0,
        "long": float(excerpt.is_long),
        "named": question.named,
        "personal": float(not question.frames.isdisjoint(PERSONAL)),
        "lasting": float(question.lasting),
        "short": short,
        "every": every,
        "every*short": every * short,
        "cover": cover_of(question, own),
        "cover_close": cover_of(question, close),
        "cover_lead": cover_of(question, lead),
        "weakest": min(close, default=1.0),
        "weakest_document": min(anywhere, default=1.0),
        "pairs_missing": 1 - len(pairs) / len(question.pairs) if question.pairs else 0.0,
        "other_number": float(_has_other_number(question, anchor, pairs)),
        "contrast": float(has_contrast(question, anchor, list(range(len(anchor.terms))), lacking)),
        "opening": 1 / (1 + anchor.number),
        "fragment": float(anchor.is_fragment),
    }
    features["wider*named"] = float(0 < best_trigger <= WIDER) * question.named
    features["days"] = math.log1p(len({it.period for each in excerpt.sentences for it in each.dates})) / 2
    features |= {f"{name}*every": features[name] * every for name in _FOR_TABLES}
    features |= {f"{name}*named": features.get(name, 0.0) * question.named for name in _FOR_NAMES}
    features["unasserted*person"] = features["unasserted"] * features["personal"] * bool(question.names)
    if excerpt.logits:
        reader = max(excerpt.logits.values()) / _SCALE
        features |= {"reader": reader, "reader*every": reader * every, "reader*wordy": reader * (1 - short)}
        features["reader*every*long"] = reader * every * excerpt.is_long
    return features


def _missing(
    question: Question, excerpt: Excerpt, own: list[float], close: list[float], anywhere: list[float]
) -> Features:
    """What the report lacks, by its credit for each slot in the anchor, near it, and anywhere."""
    trigger, predicates = question.trigger, lexicon().predicates
    absent = [slot for i, slot in enumerate(question.slots) if not anywhere[i] and i != trigger]
    numbers = [i for i, slot in enumerate(question.slots) if slot.terms[0][0].isdigit()]
    # A frame has most of the ways to say its event, so a report that has none of them is seldom a paraphrase.
    is_expected = bool(question.frames and question.before)
    return {
        "trigger_missing": float(trigger >= 0 and not anywhere[trigger]),
        "untold*named": float(is_expected and not own[trigger]),
        "unmentioned*named": float(is_expected and not anywhere[trigger]),
        "predicate_missing": float(any(not predicates.isdisjoint(slot.terms) for slot in absent)),
        "fate_missing": float(_lacks_death(question, excerpt)),
        "participant_missing": float(any(map(_is_participant, absent))),
        "name_missing": float(bool(missing_names(question, excerpt))),
        "name_incomplete": float(any(not anywhere[its[-1]] for its in question.names.values())),
        "town_missing": float(bool(missing_towns(question, excerpt))),
        "number_missing": float(any(not close[i] for i in numbers)),
        "phrase_missing": _phrases_missing(question, excerpt.sentences),
        "party_missing": _parties_missing(question, [excerpt.anchor]),
        "party_missing_close": _parties_missing(question, excerpt.sentences),
    }


def missing_towns(question: Question, excerpt: Excerpt) -> frozenset[str]:
    """The towns by which the question calls the event, as in "the Madrid bombings", that the report does not name."""
    return frozenset(
        where.text
        for where in question.query.description.where
        if where.place and where.place.kind == "town" and not where.locative and where.place.id not in excerpt.counts
        if all(set(where.terms).isdisjoint(sentence.terms) for sentence in excerpt.sentences)
    )


def missing_names(question: Question, excerpt: Excerpt) -> frozenset[str]:
    """A report needs most of a name's words, or half with the last. Astrid alone is not Astrid Lindgren."""
    held = excerpt.held
    return frozenset(
        name
        for name, slots in question.names.items()
        if 2 * len([slot for slot in slots if held[slot]]) + int(held[slots[-1]] > 0) <= len(slots)
    )


def _lacks_death(question: Question, excerpt: Excerpt) -> bool:
    """As a report of someone wounded does, for "shot dead". An excerpt has a report's first words of death."""
    death = lexicon().members["die"]
    return not death.isdisjoint(question.words) and all(death.isdisjoint(it.entries) for it in excerpt.sentences)


def _is_participant(slot: Slot) -> bool:
    """Whether it says what the event befell, as "train" does in "train crashes"."""
    return any(frame[0] == "=" for term in slot.terms for frame in lexicon().frames.get(term, ()))


def _phrases_missing(question: Question, sentences: Sequence[Sentence]) -> float:
    """0 if each phrase stands whole in some sentence. One word may come between two of its words."""
    missing = 0.0
    for phrase in question.phrases:
        longest = 1
        for sentence in sentences:
            ends: dict[int, tuple[int, int]] = {}
            for hit in sentence.hits:
                if hit.slot in phrase:
                    at = phrase.index(hit.slot)
                    word, length = ends.get(at - 1, (-9, 0))
                    ends[at] = (hit.word, length + 1 if hit.word - word <= 2 else 1)
                    longest = max(longest, ends[at][1])
        missing += 1 - ((longest - 1) / (len(phrase) - 1)) ** 2
    return missing / (len(question.phrases) or 1)


def _has_other_number(question: Question, anchor: Sentence, found: set[tuple[str, str]]) -> bool:
    """Whether the sentence has "phase 4" where "phase 5" was asked for, and no sentence has that."""
    told = list(pairwise(anchor.terms))
    for first, second in question.pairs - found:
        for side, number, word in ((0, first, second), (1, second, first)):
            numbers = [pair[side] for pair in told if pair[1 - side] == word and pair[side] not in question.credits]
            if number[0].isdigit() and any(term[:1].isdigit() or cardinal(term) for term in numbers):
                return True
    return False


def _parties_missing(question: Question, sentences: Sequence[Sentence]) -> float:
    """The share of the places that take part, as Scotland does in "Scotland votes", that the sentences do not name."""
    parties = [where for where in question.query.description.where if where.place and not where.locative]
    if not parties:
        return 0.0
    named = {area for each in sentences for it in each.places for area in (it.place, *it.place.within)}
    terms = {term for each in sentences for term in each.terms}
    return sum([it.place not in named and not terms.issuperset(it.terms) for it in parties]) / len(parties)
