"""Whether the names in a sentence are the question's, and its event theirs."""

from collections.abc import Sequence
from functools import cache
from typing import Final

from girsys.annotate.tables import word_list
from girsys.answer import DATA
from girsys.answer.extract.clauses import is_verb
from girsys.answer.extract.sentences import Sentence
from girsys.answer.logit import Features
from girsys.answer.question import Question
from girsys.rank.frames import PERSONAL, VEHICLES, lexicon

# The most words between a name and the noun: "a critic of Russian President Putin", "Putin's former chef".
_BEFORE, _AFTER = 7, 2
_HANDING_BACK: Final = frozenset(("he", "she", "him", "his", "her", "that", "said", "says"))
_LINKS: Final = frozenset(("of", "for", "over", "about", "by", "to", "with", "against", "from"))


def argument_features(question: Question, sentence: Sentence) -> Features:
    names = [hit.word for hit in sentence.hits if question.slots[hit.slot].is_name]
    verbs = [hit.word for hit in sentence.hits if hit.slot == question.trigger]
    features: Features = {}
    if names:
        before = sentence.words[max(names[0] - 3, 0) : names[0]]
        features["name_oblique"] = float(not (_LINKS - question.words).isdisjoint(before))
        features["name_qualified"] = float(any(_is_qualified(question, sentence, name) for name in names))
    if names and verbs:
        _, name, verb = min([(abs(name - verb), name, verb) for name in names for verb in verbs])
        features["name_apart"] = float(sentence.clauses[name] != sentence.clauses[verb])
    return features


def is_someone_elses(question: Question, sentence: Sentence) -> bool:
    """Whether the event happened to a relation of the one person named: "a critic of Putin dies" is not Putin's death.

    Too few questions are of this kind for a weight to be fitted, and the wording leaves no doubt.
    """
    relations = _relations(not question.frames.isdisjoint(PERSONAL))
    if len(question.names) != 1 or "s" in question.words or not relations.isdisjoint(question.words):
        return False
    (slots,) = question.names.values()
    found = [hit.word for hit in sentence.hits if hit.slot == slots[-1]]
    verb = min([hit.word for hit in sentence.hits if not question.slots[hit.slot].is_name], default=-1)
    return bool(found) and all(name < verb and _is_relation(sentence, name, verb, relations) for name in found)


def is_of_another_vehicle(question: Question, held: list[float], sentences: Sequence[Sentence]) -> bool:
    """Whether the report has a plane and no train at all, where a train was asked for. `held` is by slot."""
    frames = lexicon().frames

    def is_vehicle(term: str) -> bool:
        return not VEHICLES.isdisjoint(frames.get(term, frozenset()))

    asked = [held[i] for i, slot in enumerate(question.slots) if any(map(is_vehicle, slot.terms))]
    return bool(asked) and not any(asked) and any(is_vehicle(term) for it in sentences for term in it.terms)


@cache
def _relations(with_agents: bool) -> frozenset[str]:
    words = word_list("relation_words.txt", DATA)
    if with_agents:
        words |= word_list("agent_words.txt", DATA)
    return words | {f"{word}s" for word in words}


def _is_relation(sentence: Sentence, name: int, verb: int, relations: frozenset[str]) -> bool:
    words, first = sentence.words, name
    owned = any(words[i - 1] in ("his", "her") and words[i] in relations for i in range(name + 1, verb))
    if owned and "who" in words[verb - 2 : verb]:
        return True
    # A verb of speech or a pronoun hands the predicate back to the name.
    if not _HANDING_BACK.isdisjoint(words[name:verb]):
        return False
    while first > max(name - _BEFORE, 0) and sentence.terms[first - 1]:
        # After "of", a participle describes the name: "of ousted leader X".
        if is_verb(sentence, first - 1) and words[first - 2] != "of":
            break
        first -= 1
    if first > 1 and words[first - 1] in ("of", "to", "for") and words[first - 2] in relations:
        return True
    possessive = words[name + 1 : name + 2] == ["s"]
    return not relations.isdisjoint(words[name + 1 : name + 2 + _AFTER * possessive])


def _is_qualified(question: Question, sentence: Sentence, word: int) -> bool:
    """Whether a name comes after a capitalised word that the question lacks, and so may be another's name."""
    before = word - 1
    if before < 1 or not sentence.terms[before] or sentence.terms[before] in question.words:
        return False
    return sentence.typed[before].istitle()
