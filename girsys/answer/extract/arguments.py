"""Whether the predicate's subject and object in a sentence are those of the question."""

import math
from collections.abc import Sequence
from typing import Final

from girsys.annotate.tables import word_list
from girsys.answer import DATA
from girsys.answer.extract.sentences import Sentence
from girsys.answer.frames import PERSONAL, VEHICLES, lexicon
from girsys.answer.logit import Features
from girsys.answer.question import Question
from girsys.query.grammar.words import is_past

# The most words between a name and the noun: "a critic of Russian President Putin", "Putin's former chef".
_BEFORE, _AFTER = 6, 2
_HANDING_BACK: Final = frozenset(("he", "she", "him", "his", "her", "that", "said", "says"))
_LINKS: Final = frozenset(("of", "for", "over", "about", "by", "to", "with", "against", "from"))
_BE: Final = frozenset(("is", "are", "was", "were", "been", "being"))
_OBJECTS: Final = frozenset(("a", "an", "the", "his", "her", "their", "him", "them", "another"))
# The most words between a verb and a name that is its subject, or its object.
_TO_SUBJECT, _TO_OBJECT = 8, 5


def argument_features(question: Question, sentence: Sentence) -> Features:
    names = [hit.word for hit in sentence.hits if question.slots[hit.slot].is_name]
    verbs = [hit.word for hit in sentence.hits if hit.slot == question.trigger]
    features = {"reversed": float(bool(verbs) and all(_is_reversed(question, sentence, verb) for verb in verbs))}
    features["active"] = float(question.passive and bool(verbs) and all(_is_done_by(sentence, verb) for verb in verbs))
    if names:
        before = sentence.words[max(names[0] - 3, 0) : names[0]]
        features["name_oblique"] = float(not (_LINKS - question.words).isdisjoint(before))
        features["name_qualified"] = float(any(_is_qualified(question, sentence, name) for name in names))
    if names and verbs:
        gap, name, verb = min([(abs(name - verb), name, verb) for name in names for verb in verbs])
        features["name_near"] = 1 / math.sqrt(gap or 1)
        features["name_apart"] = float(sentence.clauses[name] != sentence.clauses[verb])
    return features


def old_role_features(question: Question, sentences: Sequence[Sentence]) -> Features:
    """Over every sentence with the predicate: whether the question's subject is its subject in any, or another is."""
    subject = question.before - question.after
    told = [(it, hit.word) for it in sentences for hit in it.hits if hit.slot == question.trigger]
    if not (subject and question.names):
        return {"ever_reversed": float(any(_is_reversed(question, it, verb) for it, verb in told))}
    own = [(it, verb) for it, verb in told if _has_subject(question, it, verb, subject)]
    return {
        "ever_reversed": float(any(_is_reversed(question, it, verb) for it, verb in told)),
        "subject_unattested": float(not own),
        "other_subject": float(not own and any(_has_other_subject(question, it, verb) for it, verb in told)),
    }


def is_someone_elses(question: Question, sentence: Sentence) -> bool:
    """Whether the event happened to a relation of the one person named: "a critic of Putin dies" is not Putin's death.

    Too few questions are of this kind for a weight to be fitted, and the wording leaves no doubt.
    """
    relations = word_list("relation_words.txt", DATA)
    if not question.frames.isdisjoint(PERSONAL):
        relations |= word_list("agent_words.txt", DATA)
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


def _is_relation(sentence: Sentence, name: int, verb: int, relations: frozenset[str]) -> bool:
    words, first = sentence.words, name
    owned = any(words[i - 1] in ("his", "her") and words[i] in relations for i in range(name + 1, verb))
    if owned and "who" in words[verb - 2 : verb]:
        return True
    # A verb of speech or a pronoun hands the predicate back to the name.
    if not _HANDING_BACK.isdisjoint(words[name:verb]):
        return False
    while first > max(name - _BEFORE, 0) and (sentence.typed[first - 1].istitle() or words[first - 1] == "former"):
        first -= 1
    if first > 1 and words[first - 1] in ("of", "to", "for") and words[first - 2] in relations:
        return True
    possessive = words[name + 1 : name + 2] == ["s"]
    return not relations.isdisjoint(words[name + 1 : name + 2 + _AFTER * possessive])


def _is_passive(sentence: Sentence, verb: int) -> bool:
    words = sentence.words
    return is_past(words[verb]) and (
        not _BE.isdisjoint(words[max(verb - 2, 0) : verb]) or "by" in words[verb + 1 : verb + 3]
    )


def _is_done_by(sentence: Sentence, verb: int) -> bool:
    """Whether the subject's words are the doer, as in "a boy shot a man", with none of them in the object."""
    after = verb + 1 + 2 * (sentence.words[verb + 1 : verb + 2] == ["and"])
    has_object = "".join(sentence.words[after : after + 1]) in _OBJECTS and not _is_passive(sentence, verb)
    before = {hit.slot for hit in sentence.hits if hit.word < verb}
    return has_object and bool(before - {hit.slot for hit in sentence.hits if hit.word > verb})


def _has_subject(question: Question, sentence: Sentence, verb: int, subject: frozenset[str]) -> bool:
    """In "Smith was arrested", in "police arrested Smith" and in "the arrest of Smith" alike."""
    words, terms = sentence.words, sentence.terms
    before = [i for i in range(verb) if terms[i] in subject]
    if before and not _has_other_subject(question, sentence, verb):
        # An apposition may be long: "Smith, the former head of the central bank, died".
        between = words[before[-1] + 1 : verb]
        if len(between) <= _TO_SUBJECT or (between[0] == "," and between.count(",") > 1):
            return True
    turned = question.passive != _is_passive(sentence, verb) or words[verb + 1 : verb + 2] == ["of"]
    return turned and not subject.isdisjoint(terms[verb + 1 : verb + 1 + _TO_OBJECT])


def _has_other_subject(question: Question, sentence: Sentence, verb: int) -> bool:
    """Whether the name nearest before the verb is close to it, and is not the question's."""
    for i in range(verb - 1, max(verb - _TO_OBJECT, -1), -1):
        if sentence.terms[i] in question.words and sentence.terms[i]:
            return False
        if any(it.start <= sentence.starts[i] < it.end and it.kind == "person" for it in sentence.entities):
            return True
    return False


def _is_reversed(question: Question, sentence: Sentence, verb: int) -> bool:
    """Whether the question's subject and object have changed places, in the same voice."""
    subject, object = question.before - question.after, question.after - question.before
    ahead, behind = set(sentence.terms[:verb]), set(sentence.terms[verb + 1 :])
    if _is_passive(sentence, verb) != question.passive:
        ahead, behind = behind, ahead
    return bool(subject & behind and object & ahead) and not subject & ahead


def _is_qualified(question: Question, sentence: Sentence, word: int) -> bool:
    """Whether a name comes after a capitalised word that the question lacks, and so may be another's name."""
    before = word - 1
    if before < 1 or not sentence.terms[before] or sentence.terms[before] in question.words:
        return False
    return sentence.typed[before].istitle()
