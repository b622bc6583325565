"""Whether a sentence says that the question's subject did the predicate, to the question's object."""

import math
from itertools import pairwise
from typing import Final, NamedTuple

from girsys.answer.extract.clauses import Clause, Phrase, clause_at, is_pronoun
from girsys.answer.extract.sentences import Hit, Sentence
from girsys.answer.logit import Features
from girsys.answer.question import Argument, Question
from girsys.query.grammar.words import cardinal
from girsys.rank.frames import PERSONAL, contrasts

# The credit for words outside a phrase's head, for a pronoun, and for a role that another verb may have turned round.
_OUTSIDE, _PRONOUN, _TURNED = 0.4, 0.5, 0.6
_UNREAL: Final = 0.25
# These verbs have the one who wins or buys as their object.
_CONVERSE: Final = frozenset(("award", "give", "grant", "name", "sell"))


class Statement(NamedTuple):
    """One occurrence of the predicate, with the shares of the question's subject and object that are in their roles.

    `swapped` is how much more of the subject is in the opposite role. It is `displaced` if someone else is in its own.
    """

    word: int
    credit: float
    form: str
    subject: float
    object: float
    swapped: float
    displaced: bool
    unreal: bool
    reversed: bool
    clause: Clause

    @property
    def asserted(self) -> float:
        """1 if it says just what was asked, as a fact."""
        return self.credit * self.subject * (1 + self.object) / 2 * (_UNREAL if self.unreal else 1.0)


def statements_of(question: Question, sentence: Sentence) -> list[Statement]:
    return [
        _statement(question, sentence, hit, clause_at(sentence, hit.word))
        for hit in sentence.hits
        if hit.slot == question.trigger
    ]


def role_features(question: Question, statements: list[Statement]) -> Features:
    """Over all of a report's statements, since one that is plain is enough."""
    if not statements:
        return {
            "unasserted": float(question.trigger >= 0),
            "subject_unattested": float(question.trigger >= 0 and bool(question.before)),
        }
    subject = max([it.subject for it in statements])
    total = math.fsum([it.subject for it in statements])
    named = float(bool(question.subject.places) or any(question.slots[it].is_name for it in question.subject.slots))
    return {
        "unasserted": 1 - max([it.asserted for it in statements]),
        "attested": max([it.subject * (not it.unreal) for it in statements]),
        "subject_missing*named": (1 - subject) * named,
        "object_missing": 1 - max([it.object for it in statements]),
        "reversed": float(any(it.reversed for it in statements)),
        "swapped": max([it.swapped for it in statements]),
        "ever_displaced": sum([it.displaced for it in statements]) / len(statements),
        "subject_unattested": float(subject < 0.5 and bool(question.before)),
        "displaced": float(any(it.displaced for it in statements))
        * (1 - max([it.subject**2 * (not it.displaced) for it in statements])),
        "unreal": math.fsum([it.subject for it in statements if it.unreal]) / total if total else 0.0,
    }


def has_contrast(question: Question, sentence: Sentence, words: list[int], slots: tuple[int, ...]) -> bool:
    """Whether these words have the opposite of one of the slots' words, and none that agrees with it."""
    terms = {sentence.terms[i] for i in words}
    for slot in slots:
        own = question.slots[slot].terms
        for alike, opposite in contrasts().get(own[0], ()) if len(own) == 1 else ():
            if terms.isdisjoint(alike) and not terms.isdisjoint(opposite - question.words):
                return True
    return False


def _statement(question: Question, sentence: Sentence, hit: Hit, clause: Clause) -> Statement:
    subject, object = question.subject, question.object
    is_theme = question.passive or not (object or question.frames.isdisjoint(PERSONAL))
    own, other = (clause.theme, clause.agent) if is_theme else (clause.agent, clause.theme)
    held, swapped = _share(question, subject, sentence, own), _share(question, subject, sentence, other)
    done_to = _share(question, object, sentence, clause.agent if is_theme else clause.theme)
    may_turn = hit.credit < 1 and (clause.form != "verb" or sentence.terms[hit.word] in _CONVERSE)
    if not is_theme and (not object or may_turn):
        # "The rig sank" and "they sank the rig"; "she won the prize" and "she was awarded it".
        held, swapped = max(held, swapped * (_TURNED if object else 1.0)), swapped * bool(object)
    displaced = bool(subject) and _is_another(question, sentence, own)
    return Statement(
        hit.word,
        hit.credit,
        clause.form,
        held * (_OUTSIDE if displaced else 1.0),
        done_to,
        max(swapped - held, 0.0),
        displaced,
        clause.unreal and not question.unreal,
        _is_reversed(question, sentence, hit.word, clause.passive),
        clause,
    )


def _is_reversed(question: Question, sentence: Sentence, verb: int, passive: bool) -> bool:
    """Whether the question's names have changed sides, in the same voice. This holds where the parse goes wrong."""
    subject, object = question.before - question.after, question.after - question.before
    if not (subject and object):
        return False
    ahead, behind = set(sentence.terms[:verb]), set(sentence.terms[verb + 1 :])
    if passive != question.passive:
        ahead, behind = behind, ahead
    return bool(subject & behind and object & ahead) and not subject & ahead


def _share(question: Question, argument: Argument, sentence: Sentence, phrase: Phrase) -> float:
    """1 where the question has no such argument."""
    if not argument:
        return 1.0
    if is_pronoun(sentence, phrase):
        return _PRONOUN
    credits: dict[int, float] = {}
    in_head = False
    for hit in sentence.hits:
        if hit.slot in argument.slots and hit.word in phrase.words:
            credits[hit.slot] = max(credits.get(hit.slot, 0.0), hit.credit)
            in_head = in_head or hit.word in phrase.head
    found = math.fsum([question.slots[slot].share * credit for slot, credit in credits.items()])
    whole = math.fsum([question.slots[slot].share for slot in argument.slots])
    each = whole / len(argument.slots) if argument.slots else 1.0
    for where in argument.places:
        named = [i for i in phrase.words if sentence.terms[i] in where.terms]
        named += [sentence.span(it)[0] for it in sentence.places if it.place == where.place]
        whole += each
        if any(i in phrase.words for i in named):
            found, in_head = found + each, in_head or any(i in phrase.head for i in named)
    # A surname stands for the whole name.
    for slots in question.names.values():
        if slots[-1] in credits:
            found += math.fsum([question.slots[it].share for it in slots if it in argument.slots and it not in credits])
    return min(found / (whole or 1.0), 1.0) * (1.0 if in_head else _OUTSIDE)


def _is_another(question: Question, sentence: Sentence, phrase: Phrase) -> bool:
    """Whether the phrase has another person's name, another number, or the opposite of a word of the subject."""
    slots, terms = question.subject.slots, sentence.terms
    held = {hit.slot for hit in sentence.hits if hit.word in phrase.words}
    names = [slot for slot in slots if question.slots[slot].is_name]
    if names and held.isdisjoint(names) and question.before.isdisjoint(terms[i] for i in phrase.words):
        starts = [sentence.starts[i] for i in phrase.head]
        if any(it.kind == "person" and it.start <= at < it.end for it in sentence.entities for at in starts):
            return True
    # "Hurricane Orlene" is not Hurricane Roslyn.
    if names and names[-1] not in held:
        titles = [hit.word + 1 for hit in sentence.hits if hit.word in phrase.head and hit.slot in slots]
        if any(i in phrase.head and sentence.typed[i].istitle() and terms[i] not in question.words for i in titles):
            return True
    for slot in slots:
        number = question.slots[slot].terms[0]
        if number[0].isdigit() and slot not in held:
            units = [second for first, second in question.pairs if first == number]
            for i, after in pairwise([*phrase.words, -1]):
                is_number = terms[i][:1].isdigit() or cardinal(sentence.words[i]) > 0
                if is_number and ((after >= 0 and terms[after] in units) or sentence.words[i - 1] == ","):
                    return True
    return has_contrast(question, sentence, phrase.head, slots)
