"""The words that mark names, read from `data/`."""

from pathlib import Path
from typing import NamedTuple

from girsys.annotate.places.words import DATA as PLACE_DATA
from girsys.annotate.tables import table, word_list
from girsys.records.filter import EntityKind

_DATA = Path(__file__).parent / "data"
_ROWS = table("name_words.tsv", _DATA)


class Name(NamedTuple):
    """A name that covers the words from `first` to `last`, both included."""

    first: int
    last: int
    kind: EntityKind


def _words(*kinds: str) -> frozenset[str]:
    return frozenset(word for kind, words in _ROWS if kind in kinds for word in words.split())


GIVEN_NAMES = (word_list("given_names.txt", _DATA) | word_list("given_names.txt", PLACE_DATA)) - {"al"}
SURE_GIVEN_NAMES = GIVEN_NAMES - _words("wordlike")
HONORIFICS = _words("honorific")
TITLES = _words("honorific", "office")
PARTICLES = _words("particle")
SUFFIXES = _words("suffix")
COMPANY_ENDINGS = _words("company")
ORGANISATION_HEADS = _words("organisation", "company")
EVENT_HEADS = _words("event", "battle")
EVENT_OPENERS = _words("opening_event")
KNOWN_ORGANISATIONS = _words("known")
NAMELESS = _words("nameless")
STOP_WORDS = word_list("stop_words.txt")
_COMMON = STOP_WORDS | {word + ending for word in word_list("common_words.txt", _DATA) for ending in ("", "s")}


def is_common(word: str) -> bool:
    """Whether a lower-case word is an everyday one, and so unlikely to be part of a name."""
    return word in _COMMON or (len(word) > 4 and word.endswith(("ed", "ing", "ly")) and word not in GIVEN_NAMES)
