"""Kinds of word in a question's subject: names, words of degree, and words that have synonyms."""

from functools import cache
from pathlib import Path

from girsys.annotate.tables import table, word_list
from girsys.annotate.terms import term_of, terms_of
from girsys.records.query import Statement

_DATA = Path(__file__).parent / "data"


@cache
def synonyms() -> dict[str, tuple[str, ...]]:
    """For a term, the others that may stand for it."""
    found: dict[str, dict[str, None]] = {}
    for (line,) in table("synonyms.txt", _DATA):
        every = dict.fromkeys(map(term_of, line.replace(">", "").split()))
        for term in map(term_of, line.partition(">")[0].split()):
            found.setdefault(term, {}).update(every)
    return {term: tuple(other for other in others if other != term) for term, others in found.items()}


@cache
def degree_terms() -> frozenset[str]:
    return frozenset(map(term_of, word_list("degree_words.txt", _DATA)))


def names_in(statement: Statement) -> dict[str, list[str]]:
    """The subject's names, each with its terms."""
    names = {name: [term for term in terms_of(name) if term in statement.what] for name in statement.entities}
    return {name: terms for name, terms in names.items() if terms}


def loose_terms(statement: Statement) -> list[str]:
    """The subject's terms that a synonym may stand for: all but those of names and of degree."""
    named = {term for terms in names_in(statement).values() for term in terms}
    return [term for term in dict.fromkeys(statement.what) if term not in named and term not in degree_terms()]
