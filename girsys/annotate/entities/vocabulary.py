"""The words that mark names, read from `data/`."""

from typing import Final, final

from girsys.annotate.places.words import DATA as PLACE_DATA
from girsys.annotate.tables import PACKAGE, table, word_list
from girsys.records.filter import EntityKind

_DATA: Final = PACKAGE / "entities" / "data"
_ROWS: Final = table("name_words.tsv", _DATA)


@final
class Name:
    """A name that covers the words from `first` to `last`, both included."""

    __slots__ = ("first", "kind", "last")

    def __init__(self, first: int, last: int, kind: EntityKind):
        self.first, self.last, self.kind = first, last, kind


def _words(*kinds: str) -> frozenset[str]:
    return frozenset(word for kind, words in _ROWS if kind in kinds for word in words.split())


GIVEN_NAMES: Final = (word_list("given_names.txt", _DATA) | word_list("given_names.txt", PLACE_DATA)) - {"al"}
SURE_GIVEN_NAMES: Final = GIVEN_NAMES - _words("wordlike")
HONORIFICS: Final = _words("honorific")
TITLES: Final = _words("honorific", "office")
PARTICLES: Final = _words("particle")
SUFFIXES: Final = _words("suffix")
COMPANY_ENDINGS: Final = _words("company")
ORGANISATION_HEADS: Final = _words("organisation", "company")
EVENT_HEADS: Final = _words("event", "battle")
EVENT_OPENERS: Final = _words("opening_event")
KNOWN_ORGANISATIONS: Final = _words("known")
NAMELESS: Final = _words("nameless")
STOP_WORDS: Final = word_list("stop_words.txt")
_COMMON: Final = STOP_WORDS | {word + ending for word in word_list("common_words.txt", _DATA) for ending in ("", "s")}


def is_common(word: str) -> bool:
    """Whether a lower-case word is an everyday one, and so unlikely to be part of a name."""
    return word in _COMMON or (len(word) > 4 and word.endswith(("ed", "ing", "ly")) and word not in GIVEN_NAMES)
