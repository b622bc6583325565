"""Who does what to whom around one word of a sentence, by word order alone: a shallow parse that needs no model."""

from typing import Final, NamedTuple

from girsys.annotate.tables import word_list
from girsys.answer import DATA
from girsys.answer.extract.sentences import Sentence
from girsys.query.grammar.words import is_past, is_plural
from girsys.rank.frames import SPEECH, lexicon
from girsys.rank.lexicon import listed_terms

_BE: Final = frozenset(("is", "are", "was", "were", "be", "been", "being", "got", "gets"))
_AUXILIARIES: Final = _BE | {"has", "have", "had", "do", "does", "did"}
_HEDGES: Final = word_list("hedge_words.txt", DATA)
_CLAUSE_WORDS: Final = word_list("clause_words.txt", DATA)
_PREPOSITIONS: Final = word_list("prepositions.txt", DATA)
_ADVERBS: Final = frozenset(("also", "then", "later", "first", "now", "just", "still", "already", "again", "today"))
_DEFINITE: Final = frozenset(("the", "his", "her", "its", "their", "s", "this"))
_DETERMINERS: Final = _DEFINITE | {"a", "an", "another"}
_RELATIVES: Final = frozenset(("who", "which", "that"))
_PRONOUNS: Final = frozenset(("he", "she", "it", "they", "him", "her", "them"))
_REFLEXIVES: Final = frozenset(("himself", "herself", "itself", "themselves"))
# Before a bare noun these make one verb with it: "made landfall".
_LIGHT: Final = frozenset(("make", "makes", "made", "making"))
_STOPS: Final = frozenset((";", ":", "—"))
# These describe a noun, and own no date or place of the event.
_DESCRIBING: Final = frozenset(("aged", "named", "called", "located", "situated", "identified", "known", "based"))
# The most words of a noun phrase, of a subject with its appositions, and back to a verb that shares the subject.
_PHRASE, _SUBJECT, _SHARED = 8, 30, 20


class Phrase(NamedTuple):
    """The words' numbers. In "the son of a judge" and "a judge's son", the `head` has the son and not the judge."""

    words: list[int]
    head: list[int]


class Clause(NamedTuple):
    """The `theme` is who is killed or dies, and the `agent` who kills. A verb's only argument is both.

    `form` is "verb", or for a noun "new" ("a blast"), "known" ("the blast") or "bare".
    `unreal` is for what is planned, tried, denied or possible.
    """

    form: str
    theme: Phrase
    agent: Phrase
    unreal: bool
    passive: bool = False


_NOBODY: Final = Phrase([], [])


def clause_at(sentence: Sentence, at: int) -> Clause:
    if _word(sentence.words, at - 1) in _LIGHT:
        subject, _, unreal = _subject(sentence, at - 1)
        return Clause("verb", subject, subject, unreal)
    if not _may_be_verb(sentence, at):
        return _of_noun(sentence, at)
    subject, passive, unreal = _subject(sentence, at)
    object = _NOBODY if passive else _object(sentence, at)
    if passive or (is_past(sentence.words[at]) and "by" in sentence.words[at + 1 : at + 3] and not object.words):
        return Clause("verb", subject, _after(sentence, at, "by"), unreal, True)
    if not object.words or sentence.words[object.words[0]] in _REFLEXIVES:
        return Clause("verb", subject, subject, unreal)
    return Clause("verb", object, subject, unreal)


def is_verb(sentence: Sentence, i: int) -> bool:
    return sentence.words[i] in _AUXILIARIES or is_main_verb(sentence, i)


def is_main_verb(sentence: Sentence, i: int) -> bool:
    word = sentence.words[i]
    if not sentence.terms[i] or word in _DESCRIBING:
        return False
    # As "United" is in "United States".
    in_name = i > 0 and sentence.typed[i].istitle() and _word(sentence.typed, i + 1).istitle()
    return not in_name and _may_be_verb(sentence, i)


def is_pronoun(sentence: Sentence, phrase: Phrase) -> bool:
    return len(phrase.words) == 1 and sentence.words[phrase.words[0]] in _PRONOUNS


def _word(words: list[str], i: int) -> str:
    return words[i] if 0 <= i < len(words) else ""


def _may_be_verb(sentence: Sentence, i: int) -> bool:
    words = sentence.words
    word, before, after = words[i], _word(words, i - 1), _word(words, i + 1)
    has_object = after in _DETERMINERS and after != "s"
    if word.endswith("ings"):
        return False
    if word.endswith("ing"):
        return before in _BE or (before not in _DETERMINERS and (has_object or (before == "," and i > 1)))
    if before in _DETERMINERS or (before in _PREPOSITIONS and before != "to"):
        return False
    if is_past(word) or (word.endswith(("en", "wn")) and before in _AUXILIARIES):
        return True
    known = sentence.entries[i] in lexicon().verbs
    if before == "to" or before in _HEDGES:
        return known or has_object
    if not i or after == "of" or after in _AUXILIARIES or (is_past(after) and _word(words, i + 2) != "by"):
        return False
    if word.endswith("s") and not word.endswith("ss"):
        # In "bombs kill ten" the verb is the next word.
        is_subject = _word(sentence.entries, i + 1) in lexicon().verbs and not after.endswith(("s", "ing"))
        return has_object or after == "that" or (known and not (before[:1].isdigit() or is_subject))
    return known and (is_plural(before) or before in _RELATIVES or before in ("they", "and") or has_object)


def _is_adverb(word: str) -> bool:
    return word in _ADVERBS or (word.endswith("ly") and word not in ("family", "july", "italy", "assembly", "ally"))


def _subject(sentence: Sentence, verb: int) -> tuple[Phrase, bool, bool]:
    """With whether the verb is passive, and whether it is unreal."""
    words, i = sentence.words, verb - 1
    passive = unreal = False
    participle = is_past(words[verb]) or words[verb].endswith(("en", "wn"))
    while i >= 0 and (words[i] in _AUXILIARIES or words[i] in _HEDGES or _is_adverb(words[i])):
        passive, unreal = passive or (participle and words[i] in _BE), unreal or words[i] in _HEDGES
        i -= 1
    link = _word(words, i)
    if link in ("and", "to") or (words[verb].endswith("ing") and (link == "," or link in _PREPOSITIONS)):
        for other in range(i - 1, max(i - _SHARED, -1), -1):
            if is_verb(sentence, other):
                subject, is_passive, is_unreal = _subject(sentence, other)
                if link == "to":
                    # "Police ordered them to leave"
                    object = _NOBODY if is_passive else _object(sentence, other)
                    is_ordered = object.words[-1:] == [i - 1] and not words[i - 1].isdigit()
                    # "They beat Italy in the final to win the cup" is no plan.
                    return object if is_ordered else subject, passive, is_ordered or i - other <= 3
                shares_voice = is_passive and participle and link == "and" and not _object(sentence, verb).words
                return subject, passive or shares_voice, unreal or (is_unreal and other == i - 1)
        return _before(sentence, i - 2, False) if link == "to" else _NOBODY, passive, unreal or link == "to"
    if link in _RELATIVES:
        return _before(sentence, i - 1, True), passive, unreal
    # In "the death of a boy shot in Reno" the verb only describes the nearest noun.
    reduced = participle and i == verb - 1 and link != "," and _word(words, verb + 1) in _PREPOSITIONS
    subject = _before(sentence, i, False)
    first = subject.words[0] if subject.words else 0
    if reduced and first and is_verb(sentence, first - 1) and not is_speech(sentence, first - 1):
        subject = _before(sentence, i, True)
    return subject, passive, unreal or _word(words, first - 1) in ("if", "whether", "unless")


def is_speech(sentence: Sentence, i: int) -> bool:
    return not lexicon().frames.get(sentence.entries[i], frozenset()).isdisjoint(SPEECH)


def _before(sentence: Sentence, last: int, nearest: bool) -> Phrase:
    """The phrase that ends at this word. The `nearest` one stops at a preposition."""
    words, i = sentence.words, last
    commas = 3 if _word(words, last) == "," and not nearest else 0
    aside = False
    while i >= 0 and last - i < _SUBJECT and words[i] not in _STOPS:
        word = words[i]
        if word == ",":
            if not (commas or i == last or _joins(sentence, i)):
                break
            aside, commas = i == last and not nearest, max(commas - 1, 0)
        elif aside and "," in words[max(last - _SUBJECT, 0) : i]:
            pass
        elif word in _CLAUSE_WORDS or (nearest and word in _PREPOSITIONS and word != "of") or is_verb(sentence, i):
            break
        i -= 1
    return _phrase(sentence, i + 1, last + 1)


def _joins(sentence: Sentence, comma: int) -> bool:
    """Whether the comma stands inside a phrase: "Ann Lee, 34", "Reno, Nevada"."""
    before, after = _word(sentence.typed, comma - 1), _word(sentence.typed, comma + 1)
    return before.istitle() and (after.isdigit() or (after.istitle() and _word(sentence.words, comma + 2) in (",", "")))


def _object(sentence: Sentence, verb: int) -> Phrase:
    words, first = sentence.words, verb + 1 + (" " in sentence.entries[verb])
    if _word(words, first) == "and" and first + 1 < len(words) and is_verb(sentence, first + 1):
        first += 2
    if _word(words, first) == "dead":
        first += 1
    if words[first : first + 2] == ["at", "least"]:
        first += 2
    word = _word(words, first)
    is_time = any(sentence.span(it)[0] == first + (word in ("early", "late")) for it in sentence.dates)
    if (
        is_time
        or _is_adverb(word)
        or not (_word(sentence.terms, first) or word in _DETERMINERS | _PRONOUNS | _REFLEXIVES)
    ):
        return _NOBODY
    return _from(sentence, first)


def _from(sentence: Sentence, first: int) -> Phrase:
    words, end = sentence.words, first
    while end < len(words) and end - first < 2 * _PHRASE:
        word = words[end]
        if word in _STOPS or word in _CLAUSE_WORDS or (word in _PREPOSITIONS and word != "of"):
            break
        if (word == "," and not _joins(sentence, end)) or (end > first and is_verb(sentence, end)):
            break
        end += 1
    return _phrase(sentence, first, end)


def _after(sentence: Sentence, at: int, preposition: str) -> Phrase:
    """The phrase that this preposition opens, in the same clause."""
    for i in range(at + 1, min(at + _PHRASE, len(sentence.words))):
        if sentence.words[i] == preposition and sentence.clauses[i] == sentence.clauses[at]:
            return _from(sentence, i + 1)
    return _NOBODY


def _phrase(sentence: Sentence, first: int, end: int) -> Phrase:
    """Each part between commas has its own head: its words after a possessive, and before a preposition."""
    words = sentence.words
    head: list[int] = []
    start, closed = 0, False
    for i in range(first, end):
        word = words[i]
        if word in (",", "and"):
            start, closed = len(head), False
        elif word == "s" and not closed:
            del head[start:]
        elif word in _PREPOSITIONS or word in _RELATIVES:
            # A phrase that opens with a preposition, or with a number as in "two of the men", has its head later.
            closed = closed or (
                words[first] not in _PREPOSITIONS and len(head) > start and not _is_amount(words[i - 1])
            )
        elif not closed:
            head.append(i)
    return Phrase(list(range(first, end)), head)


def _is_amount(word: str) -> bool:
    return word[:1].isdigit() or word in word_list("amount_words.txt", DATA)


def _of_noun(sentence: Sentence, at: int) -> Clause:
    """Its theme may stand on either side: "the sinking of the ferry", "the ferry's sinking", "the ferry sinking"."""
    words, terms, first = sentence.words, sentence.terms, at
    while first > max(at - _PHRASE, 0) and (terms[first - 1] or words[first - 1] == "s"):
        if is_verb(sentence, first - 1):
            break
        first -= 1
    last = at
    while last + 1 < min(at + 3, len(words)) and terms[last + 1] and not is_verb(sentence, last + 1):
        if sentence.typed[last + 1].istitle():
            break
        last += 1
    own = [*range(first, at), *range(at + 1, last + 1)]
    of = _from(sentence, last + 2) if _word(words, last + 1) in ("of", "on", "against") else _NOBODY
    opener = _word(words, first - 1)
    form = "known" if opener in _DEFINITE or "s" in words[first:at] else "new" if opener in _DETERMINERS else "bare"
    prospects = listed_terms("prospect", DATA)
    unreal = any(terms[i] in prospects for i in own if abs(i - at) <= 2)
    by = _after(sentence, at, "by")
    return Clause(form, Phrase(own + of.words, own + of.head), Phrase(own + by.words, own + by.head), unreal)
