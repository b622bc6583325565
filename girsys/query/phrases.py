"""Tables of phrases, matched forwards or backwards from a word.

A row is a label, a tab and a phrase. In a phrase, `a|b` is either word and a closing `?` makes a word optional.
An optional word is taken whenever it is there, so the next position must not need the same word.
A row whose label starts with `$` names a set of words for later rows to use.
"""

from collections import defaultdict
from functools import cache
from pathlib import Path

from girsys.annotate.tables import table
from girsys.query.wording import Wording

DATA = Path(__file__).parent / "data"

# The words that may stand in one position, and whether it may be empty.
_Slot = tuple[frozenset[str], bool]
_Rows = dict[str, list[tuple[str, list[_Slot]]]]


class Phrases:
    """The longest match wins, and the earlier row among equals. No phrase spans a pause."""

    def __init__(self, rows: list[list[str]]):
        self.sets: dict[str, frozenset[str]] = {}
        self._by_first: _Rows = defaultdict(list)
        self._by_last: _Rows = defaultdict(list)
        for label, phrase in rows:
            if label.startswith("$"):
                self.sets[label] = self.sets.get(label, frozenset()) | self._words(phrase.split())
                continue
            slots = [(self._words(slot.rstrip("?").split("|")), slot.endswith("?")) for slot in phrase.split()]
            _enter(self._by_first, label, slots)
            _enter(self._by_last, label, slots[::-1])

    def openings(self, wording: Wording) -> list[int]:
        """The words at which a phrase might start."""
        return [i for i, word in enumerate(wording.lower) if word in self._by_first]

    def starting(self, wording: Wording, start: int) -> tuple[str, int]:
        """The label and end of the phrase that starts at this word; ("", start) if none does."""
        best = "", start
        lower, joined = wording.lower, wording.joined
        for label, slots in self._by_first.get(lower[start], ()) if start < len(lower) else ():
            i = start
            for words, optional in slots:
                if (joined[i] or i == start) and lower[i] in words:
                    i += 1
                elif not optional:
                    break
            else:
                if i > best[1]:
                    best = label, i
        return best

    def ending(self, wording: Wording, end: int) -> tuple[str, int]:
        """The label and start of the phrase that stands just before this word; ("", end) if none does."""
        best = "", end
        lower, joined = wording.lower, wording.joined
        for label, slots in self._by_last.get(wording.before(end), ()):
            i = end
            for words, optional in slots:
                if joined[i] and lower[i - 1] in words:
                    i -= 1
                elif not optional:
                    break
            else:
                if i < best[1]:
                    best = label, i
        return best

    def _words(self, items: list[str]) -> frozenset[str]:
        return frozenset(word for item in items for word in (self.sets[item] if item[0] == "$" else (item,)))


def _enter(rows: _Rows, label: str, slots: list[_Slot]) -> None:
    possible: set[str] = set()
    for words, optional in slots:
        possible |= words
        if not optional:
            break
    for word in possible:
        rows[word].append((label, slots))


@cache
def phrases(name: str) -> Phrases:
    return Phrases(table(name, DATA))
