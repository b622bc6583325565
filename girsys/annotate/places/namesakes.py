"""The namesakes that compete for a name, and all about them that does not depend on the text.

Two places support each other when they share a *tie*: an enclosing area, or a square of the map.
Ties are dictionary keys, so the few namesakes that have any support are found without looking at the rest.
"""

from collections.abc import Hashable
from math import log10
from typing import Final, final

from girsys.annotate.gazetteer.names import Sense
from girsys.records.place import Place

# The weight of each tie, in powers of ten of population.
_AREA_TIES: Final = {"province": 2.2, "district": 2.8}
_REGION_TIE: Final = 0.7
_WIDEST_REGION_KM: Final = 1500
# Each grid is laid twice, half a square apart, so that few neighbours are parted by the lines of both.
_GRIDS: Final = [(degrees, shift, weight) for shift in (0.0, 0.5) for degrees, weight in ((1.0, 2.8), (3.0, 1.8))]
# How much the second and the third strongest supporters count.
SECOND: Final = 0.3
THIRD: Final = 0.2
_MOST_GAIN: Final = 1 + SECOND + THIRD
MOST_SUPPORT: Final = 2.8 * _MOST_GAIN
# These bound the work for each name, and so keep a long text linear.
_MOST_LIKELY: Final = 12
_LIKELY_WITHIN: Final = 2.5

Ties = dict[Hashable, float]


def ties_of(place: Place) -> Ties:
    ties: Ties = {}
    for area in (place, *place.within):
        kind = area.kind
        if kind == "country":
            # To share El Salvador says more than to share the United States.
            ties[area.id] = min(max(3.4 - 0.7 * log10(area.radius_km + 1), 1.0), 2.0)
        elif kind in _AREA_TIES:
            ties[area.id] = _AREA_TIES[kind]
        elif kind == "region" and area.radius_km <= _WIDEST_REGION_KM:
            ties[area.id] = _REGION_TIE
    if place.radius_km < 100 and place.kind != "country":
        north, east = place.lat + 90, place.lon + 180
        for grid, (degrees, shift, weight) in enumerate(_GRIDS):
            ties[(grid + 1) << 32 | int(north / degrees + shift) << 16 | int(east / degrees + shift)] = weight
    return ties


@final
class Namesakes:
    """`senses` are likeliest first, and `ties[i]` and `countries[i]` belong to `senses[i]`."""

    __slots__ = ("best_by_tie", "countries", "decisive", "is_open", "key", "likely_ties", "senses", "ties")

    def __init__(self, key: str, senses: tuple[Sense, ...]):
        top = senses[0]
        rivals = [sense for sense in senses if sense.weight > top.weight - MOST_SUPPORT]
        if top.kind == "country":
            # Mexico and Panama are not the provinces in them, however many towns of those a text names.
            rivals = [sense for sense in rivals if all(area.id != top.id for area in sense.place.within)]
        self.key, self.senses = key, rivals
        self.is_open = len(rivals) > 1 and rivals[1].weight > top.weight - _LIKELY_WITHIN
        self.ties = [ties_of(sense.place) for sense in rivals]
        self.countries = [sense.place.country for sense in rivals]
        self.best_by_tie: dict[Hashable, int] = {}
        # At first a name speaks for all its likely senses, so that two obscure neighbours can find each other.
        self.likely_ties: Ties = {}
        # The ties that could put another sense ahead of the likeliest.
        self.decisive: set[Hashable] = set()
        for i in range(len(rivals) - 1, -1, -1):
            behind = top.weight - rivals[i].weight
            for tie, weight in self.ties[i].items():
                self.best_by_tie[tie] = i
                if i and weight * _MOST_GAIN > behind:
                    self.decisive.add(tie)
                if i < _MOST_LIKELY and behind < _LIKELY_WITHIN:
                    self.likely_ties[tie] = weight * (1 - behind / 4)
