"""Whether a sentence tells the predicate as news of a fact, or as a plan, a denial or background."""

import math
from typing import Final

from girsys.annotate.tables import word_list
from girsys.answer import DATA
from girsys.answer.extract.roles import Statement
from girsys.answer.extract.sentences import Sentence
from girsys.answer.logit import Features
from girsys.answer.question import Question
from girsys.query.grammar.words import is_past
from girsys.rank.lexicon import listed_terms

# How many words before a predicate may still govern it, as "plans" does in "plans to sell".
_REACH: Final = 4
_PREPOSITIONS: Final = frozenset(("of", "for", "over", "about", "into", "from", "after", "following", "since"))
_FACTIVE: Final = frozenset(("after", "following", "since", "when", "because"))
_PRESENT: Final = frozenset(("is", "are", "has", "have"))


def factuality(question: Question, sentence: Sentence, statements: list[Statement], is_long: bool) -> Features:
    """Of the predicate's best occurrence or, where it has none, of the subject's first word."""
    best = max(statements, key=lambda it: it.credit + it.asserted) if statements else None
    i = best.word if best else sentence.hits[0].word if sentence.hits else 0
    # "Hundreds are feared dead after a quake" leaves no doubt of the quake.
    start = max([n for n in range(i) if sentence.words[n] in _FACTIVE], default=0)
    word, near = "".join(sentence.words[i : i + 1]), slice(max(i - _REACH, start), i)
    before, asked = sentence.words[near], question.words
    hedges, prospects = word_list("hedge_words.txt", DATA) - asked, listed_terms("prospect", DATA) - asked
    aftermath = listed_terms("aftermath", DATA) - asked
    later = [n for n, term in enumerate(sentence.terms) if term in aftermath and term not in question.credits]
    past, now = is_past(word), not _PRESENT.isdisjoint(before[-2:])
    oblique, definite = not _PREPOSITIONS.isdisjoint(before), "the" in before and not past
    return {
        "trigger": best.credit if best else float(question.trigger < 0),
        "hedged": float(not (hedges.isdisjoint(before) and prospects.isdisjoint(sentence.terms[near]))),
        "infinitive": float(before[-1:] == ["to"] and "to" not in asked),
        "prospect": float(not prospects.isdisjoint(sentence.terms[start:i])),
        "subordinate": float(sentence.clauses[i] > 0),
        "oblique": float(oblique),
        "known": float(best is not None and best.form == "known"),
        "new": float(best is not None and best.form == "new"),
        "aftermath": float(bool(later)),
        "unreal": float(best is not None and best.unreal),
        "headline": best.asserted * (best.form == "verb" and not past and is_long) if best else 0.0,
        "looks_back": (float(oblique or definite) + float(bool(later)) + float(bool(later) and later[0] < i)) / 3,
        "late": 1 - 1 / math.log2(2 + i),
        # An article tells even the day's news in the past tense, and a bulletin only what is older.
        "past": float(past and not now and not is_long),
        "fresh": float(is_long and (now or word.endswith(("s", "ing"))) and not (oblique or definite)),
        "present": float((now if past else word.endswith("s")) and not is_long),
    }
