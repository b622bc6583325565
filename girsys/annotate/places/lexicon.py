"""The gazetteer's names as a tree of words, grown as texts need it, and the scan that matches it against a text."""

import re
from itertools import compress, count
from operator import not_

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.gazetteer.names import word_key
from girsys.annotate.places.matches import Match, Name
from girsys.annotate.places.memo import Memo
from girsys.annotate.places.words import NO_ROLES, word_roles
from girsys.annotate.text import Text

_CACHED_WORDS = 200_000
_CACHED_NAMES = 40_000
_JOINS = re.compile(r"[ \t\xa0]{0,3}\r?\n?[ \t]{0,8}|[-–'’ʻ‘`]|-\n|['’] | ['‘]")
_INTRODUCING = frozenset(("in", "near", "of", "at", "from"))


class _Node:
    """The first words of one or more names. `following` holds the keys of the words that may come next."""

    __slots__ = ("following", "is_name", "key")

    def __init__(self, key: str, is_name: bool, following: frozenset[str]):
        self.key, self.is_name, self.following = key, is_name, following


class Lexicon:
    """`keys[word]` is a word as the gazetteer spells it, `roles[word]` what else it is, and `names[key]` a `Name`."""

    def __init__(self, gazetteer: Gazetteer):
        self._gazetteer = gazetteer
        self.keys: Memo[str, str] = Memo(word_key, _CACHED_WORDS)
        self.roles: Memo[str, frozenset[str]] = Memo(self._roles_of, _CACHED_WORDS)
        self.names: Memo[str, Name] = Memo(lambda key: Name(key, gazetteer.senses(key)), _CACHED_NAMES)
        self._nodes: Memo[str, _Node | None] = Memo(self._probe, _CACHED_WORDS)
        self._any_case: Memo[str, _Node | None] = Memo(self._start, _CACHED_WORDS)
        self._capitalised: Memo[str, _Node | None] = Memo(self._start_with_capital, _CACHED_WORDS)

    def scan(self, text: Text, any_case: bool) -> list[Match]:
        """The longest name at each word, left to right."""
        words, gaps, end = text.words, text.gaps, len(text.words) - 1
        keys, names = self.keys, self.names
        starts = self._any_case if any_case else self._capitalised
        # Asking a word whether it is in lower case is quicker than looking it up.
        tried = range(len(words)) if any_case else compress(count(), map(not_, map(str.islower, words)))
        matches, last = [], -1
        for first in tried:
            node = starts[words[first]]
            if node is None or first <= last:
                continue
            key, i = node.key if node.is_name else None, first
            last = first if key else -1
            while i < end and keys[words[i + 1]] in node.following:
                i += 1
                if gaps[i] != " " and not _joins(words[i - 1], gaps[i]):
                    break
                node = self._nodes[f"{node.key} {keys[words[i]]}"]
                if node is None:
                    break
                spelt = node.is_name and (any_case or not words[i].islower() or gaps[i] != " ")
                if spelt and not (key and names[key].eclipses(names[node.key])):
                    key, last = node.key, i
            if key:
                name = names[key]
                if not name.unlikely or any_case or self._is_framed(name, first, last, text):
                    matches.append(Match(first, last, name))
        return matches

    def _is_framed(self, name: Name, first: int, last: int, text: Text) -> bool:
        """Words like Bank and March are places only in a dateline, after "in", or on either side of a qualifier."""
        if name.areas and ("," in text.gaps[first] or text.gaps[first] == "-"):
            return True
        if not name.senses:
            return False
        after = last + 1
        if not first or ("," in text.gaps[after] and after < len(text.words) and self._capitalised[text.words[after]]):
            return True
        return name.points > -2 and self.keys[text.words[first - 1]] in _INTRODUCING

    def _roles_of(self, word: str) -> frozenset[str]:
        return word_roles().get(self.keys[word], NO_ROLES)

    def _start(self, word: str) -> _Node | None:
        return None if word[0].isdigit() else self._nodes[self.keys[word]]

    def _start_with_capital(self, word: str) -> _Node | None:
        return self._start(word) if word[0].isupper() else None

    def _probe(self, key: str) -> _Node | None:
        is_name, following = self._gazetteer.probe(key)
        return _Node(key, is_name, following) if is_name or following else None


def _joins(word: str, gap: str) -> bool:
    """Whether a name may run on over this gap: a line break, a hyphen, an apostrophe or the stop of St."""
    if len(word) <= 2 or word.lower() == "ste":
        gap = gap.replace(" .", "").removeprefix(".")
    return _JOINS.fullmatch(gap) is not None
