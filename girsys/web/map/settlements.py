"""What the gazetteer gives the map: names, and the lines between provinces where GSHHG has none."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.formats.records_json import Json
from girsys.web.map.projection import UNITS, Points, Square, projected

_MOST_TOWNS = 250_000
# A tile names the largest town in each of this many cells a side: from afar, and from close by.
_CELLS, _CLOSE_ZOOM = (7, 20), 7
# The zooms at which each kind of place is named.
_ZOOMS = {"country": range(6), "province": range(4, 8), "town": range(3, 99)}
# As a share of the world's width, about 400 km. Towns farther apart say little about the border between them.
_LONGEST_EDGE = 0.01


class Settlements:
    def __init__(self, gazetteer: Gazetteer):
        self._gazetteer = gazetteer
        rows = sorted(gazetteer.map_points(_MOST_TOWNS), key=lambda row: -row[4])
        ids, kinds, lat, lon, _, parents = zip(*rows, strict=True)
        self._ids, self._points = np.array(ids), projected(np.array(lon), np.array(lat))
        self._rows = {kind: np.flatnonzero(np.array(kinds) == kind) for kind in _ZOOMS}
        areas = {str(row[0]): (row[1], row[5]) for row in rows if row[1] != "town"}
        enclosing = {text: (_area("province", text, areas), _area("country", text, areas)) for text in set(parents)}
        self._provinces, self._countries = np.array([enclosing[text] for text in parents]).T

    def names(self, square: Square) -> list[Json]:
        """Countries, then towns, then provinces, each with the most populous first."""
        names, side = [], _CELLS[square.zoom >= _CLOSE_ZOOM]
        for kind in ("country", "town", "province"):
            if square.zoom not in _ZOOMS[kind]:
                continue
            rows = self._rows[kind]
            rows = rows[square.touches(self._points[rows], self._points[rows])]
            cells = (square.units(self._points[rows]) * side // UNITS) @ (1, side)
            for row in rows[np.sort(np.unique(cells, return_index=True)[1])].tolist():
                place = self._gazetteer.place(self._ids[row])
                names.append({name: getattr(place, name) for name in ("name", "kind", "lat", "lon", "population")})
        return names

    def province_lines(self, square: Square) -> list[list[int]]:
        lines = self._lines
        shown = lines[square.touches(lines.min(axis=1), lines.max(axis=1))]
        return square.units(shown).round().astype(int).reshape(-1, 4).tolist()

    @cached_property
    def _lines(self) -> Points:
        rows = self._rows["town"]
        rows = rows[(self._provinces[rows] != 0) & ~_is_surveyed(self._points[rows])]
        return lines_between(self._points[rows], self._provinces[rows], self._countries[rows])


def lines_between(towns: Points, provinces: NDArray, countries: NDArray) -> Points:
    """Segments that pass midway between neighbouring towns in different provinces of one country."""
    from scipy.spatial import Delaunay

    if len(towns) < 4:
        return np.empty((0, 2, 2))
    corners = Delaunay(towns).simplices
    corners = corners[np.ptp(provinces[corners], axis=1) > 0]
    following = np.roll(corners, -1, axis=1)
    starts, ends = towns[corners], towns[following]
    parted, middles = provinces[corners] != provinces[following], (starts + ends) / 2
    # A border enters a triangle at the middle of an edge, and goes to the mean of all such middles.
    meetings = (middles * parted[..., None]).sum(axis=1, keepdims=True) / parted.sum(axis=1)[:, None, None]
    small = np.linalg.norm(starts - ends, axis=2).max(axis=1, keepdims=True) < _LONGEST_EDGE
    drawn = parted & small & (countries[corners] == countries[following])
    return np.stack((middles[drawn], np.broadcast_to(meetings, middles.shape)[drawn]), axis=1)


def _area(kind: str, parents: str, areas: dict[str, tuple[str, str]]) -> int:
    """The id of the enclosing area of this kind, or 0."""
    for parent in parents.split():
        own_kind, above = areas.get(parent, ("", ""))
        if found := int(parent) if own_kind == kind else _area(kind, above, areas):
            return found
    return 0


def _is_surveyed(points: Points) -> NDArray[np.bool_]:
    """GSHHG has the provinces of the Americas and Australia."""
    (americas, _), (west, north), (east, _) = projected(np.array((-30, 112, 155)), np.array((0, -11, 0)))
    x, y = points.T
    return (x < americas) | ((x > west) & (x < east) & (y > north))
