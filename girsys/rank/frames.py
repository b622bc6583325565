"""The frames of data/frames.tsv, by index term."""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Final, NamedTuple

from girsys.annotate.tables import table
from girsys.annotate.terms import term_of
from girsys.rank import DATA

SPEECH: Final = frozenset(("say", "announce", "notify", "warn", "urge", "condemn"))
# Nobody can die or be jailed on another's behalf, as a lawyer can sue on it.
PERSONAL: Final = frozenset(
    ("die", "born", "marry", "injure", "sicken", "bury", "shoot", "stab", "kidnap", "arrest", "convict", "resign")
)
VEHICLES: Final = frozenset(("=aircraft", "=vessel", "=bus", "=train", "=truck"))
# The share of a word's own credit that goes to one of its frame, to one kind of it, and to a wider word.
ALIKE, NARROWER, WIDER = 0.8, 0.7, 0.45


class Lexicon(NamedTuple):
    """An entry is a term, or a term and the word after it, with a space between. Participants' frames start with =.

    `frames` and `members` count a narrow frame's entries in its wider frame. `rows` has each frame's own.
    """

    frames: dict[str, frozenset[str]]
    members: dict[str, frozenset[str]]
    verbs: frozenset[str]
    predicates: frozenset[str]
    rows: dict[str, frozenset[str]]


@cache
def lexicon() -> Lexicon:
    members: dict[str, frozenset[str]] = {}
    frames: dict[str, frozenset[str]] = {}
    rows: dict[str, frozenset[str]] = {}
    verbs: set[str] = set()
    for name, *columns in table("frames.tsv", DATA):
        frame = name.partition("/")[0]
        rows[name] = frozenset(filter(None, map(_entry, " ".join(columns).split())))
        members[frame] = members.get(frame, frozenset()) | rows[name]
        verbs.update(map(_entry, columns[0].split()))
        for entry in rows[name]:
            frames[entry] = frames.get(entry, frozenset()) | {frame}
    predicates = frozenset(entry for frame, entries in members.items() if frame[0] != "=" for entry in entries)
    return Lexicon(frames, members, frozenset(verbs), predicates, rows)


@lru_cache(4096)
def related(entry: str) -> Mapping[str, float]:
    """The entries that may stand for this one in a report, each with its credit."""
    known = lexicon()
    found = {member: NARROWER for frame in kinds().get(entry, ()) for member in known.members[frame]}
    for frame in known.frames.get(entry, ()):
        if entry not in known.rows[frame]:
            found = dict.fromkeys(known.rows[frame], WIDER) | found
    for name, own in known.rows.items():
        if entry in own:
            found |= dict.fromkeys(known.members.get(name, own), ALIKE)
    return found


@lru_cache(4096)
def interchangeable(entry: str) -> list[str]:
    """The other terms of its frame, where no word has a second sense. Nothing is searched for by a verb of speech."""
    known = lexicon()
    rows = [own for name, own in known.rows.items() if entry in own and name != "say"]
    plain = sorted(other for own in rows for other in own if len(known.frames[other]) == 1)
    return [other for other in plain if other != entry and other.isalnum() and other.islower()] * (entry in plain)


@lru_cache(4096)
def terms_in(entry: str) -> tuple[str, ...]:
    """As the index has them. It has no stop words, and so cannot find a phrase such as "give up"."""
    term, _, word = entry.partition(" ")
    return (term,) if not word else (term, term_of(word)) if term_of(word) else ()


def entries_of(words: list[str], terms: list[str]) -> list[str]:
    """Each word's term or, where it opens a phrase of the lexicon, that phrase."""
    frames, exact, openers = lexicon().frames, _exact(), _openers()
    entries = [exact.get(word, terms[i]) for i, word in enumerate(words)]
    for i in range(len(words) - 1):
        if terms[i] in openers and (phrase := f"{terms[i]} {words[i + 1]}") in frames:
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
