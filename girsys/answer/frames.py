"""The frames of data/frames.tsv, by index term."""

from functools import cache
from typing import Final, NamedTuple

from girsys.annotate.tables import table
from girsys.annotate.terms import term_of
from girsys.answer import DATA

SPEECH: Final = frozenset(("say", "announce", "notify", "warn", "urge", "condemn"))
# Nobody can die or be jailed on another's behalf, as a lawyer can sue on it.
PERSONAL: Final = frozenset(
    ("die", "born", "marry", "injure", "sicken", "bury", "shoot", "stab", "kidnap", "arrest", "convict", "resign")
)
VEHICLES: Final = frozenset(("=aircraft", "=vessel", "=bus", "=train", "=truck"))


class Lexicon(NamedTuple):
    """An entry is a term, or a term and the word after it, with a space between. Participants' frames start with =."""

    frames: dict[str, frozenset[str]]
    members: dict[str, frozenset[str]]
    verbs: frozenset[str]
    predicates: frozenset[str]


@cache
def lexicon() -> Lexicon:
    members: dict[str, frozenset[str]] = {}
    frames: dict[str, frozenset[str]] = {}
    verbs: set[str] = set()
    for frame, *columns in table("frames.tsv", DATA):
        members[frame] = frozenset(filter(None, map(_entry, " ".join(columns).split())))
        verbs.update(map(_entry, columns[0].split()))
        for entry in members[frame]:
            frames[entry] = frames.get(entry, frozenset()) | {frame}
    predicates = frozenset(entry for frame, entries in members.items() if frame[0] != "=" for entry in entries)
    return Lexicon(frames, members, frozenset(verbs), predicates)


def entries_of(words: list[str], terms: list[str]) -> list[str]:
    """Each word's term or, where it opens a phrase of the lexicon, that phrase."""
    frames, entries = lexicon().frames, [_exact().get(word, term) for word, term in zip(words, terms, strict=True)]
    for i in range(len(words) - 1):
        if terms[i] in _openers() and (phrase := f"{terms[i]} {words[i + 1]}") in frames:
            entries[i] = phrase
    return entries


@cache
def kinds() -> dict[str, list[str]]:
    """The frames that a wide term, such as "accident", takes in."""
    return {term_of(word): frames.split() for words, frames in table("kinds.tsv", DATA) for word in words.split()}


@cache
def _exact() -> dict[str, str]:
    nouns = [entry for entry in lexicon().frames if entry.isupper()]
    return {word.lower(): entry for entry in nouns for word in (entry, entry + "s")}


@cache
def _openers() -> frozenset[str]:
    return frozenset(entry.split()[0] for entry in lexicon().frames if " " in entry)


def _entry(phrase: str) -> str:
    if phrase.isupper():
        return phrase
    word, _, particle = phrase.partition("_")
    return f"{term_of(word)} {particle}".strip()


@cache
def contrasts() -> dict[str, list[tuple[frozenset[str], frozenset[str]]]]:
    """For a term of data/contrasts.tsv, in each of its rows: the terms that agree with it, and those that do not."""
    found: dict[str, list[tuple[frozenset[str], frozenset[str]]]] = {}
    for row in table("contrasts.tsv", DATA):
        columns = [frozenset(map(term_of, column.split())) for column in row]
        for column in columns:
            for term in column:
                found.setdefault(term, []).append((column, frozenset().union(*columns) - column))
    return found
