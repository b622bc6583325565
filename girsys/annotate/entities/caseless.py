"""Names where capitals tell nothing: upper-case wire copy, headlines and lower-case questions.

A name is found by a given name, a title or a head word, and reaches as far as the next everyday word.
"""

from typing import Final

from girsys.annotate.entities.vocabulary import (
    COMPANY_ENDINGS,
    EVENT_HEADS,
    EVENT_OPENERS,
    HONORIFICS,
    KNOWN_ORGANISATIONS,
    NAMELESS,
    ORGANISATION_HEADS,
    PARTICLES,
    SURE_GIVEN_NAMES,
    TITLES,
    Name,
    is_common,
)
from girsys.annotate.text import Text

_LONGEST: Final = 4
_STORMS: Final = EVENT_OPENERS - {"operation", "storm"}
_GAMES: Final = frozenset({"olympics", "paralympics", "cup"})
# These offices are nearly always followed by a name, where "leader" and "general" are followed by anything.
_SURE_TITLES: Final = HONORIFICS | {"president", "premier", "senator", "colonel", "king", "queen", "prince", "pope"}
# These heads are everyday nouns too, so they need two words before them.
_WEAK_HEADS: Final = frozenset(
    {"force", "forces", "group", "police", "office", "service", "services", "times", "press", "company", "guard"}
    | {"army", "school", "center", "centre", "community", "conference", "reserve", "exchange", "systems", "command"}
    | {"news", "post"}
)
_TRIGGERS: Final = SURE_GIVEN_NAMES | _SURE_TITLES | ORGANISATION_HEADS | KNOWN_ORGANISATIONS | _STORMS | _GAMES
_NO_NAME: Final = TITLES | NAMELESS | ORGANISATION_HEADS | EVENT_HEADS


def caseless_names(text: Text, start: int, stop: int, placed: set[int], skipped: set[int]) -> list[Name]:
    """The names among the words from `start` up to `stop`. `placed` are places', and `skipped` are no names."""
    lowered = text.lowered
    names, floor = [], start
    for i in range(start, stop):
        word = lowered[i]
        if word not in _TRIGGERS or i < floor or i in skipped or i in placed:
            continue
        if word in ORGANISATION_HEADS or word in _GAMES:
            name = _headed(text, i, floor, stop, placed, skipped)
        elif word in KNOWN_ORGANISATIONS:
            name = Name(i, i, "organisation")
        else:
            last = _name_end(text, i, stop, placed, skipped)
            if word in _STORMS:
                name = Name(i, i + 1, "event") if last > i and lowered[i + 1] not in ("season", "damage") else None
            else:
                name = Name(i + (word in _SURE_TITLES), last, "person") if last > i else None
        if name:
            floor = name.last + 1
            names.append(name)
    return names


def _joined(text: Text, i: int) -> bool:
    gap, before = text.gaps[i], text.lowered[i - 1]
    return gap in (" ", "\n", "-", " \n", "\r\n") or (gap == ". " and (len(before) == 1 or before in HONORIFICS))


def _name_end(text: Text, i: int, stop: int, placed: set[int], skipped: set[int]) -> int:
    """The last word of the personal name that follows word i."""
    lowered, last = text.lowered, i
    for j in range(i + 1, min(stop, i + 1 + _LONGEST)):
        word = lowered[j]
        if len(word) > 1 and lowered[j - 1] in ("d", "o") and text.gaps[j] in ("'", "’"):
            last = j
            continue
        if not _joined(text, j) or j in skipped or not word.isalpha():
            break
        if word in PARTICLES or (len(word) == 1 and text.gaps[j + 1][:1] in (".", "'", "’")):
            continue
        # A surname may also be a town, but a place further on is where the person is.
        if is_common(word) or word in _NO_NAME or (j in placed and last > i):
            break
        last = j
    return last


def _headed(text: Text, i: int, floor: int, stop: int, placed: set[int], skipped: set[int]) -> Name | None:
    """The name around a head word: National Liberation Front, Bank of Japan, World Cup."""
    lowered, first, last = text.lowered, i, i
    word = lowered[i]
    if i + 1 < stop and lowered[i + 1] in ORGANISATION_HEADS and _joined(text, i + 1):
        return None  # The next head takes this one in.
    while first > max(floor, i - _LONGEST) and _joined(text, first) and first - 1 not in skipped:
        before = lowered[first - 1]
        if not before.isalpha() or (is_common(before) and before not in ("united", "armed", "world")):
            break
        first -= 1
    if i + 2 < stop and lowered[i + 1] == "of" and word not in _WEAK_HEADS and _joined(text, i + 2):
        last = i + 2 if i + 2 in placed else max(i, _name_end(text, i + 1, min(stop, i + 4), placed, skipped))
        while last in placed and last + 1 in placed and last - i < _LONGEST and _joined(text, last + 1):
            last += 1
        last = i if last == i + 1 else last
    if word in _GAMES:
        return Name(first, i, "event") if first < i or word != "cup" else None
    if last - first < (2 if word in _WEAK_HEADS else 1) or (word in COMPANY_ENDINGS and text.gaps[i + 1] == "-"):
        return None
    return Name(first, last, "organisation")
