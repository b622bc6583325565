"""Kinds of word in a question's subject: names, words of degree, and words that have synonyms."""

import re
from functools import cache
from itertools import pairwise
from pathlib import Path

from girsys.annotate.tables import table, word_list
from girsys.annotate.terms import term_of, terms_of
from girsys.annotate.text import Text
from girsys.rank import DATA
from girsys.rank.frames import entries_of, interchangeable
from girsys.records.query import Query, Statement

# An engine cannot tell a word's senses apart, so a frame's word counts for less in a search than in an answer.
_OF_FRAME = 0.6


def synonyms(term: str) -> list[tuple[str, float]]:
    """The terms that may stand for this one, each with its likeness from 0 to 1."""
    fields = _synonyms().get(term, "").split()
    return list(zip(fields[::2], map(float, fields[1::2]), strict=True))


@cache
def _synonyms() -> dict[str, str]:
    return {row[0]: row[1] for row in table("synonyms.tsv", DATA)}


@cache
def listed_terms(name: str, folder: Path = DATA) -> frozenset[str]:
    """The terms of a word list."""
    return frozenset(filter(None, map(term_of, word_list(f"{name}_words.txt", folder))))


def optional_terms(query: Query) -> frozenset[str]:
    """Those that a report of the event may well lack: words of degree, and the "first" of an order."""
    return listed_terms("degree").union(terms_of(query.order.text) if query.order else ())


def names_in(statement: Statement) -> dict[str, list[str]]:
    """The subject's names, each with its terms. A common word typed in lower case is none: "pope quit"."""
    names = {name: [term for term in terms_of(name) if term in statement.what] for name in statement.entities}
    return {
        name: terms for name, terms in names.items() if terms and not (name.islower() and all(map(synonyms, terms)))
    }


def head_terms(statement: Statement) -> set[str]:
    """The last term of each run of the subject's words. In English that is its head: "trade" in "foreign trade".

    A word with two halves, such as "F-16", ends its run.
    """
    openings = (re.split(r"[-\u2010\u2011]| ?&", word)[0] for word in statement.words)
    words, text = list(zip(openings, statement.terms, strict=False)), statement.text.lower()
    return {
        term
        for (word, term), (following, next_term) in pairwise([*words, ("", "")])
        if term in statement.what and not (next_term in statement.what and f"{word} {following}".lower() in text)
    }


def stand_ins(statement: Statement) -> dict[str, dict[str, float]]:
    """For the subject's terms, less those of names and of degree: their synonyms, and the words of their frame."""
    fixed, text = listed_terms("degree").union(*names_in(statement).values()), Text(statement.text)
    found = {term: dict(synonyms(term)) for term in statement.what if term not in fixed}
    terms = text.word_terms()
    for term, entry in zip(terms, entries_of(text.lowered, terms), strict=True):
        for other in interchangeable(entry) if term in found else ():
            found[term][other] = max(found[term].get(other, 0), _OF_FRAME)
    return found
