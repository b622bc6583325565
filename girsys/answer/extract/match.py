"""Features of whether a report tells of the question's subject: all of it, as a fact, and of the right people."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Final

from girsys.answer.extract.arguments import argument_features, old_role_features
from girsys.answer.extract.attachment import Reading, cover_of
from girsys.answer.extract.excerpts import Excerpt
from girsys.answer.extract.roles import has_contrast, role_features
from girsys.answer.extract.sentences import Sentence
from girsys.answer.frames import lexicon
from girsys.answer.logit import Features
from girsys.answer.question import Question, Slot
from girsys.query.grammar.words import cardinal

# The reader's logits lie within about this of 0.
_SCALE: Final = 10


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
    numbers = [i for i, slot in enumerate(slots) if slot.terms[0][0].isdigit()]
    names = [i for i, slot in enumerate(slots) if slot.is_name]
    features = mood | argument_features(question, anchor) | old_role_features(question, excerpt.sentences)
    features |= role_features(question, [it for own in reading.statements.values() for it in own])
    stating = [
        (it.asserted, cover_of(question, sentence.held(len(slots))), sentence is excerpt.title or not sentence.number)
        for sentence in excerpt.sentences
        for it in reading.statements[sentence.number]
    ]
    lacking = tuple([i for i in range(len(slots)) if close[i] < 1])
    features |= {
        "bias": 1.0,
        "long": float(excerpt.is_long),
        "named": question.named,
        "short": 1 / math.sqrt(len(slots) or 1),
        "cover": cover_of(question, own),
        "cover_close": cover_of(question, close),
        "cover_lead": cover_of(question, lead),
        "cover_document": cover_of(question, anywhere),
        "weakest": min(close, default=1.0),
        "weakest_document": min(anywhere, default=1.0),
        "held": math.log1p(sum(own)),
        "trigger_missing": float(question.trigger >= 0 and not anywhere[question.trigger]),
        "name_missing": float(bool(missing_names(question, excerpt))),
        "name_absent": float(bool(names) and not any(own[i] for i in names)),
        "number_missing": float(any(not close[i] for i in numbers)),
        "pairs_missing": 1 - len(pairs) / len(question.pairs) if question.pairs else 0.0,
        "participant_missing": float(any(not anywhere[i] and _is_participant(it) for i, it in enumerate(slots))),
        "phrase_missing": _phrases_missing(question, excerpt.sentences),
        "other_number": float(_has_other_number(question, anchor, pairs)),
        "party_missing": _parties_missing(question, [anchor]),
        "party_missing_close": _parties_missing(question, excerpt.sentences),
        "opening": 1 / (1 + anchor.number),
        "unknown": question.unknown,
        "asserted*cover": max([asserted * cover for asserted, cover, _ in stating], default=0.0),
        "asserted*lead": max([asserted * leads for asserted, _, leads in stating], default=0.0),
        "contrast": float(has_contrast(question, anchor, list(range(len(anchor.terms))), lacking)),
        "town_missing": _towns_missing(question, excerpt),
        "name_incomplete": float(any([not anywhere[its[-1]] for its in question.names.values()])),
    }
    every = float(question.every)
    features |= {"every": every, "every*short": every * features["short"], "every*cover": every * features["cover_close"]}
    features["every*weakest"] = every * features["weakest"]
    features["every*known"] = every * mood["known"]
    if excerpt.logits:
        logit = max(excerpt.logits.values())
        features["reader"], features["reader_yes"] = logit / _SCALE, 0.5 + math.tanh(logit / 4) / 2
        features["reader*every"] = features["reader"] * every
        features["reader*wordy"] = features["reader"] * (1 - features["short"])
    return features


def missing_names(question: Question, excerpt: Excerpt) -> frozenset[str]:
    """A report needs most of a name's words, or half with the last. Astrid alone is not Astrid Lindgren."""
    held = excerpt.held
    return frozenset(
        name
        for name, slots in question.names.items()
        if 2 * len([slot for slot in slots if held[slot]]) + int(held[slots[-1]] > 0) <= len(slots)
    )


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


def _towns_missing(question: Question, excerpt: Excerpt) -> float:
    """1 if the report never names a town by which the question calls the event, as in "the Madrid bombings"."""
    towns = [it for it in question.query.description.where if it.place and it.place.kind == "town" and not it.locative]
    terms = {term for sentence in excerpt.sentences for term in sentence.terms} if towns else set()
    return float(any([it.place is not None and it.place.id not in excerpt.counts and terms.isdisjoint(it.terms) for it in towns]))


def _parties_missing(question: Question, sentences: Sequence[Sentence]) -> float:
    """The share of the places that take part, as Scotland does in "Scotland votes", that the sentences do not name."""
    parties = [where for where in question.query.description.where if where.place and not where.locative]
    if not parties:
        return 0.0
    named = {area for each in sentences for it in each.places for area in (it.place, *it.place.within)}
    terms = {term for each in sentences for term in each.terms}
    return sum([it.place not in named and not terms.issuperset(it.terms) for it in parties]) / len(parties)
