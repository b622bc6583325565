"""Choosing among namesakes, so that the places of a text lie together. A name keeps one meaning in a text.

Two places support each other when they share a *tie*: an enclosing area, or a square of the map.
Ties are dictionary keys, so the few namesakes that have any support are found without looking at the rest.
"""

from heapq import nlargest
from math import log10
from operator import attrgetter

from girsys.annotate.gazetteer.names import Sense
from girsys.annotate.places.matches import Match
from girsys.records.place import Place

# What each tie is worth, in powers of ten of population.
_AREA_TIES = {"province": 2.2, "district": 2.8}
_REGION_TIE, _WIDEST_REGION_KM = 0.7, 1500
_SQUARE_TIES = ((1.0, 2.8), (3.0, 1.8))
_SECOND, _THIRD = 0.3, 0.2
_DATELINE_TRUST, _ADJECTIVE_TRUST, _DOUBTFUL_TRUST = 1.2, 0.8, 0.6
_MOST_GAIN = 1 + _SECOND + _THIRD
_MOST_SUPPORT = 2.8 * _MOST_GAIN
# These bound the work for each name, and so keep a long text linear.
_MOST_VOTERS = 16
_MOST_VOICED = 12
_VOICED_WITHIN = 2.5
_CACHED = 40_000

Ties = dict[int, float]


def ties_of(place: Place) -> Ties:
    ties = {}
    for area in (place, *place.within):
        if area.kind == "country":
            # To share El Salvador says more than to share the United States.
            ties[area.id] = min(max(3.4 - 0.7 * log10(area.radius_km + 1), 1.0), 2.0)
        elif area.kind in _AREA_TIES:
            ties[area.id] = _AREA_TIES[area.kind]
        elif area.kind == "region" and area.radius_km <= _WIDEST_REGION_KM:
            ties[area.id] = _REGION_TIE
    if place.radius_km < 100 and place.kind != "country":
        # Each grid is laid twice, half a square apart, so that few neighbours are parted by the lines of both.
        for grid, (degrees, worth) in enumerate(2 * _SQUARE_TIES):
            shift = 0.5 * (grid >= len(_SQUARE_TIES))
            row, column = int((place.lat + 90) / degrees + shift), int((place.lon + 180) / degrees + shift)
            ties[(grid + 1) << 32 | row << 16 | column] = worth
    return ties


class _Field:
    """The senses that compete for a name, and all about them that does not depend on the text."""

    __slots__ = ("ballot", "best_by_tie", "decisive", "is_open", "senses", "ties")

    def __init__(self, senses: tuple[Sense, ...]):
        top = senses[0]
        # Mexico and Panama are not the provinces in them, however many towns of those a text names.
        inside = top.place if top.place.kind == "country" else None
        rivals = [sense for sense in senses if sense.weight > top.weight - _MOST_SUPPORT]
        self.senses = [sense for sense in rivals if inside not in sense.place.within] if inside else rivals
        self.is_open = len(self.senses) > 1 and self.senses[1].weight > top.weight - _VOICED_WITHIN
        self.ties = [ties_of(sense.place) for sense in self.senses]
        self.best_by_tie: dict[int, int] = {}
        # At first a name speaks for all its likely senses, so that two obscure neighbours can find each other.
        self.ballot: Ties = {}
        # The ties that could put another sense ahead of the likeliest.
        self.decisive: set[int] = set()
        for i in reversed(range(len(self.senses))):
            self.best_by_tie.update(dict.fromkeys(self.ties[i], i))
            behind = top.weight - self.senses[i].weight
            if i:
                self.decisive.update(tie for tie, worth in self.ties[i].items() if worth * _MOST_GAIN > behind)
            if i < _MOST_VOICED and behind < _VOICED_WITHIN:
                self.ballot.update((tie, worth * (1 - behind / 4)) for tie, worth in self.ties[i].items())


class Toponym:
    """The matches of one name that are open to the same senses, with the sense chosen and its support."""

    __slots__ = ("choice", "doubtful", "field", "key", "matches", "points", "support", "trust")

    def __init__(self, match: Match, field: _Field):
        self.matches, self.key, self.field = [match], match.name.key, field
        self.points, self.doubtful = match.points, match.points < 2
        self.trust = _DATELINE_TRUST if match.dateline else _ADJECTIVE_TRUST if match.adjectival else 1.0
        self.choice, self.support = 0, 0.0

    @property
    def sense(self) -> Sense:
        return self.field.senses[self.choice]


class Resolver:
    def __init__(self) -> None:
        self._fields: dict[tuple[str, int, int], _Field] = {}

    def resolve(self, matches: list[Match]) -> list[Toponym]:
        """Give each name the sense that best joins its own weight to the support of the other names."""
        toponyms = self._group(matches)
        undecided = [toponym for toponym in toponyms if toponym.doubtful or toponym.field.decisive]
        if not undecided or len(toponyms) < 2:
            return toponyms
        voters = [toponym for toponym in toponyms if toponym.points >= -1]
        if len(voters) > _MOST_VOTERS:
            voters = nlargest(_MOST_VOTERS, voters, key=attrgetter("points"))
        # Only where open names could sway each other is it worth choosing twice.
        if len(undecided) > 1 and (torn := [voter for voter in voters if voter.field.is_open]):
            _choose(torn, voters, [voter.field.ballot for voter in voters])
        _choose(undecided, voters, [voter.field.ties[voter.choice] for voter in voters])
        return toponyms

    def _group(self, matches: list[Match]) -> list[Toponym]:
        settled = {match.name.key: match.senses for match in reversed(matches) if match.settled}
        groups: dict[tuple[str, int, int], Toponym] = {}
        for match in matches:
            name, senses = match.name, match.senses
            if settled and senses is name.senses:
                senses = settled.get(name.key, senses)
            key = (name.key, senses[0].place.id, len(senses))
            if toponym := groups.get(key):
                toponym.matches.append(match)
                if match.points > toponym.points:
                    toponym.points = match.points
                toponym.doubtful |= match.points < 0
                if toponym.trust < 1 and not match.adjectival:
                    toponym.trust = 1.0
                continue
            field = self._fields.get(key)
            if field is None:
                if len(self._fields) > _CACHED:
                    self._fields.clear()
                field = self._fields[key] = _Field(senses)
            groups[key] = Toponym(match, field)
        return list(groups.values())


def _choose(toponyms: list[Toponym], voters: list[Toponym], ballots: list[Ties]) -> None:
    cast = list(zip(voters, ballots, strict=True))
    for toponym in toponyms:
        field = toponym.field
        toponym.choice, toponym.support = 0, 0.0
        others = [pair for pair in cast if pair[0].key != toponym.key]
        if not toponym.doubtful and all(ballot.keys().isdisjoint(field.decisive) for _, ballot in others):
            continue
        heard, candidates = [], {0}
        for voter, ballot in others:
            if shared := field.best_by_tie.keys() & ballot.keys():
                heard.append((ballot, shared, voter.trust if voter.points >= 0 else _DOUBTFUL_TRUST))
                candidates.update(map(field.best_by_tie.__getitem__, shared))
        best = 0.0
        for i in sorted(candidates) if heard else ():
            weight, ties = field.senses[i].weight, field.ties[i]
            if weight + _MOST_SUPPORT <= best:
                break
            first = second = third = 0.0
            for ballot, shared, trust in heard:
                if common := ties.keys() & shared:
                    tie = trust * max(map(ballot.__getitem__, common))
                    if tie > first:
                        first, second, third = tie, first, second
                    elif tie > second:
                        second, third = tie, second
                    elif tie > third:
                        third = tie
            support = first + _SECOND * second + _THIRD * third
            if weight + support > best:
                best, toponym.choice, toponym.support = weight + support, i, support
