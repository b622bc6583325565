"""Choosing among namesakes, so that the places of a text lie together. A name keeps one meaning in a text."""

from collections import defaultdict
from math import cos, hypot, radians

from girsys.annotate.gazetteer.names import Sense
from girsys.annotate.places.lexicon import Match
from girsys.records.place import Place

# What a place gains, in powers of ten of population, from another name that is in the same area or close by.
_SAME_COUNTRY = 1.0
_SAME_PROVINCE = 2.2
_CLOSE = 2.8
_CLOSE_KM = 60.0
_NEAR_KM = 250.0
# These bound the work for each name, and so keep a long text linear.
_MOST_ANCHORS = 16
_MOST_SENSES = 60
_KM_PER_DEGREE = 111.2


class Toponym:
    """All the matches of one name that are open to the same senses."""

    __slots__ = ("matches", "points", "sense", "senses", "support")

    def __init__(self, matches: list[Match]):
        self.matches = matches
        self.senses = matches[0].senses[:_MOST_SENSES]
        self.sense = self.senses[0]
        self.points = max(match.points for match in matches)
        self.support = 0.0


class _Spot:
    """A place, reduced to what closeness is judged by."""

    __slots__ = ("country", "lat", "local", "lon", "province", "squeeze")

    def __init__(self, place: Place):
        ids = {area.kind: area.id for area in (*reversed(place.within), place)}
        self.country, self.province = ids.get("country", 0), ids.get("province", 0)
        self.lat, self.lon, self.squeeze = place.lat, place.lon, cos(radians(place.lat))
        self.local = place.radius_km < 100 and place.kind != "country"


class _Spots(dict[int, _Spot]):
    def of(self, place: Place) -> _Spot:
        spot = self.get(place.id)
        if spot is None:
            spot = self[place.id] = _Spot(place)
        return spot


def _affinity(a: _Spot, b: _Spot) -> float:
    shared = 0.0
    if a.country == b.country and a.country:
        shared = _SAME_PROVINCE if a.province == b.province and a.province else _SAME_COUNTRY
    if a.local and b.local and abs(a.lat - b.lat) < _NEAR_KM / _KM_PER_DEGREE:
        km = _KM_PER_DEGREE * hypot(a.lat - b.lat, (a.lon - b.lon) * a.squeeze)
        if km < _NEAR_KM:
            return max(shared, _CLOSE if km < _CLOSE_KM else _SAME_PROVINCE - 0.4)
    return shared


def resolve(matches: list[Match]) -> list[Toponym]:
    """Give each name the sense that best joins its own weight to the support of the other names."""
    groups: dict[tuple, list[Match]] = defaultdict(list)
    settled = {match.name.key: match.senses for match in reversed(matches) if match.settled}
    for match in matches:
        if match.senses is match.name.senses:
            match.senses = settled.get(match.name.key, match.senses)
        groups[match.name.key, match.senses[0].place.id, len(match.senses)].append(match)
    toponyms = [Toponym(group) for group in groups.values()]
    if len(toponyms) < 2:
        return toponyms
    spots = _Spots()
    voters = sorted((toponym for toponym in toponyms if toponym.points >= -1), key=lambda t: -t.points)[:_MOST_ANCHORS]
    _choose(toponyms, voters, spots, first=True)
    _choose(toponyms, voters, spots, first=False)
    return toponyms


def _choose(toponyms: list[Toponym], voters: list[Toponym], spots: _Spots, first: bool) -> None:
    ballots = [(voter.matches[0].name, _ballot(voter, spots, first)) for voter in voters]
    for toponym in toponyms:
        if len(toponym.senses) == 1 and (first or toponym.points >= 0):
            continue
        name, best = toponym.matches[0].name, -99.0
        others = [ballot for voter, ballot in ballots if voter is not name]
        for sense in toponym.senses:
            if sense.weight + 1.5 * _CLOSE <= best:
                break
            support = _support(spots.of(sense.place), others)
            if sense.weight + support > best:
                best, toponym.sense, toponym.support = sense.weight + support, sense, support


def _ballot(voter: Toponym, spots: _Spots, first: bool) -> list[tuple[_Spot, float]]:
    """At first a name speaks for all its likely senses, so that two obscure neighbours can find each other."""
    trust = 1.0 if voter.points >= 0 else 0.6
    if not first:
        return [(spots.of(voter.sense.place), trust)]
    top = voter.senses[0].weight
    likely: list[Sense] = [sense for sense in voter.senses[:12] if sense.weight > top - 2.5]
    return [(spots.of(sense.place), trust * (1 - (top - sense.weight) / 4)) for sense in likely]


def _support(spot: _Spot, ballots: list[list[tuple[_Spot, float]]]) -> float:
    """The strongest tie, and a part of the next two."""
    ties = [0.0, 0.0, 0.0]
    for ballot in ballots:
        tie = 0.0
        for other, trust in ballot:
            if other.country == spot.country or (other.local and spot.local):
                tie = max(tie, trust * _affinity(spot, other))
        ties.append(tie)
    ties.sort()
    return ties[-1] + 0.3 * ties[-2] + 0.2 * ties[-3]
