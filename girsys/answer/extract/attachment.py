"""Features of whether a date or a place belongs to the predicate that was asked about, or to something else."""

import math
from typing import Final, NamedTuple

from girsys.answer.extract.clauses import clause_at, is_main_verb, is_speech, is_verb
from girsys.answer.extract.excerpts import Excerpt
from girsys.answer.extract.roles import Statement, statements_of
from girsys.answer.extract.sentences import Sentence
from girsys.answer.logit import Features
from girsys.answer.question import Question
from girsys.query.grammar.words import is_past

# A verb this many words away is too far to own a date or a place.
_REACH: Final = 14
# The most words from a noun to its verb: "a quake of magnitude 7 has struck".
_SUBJECT: Final = 6
# A round-up tells each story within this many sentences of its anchor. One this many away is as far as any.
_STORY, _FAR = 8, 20
_ARTICLES: Final = frozenset(("the", "a", "an"))
_REFERRING: Final = frozenset(("he", "she", "they", "it", "the", "his", "her"))
_HAPPENING: Final = frozenset(("happened", "happens", "occurred", "occurs", "unfolded"))


def cover_of(question: Question, held: list[float]) -> float:
    total = 0.0
    for slot, credit in zip(question.slots, held, strict=True):
        total += slot.share * credit
    return total


def _news_share(question: Question, excerpt: Excerpt) -> float:
    """How far the subject is the report's main news: the share of it that the title or the first sentence has."""
    leading = [it for it in excerpt.sentences if it is excerpt.title or it.number == 0]
    return max([cover_of(question, it.held(len(question.slots))) for it in leading], default=0.0)


class Reading(NamedTuple):
    """An excerpt as a question reads it. `statements` and `contexts` are by the sentences' numbers."""

    question: Question
    excerpt: Excerpt
    news: float
    statements: dict[int, list[Statement]]
    contexts: dict[int, Features]


def reading_of(question: Question, excerpt: Excerpt) -> Reading:
    news, best = _news_share(question, excerpt), cover_of(question, excerpt.anchor.held(len(question.slots)))
    statements = {sentence.number: statements_of(question, sentence) for sentence in excerpt.sentences}
    allowed = question.allowed(it.place for sentence in excerpt.sentences for it in sentence.places)
    contexts = {
        sentence.number: _context(question, excerpt, sentence, news, best)
        | _stated(statements[sentence.number])
        | {"other_place": float(_is_elsewhere(sentence, allowed))}
        for sentence in excerpt.sentences
        if sentence.places or sentence.dates
    }
    return Reading(question, excerpt, news, statements, contexts)


def _stated(statements: list[Statement]) -> Features:
    return {
        "asserted": max([it.asserted for it in statements], default=0.0),
        "displaced": float(bool(statements) and all(it.displaced for it in statements)),
        "unreal": float(bool(statements) and all(it.unreal for it in statements)),
    }


def _has_newcomer(question: Question, anchor: Sentence, sentence: Sentence) -> bool:
    """Whether it names a person whom neither the anchor nor the question does."""
    known = {it.name for it in anchor.entities}
    people = [it.name for it in sentence.entities if it.kind == "person" and it.name not in known]
    return any(question.words.isdisjoint(name.lower().split()) for name in people)


def _is_elsewhere(sentence: Sentence, allowed: set[int] | None) -> bool:
    """In a round-up, a sentence that names only other places than the one asked for is of another story."""
    named = [it.place for it in sentence.places if it.use != "dateline"]
    if allowed is None or any(place.id in allowed for place in named):
        return False
    return any(place.kind in ("town", "province", "country") for place in named)


def _context(question: Question, excerpt: Excerpt, sentence: Sentence, news: float, best: float) -> Features:
    """Where a sentence stands in the report, and how well it tells of the subject, beside the anchor's `best`."""
    held = _held_or_implied(question, excerpt, sentence)
    cover = cover_of(question, held)
    share = min(cover / best, 1.0) if best else 0.0
    step, in_title = sentence.number - excerpt.anchor.number, sentence is excerpt.title
    opening = 1.0 if in_title else 1 / (1 + sentence.number)
    return {
        "trigger": held[question.trigger] if question.trigger >= 0 else 0.0,
        "cover": share,
        "anchor": float(step == 0),
        "beside_anchor": float(abs(step) == 1 and not in_title),
        "opening": opening,
        "fragment": float(sentence.is_fragment and not in_title),
        "newcomer": float(_has_newcomer(question, excerpt.anchor, sentence)),
        "reader_behind": _behind(excerpt, sentence),
        # In a round-up, a sentence far from the subject's is of another story.
        "astray": min(max(abs(step) - 1, 0) / 3, 1.0) * (1 - news) * (1 - cover),
        "far": min(abs(step) / _FAR, 1.0) * (not in_title) * (1 - share),
        "foreign": float(abs(step) > _STORY and opening < 1 / 3 and share < 0.75 and news < 0.25),
        "nameless": float(bool(question.names) and not any(held[its[-1]] for its in question.names.values())),
    }


def attachment(trigger: int, sentence: Sentence, first: int, end: int) -> Features:
    """For the words from `first` up to `end`: how near the predicate is, and whether another verb is nearer."""
    near, same_clause, subject, gap, verb = 0.0, 0.0, 0.0, _REACH, -1
    own = set()
    for hit in sentence.hits:
        own.add(hit.word)
        if first <= hit.word < end:
            continue
        apart = first - hit.word if hit.word < first else hit.word - end + 1
        together = sentence.clauses[hit.word] == sentence.clauses[first]
        if hit.slot != trigger:
            subject = max(subject, hit.credit / math.sqrt(apart) * (1.0 if together else 0.5))
        elif hit.credit / math.sqrt(apart) > near:
            near, gap, verb = hit.credit / math.sqrt(apart), apart, hit.word
        # In "Smith, who fought in Korea and survived, died", another verb comes between.
        if hit.slot == trigger and together and not any(map(is_past, sentence.words[end : max(hit.word - 1, 0)])):
            same_clause = max(same_clause, hit.credit)
    rival = _governor(sentence, first, end, own, verb)
    if rival > verb >= 0 and _is_subject_of(sentence, verb, rival):
        rival, gap, same_clause = -1, 0, 1.0
    told = rival >= 0 and is_speech(sentence, rival)
    happened = rival >= 0 and (
        sentence.words[rival] in _HAPPENING or sentence.words[rival + 1 : rival + 2] == ["place"]
    )
    return {
        "near_trigger": near,
        "trigger_clause": same_clause,
        "governed": float(verb >= 0 and rival < 0 and gap < _REACH),
        "near_subject": subject,
        "told": float(told),
        "other_verb": float(rival >= 0 and not (told or happened)),
        "happened": float(happened),
        "in_subject": float(any(first <= word < end for word in own)),
    }


def preposition(sentence: Sentence, first: int) -> str:
    """The word that leads to a phrase, articles aside."""
    while first > 0 and sentence.words[first - 1] in _ARTICLES:
        first -= 1
    return sentence.words[first - 1] if first else ""


def _behind(excerpt: Excerpt, sentence: Sentence) -> float:
    """From 0 for the sentence that the reader likes best. One that it has not read is as far behind as any."""
    logits = excerpt.logits
    if len(logits) < 2 or sentence is excerpt.title:
        return 0.0
    return 1 - math.exp((logits.get(sentence.number, min(logits.values()) - 1) - max(logits.values())) / 4)


def _held_or_implied(question: Question, excerpt: Excerpt, sentence: Sentence) -> list[float]:
    """ "She died on Monday" and "The singer died" have the names of the sentence before, if it has them all."""
    held = sentence.held(len(question.slots))
    if not (question.names and question.trigger >= 0 and held[question.trigger] and sentence.words[0] in _REFERRING):
        return held
    for other in excerpt.sentences:
        if other.number == sentence.number - 1:
            before = other.held(len(held))
            return [max(own, its * slot.is_name) for own, its, slot in zip(held, before, question.slots, strict=True)]
    return held


def _is_subject_of(sentence: Sentence, noun: int, verb: int) -> bool:
    """Whether the verb only says that the event happened: "a quake struck", "the quake that struck"."""
    if verb - noun > _SUBJECT or is_verb(sentence, noun) or is_speech(sentence, verb):
        return False
    clause = clause_at(sentence, verb)
    is_relative = sentence.words[noun + 1] in ("that", "which")
    return not (clause.passive or clause.unreal) and (is_relative or noun in clause.agent.head)


def _governor(sentence: Sentence, first: int, end: int, own: set[int], trigger: int) -> int:
    """The verb that the phrase most likely modifies, unless that is a word of the subject; else -1.

    It is the nearest verb before it in its clause or, where there is none, the first one after it.
    """
    words = sentence.words
    before, after = range(first - 1, max(first - _REACH, -1), -1), range(end, min(end + _REACH, len(words)))
    if end < len(words) and words[end] == "s":
        before = range(0)
    for side in (before, after):
        for i in side:
            if i == trigger:
                return -1
            if sentence.clauses[i] != sentence.clauses[first] and side is before:
                break
            if is_main_verb(sentence, i):
                return -1 if i in own else i
    return -1
