"""Which provinces touch. No package has their outlines, so this is judged from their towns."""

from collections import Counter

import numpy as np
from scipy.spatial import Delaunay, QhullError

from girsys.annotate.distance import distances_km
from girsys.records.place import Place

_FURTHEST_KM = 150
# One link alone is often a line of sight along a coast, or across a corner with no town in it.
_LEAST_LINKS = 2


def provinces_beside(province: Place, towns: list[tuple[float, float, tuple[Place, ...]]]) -> tuple[Place, ...]:
    """The provinces whose towns are next to this one's in a Delaunay triangulation, longest border first.

    `towns` gives the latitude, longitude and enclosing areas of each town in and around the province.
    """
    if len(towns) < 3:
        return ()
    lats, lons = np.array([town[:2] for town in towns]).T
    try:
        triangles = Delaunay(np.column_stack((lats, lons * np.cos(np.radians(province.lat))))).simplices
    except QhullError:
        return ()
    inside = np.array([province in within for _, _, within in towns])
    sides = triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    sides = np.concatenate((sides, sides[:, ::-1]))
    here, there = np.unique(sides[inside[sides[:, 0]] & ~inside[sides[:, 1]]], axis=0).T
    short = distances_km(lats[here], lons[here], lats[there], lons[there]) < _FURTHEST_KM
    links = Counter(area for town in there[short] for area in towns[town][2] if area.kind == "province")
    return tuple(area for area, count in links.most_common() if count >= _LEAST_LINKS)
