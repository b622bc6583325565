"""The gazetteer's names as a tree of words, grown as texts need it, and the scan that matches it against a text."""

import re
from collections.abc import Callable
from itertools import compress, count

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.gazetteer.names import Form, Sense, word_key
from girsys.annotate.places.words import NO_ROLES, word_roles
from girsys.annotate.text import Text
from girsys.records.place import Place

_CACHED_WORDS = 200_000
_CACHED_NAMES = 20_000
_JOINS = re.compile(r"[ \t\xa0]{0,3}\r?\n?[ \t]{0,8}|[-–'’ʻ‘`]|-\n|['’] | ['‘]")
_ORDINARY = frozenset(("stop", "common", "locative", "direction", "settlement", "area", "landform", "title", "company"))
# Short forms that mean nothing unless they are written so.
_MARKED = (Form.ACRONYM, Form.ABBREVIATION, Form.POSTAL)


class Name:
    """A spelling, with the places that it may mean and what else it may be."""

    __slots__ = ("adjectival", "areas", "fame", "given", "key", "marked", "ordinary", "personal", "senses", "short")

    def __init__(self, key: str, senses: tuple[Sense, ...]):
        roles = [word_roles().get(word, NO_ROLES) for word in key.split()]
        self.key = key
        self.senses = tuple(sense for sense in senses if sense.form not in _MARKED)
        self.marked = tuple(sense for sense in senses if sense.form in _MARKED)
        self.areas = {sense.place.id: sense for sense in senses if sense.place.kind not in ("town", "site")}
        self.fame = self.senses[0].weight if self.senses else 0.0
        self.adjectival = bool(self.senses) and self.senses[0].form == Form.ADJECTIVE
        self.ordinary = all(not role.isdisjoint(_ORDINARY) for role in roles) and (len(roles) == 1 or self.fame < 5.5)
        self.given = "given" in roles[0] and (len(roles) == 1 or self.fame < 5.5)
        self.personal = self.given or (len(roles) == 1 and "surname" in roles[0])
        self.short = len(key) <= 3 or "stop" in roles[-1]


class Match:
    """Words `first` to `last` spell `name`. The later steps narrow `senses`, and fill in the rest."""

    __slots__ = ("adjectival", "dateline", "first", "last", "name", "place", "points", "senses", "settled")

    def __init__(self, first: int, last: int, name: Name):
        self.first, self.last, self.name = first, last, name
        self.senses = name.senses
        self.adjectival = name.adjectival
        self.points = 0.0
        self.settled = self.dateline = False
        self.place: Place | None = None


class _Node:
    __slots__ = ("is_name", "key", "longer")

    def __init__(self, key: str, is_name: bool, longer: bool):
        self.key, self.is_name, self.longer = key, is_name, longer


class _Memo(dict):
    """Works a value out on first sight, and forgets everything when it has grown large."""

    def __init__(self, work_out: Callable, limit: int):
        self._work_out, self._limit = work_out, limit

    def __missing__(self, key: object) -> object:
        if len(self) > self._limit:
            self.clear()
        value = self[key] = self._work_out(key)
        return value


class Lexicon:
    def __init__(self, gazetteer: Gazetteer):
        self._gazetteer = gazetteer
        self._keys = _Memo(word_key, _CACHED_WORDS)
        self._nodes = _Memo(self._probe, _CACHED_WORDS)
        self._any_case = _Memo(lambda word: None if word[0].isdigit() else self._nodes[word_key(word)], _CACHED_WORDS)
        self._capitalised = _Memo(lambda word: self._any_case[word] if word[0].isupper() else None, _CACHED_WORDS)
        self._names = _Memo(lambda key: Name(key, gazetteer.senses(key)), _CACHED_NAMES)
        self.roles = _Memo(lambda word: word_roles().get(self._keys[word], NO_ROLES), _CACHED_WORDS)

    def scan(self, text: Text, any_case: bool) -> list[Match]:
        """The longest name at each word, left to right."""
        words, gaps, total = text.words, text.gaps, len(text.words)
        keys, nodes = self._keys, self._nodes
        starts = list(map((self._any_case if any_case else self._capitalised).__getitem__, words))
        matches, free = [], 0
        for first in compress(count(), starts):
            if first < free:
                continue
            node = starts[first]
            key, last, i = node.key if node.is_name else None, first, first + 1
            while node.longer and i < total and (gaps[i] == " " or _joins(words[i - 1], gaps[i])):
                node = nodes[f"{node.key} {keys[words[i]]}"]
                if node is None:
                    break
                if node.is_name and (any_case or not words[i].islower() or gaps[i] != " "):
                    key, last = node.key, i
                i += 1
            if key:
                matches.append(Match(first, last, self._names[key]))
                free = last + 1
        return matches

    def _probe(self, key: str) -> _Node | None:
        is_name, longer = self._gazetteer.probe(key)
        return _Node(key, is_name, longer) if is_name or longer else None


def _joins(word: str, gap: str) -> bool:
    """Whether a name may run on over this gap: a line break, a hyphen, an apostrophe or the stop of St."""
    if len(word) <= 2 or word.lower() == "ste":
        gap = gap.replace(" .", "").removeprefix(".")
    return _JOINS.fullmatch(gap) is not None
