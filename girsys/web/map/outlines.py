"""The countries' coarse outlines, from the countryinfo package, for clients that draw a map of their own."""

import math
from functools import cache
from itertools import groupby
from pathlib import Path

from girsys.annotate.tables import table
from girsys.formats.records_json import Json

_KM_A_DEGREE = 111.2
_ISLET_SIDES = 8
# The package gives no area for some islands, and one for whole archipelagos.
_ISLET_KM = (6, 25)

Ring = list[tuple[float, float]]


@cache
def outlines() -> list[Json]:
    """In drawing order: our rough sketches first, so that their neighbours' true borders cover their edges."""
    from countryinfo import all_countries

    sketches = {name: [_points(ring)] for name, ring in table("sketches.tsv", Path(__file__).parent)}
    countries = [_country(name, rings) for name, rings in sketches.items()]
    islets = []
    for facts in {country.info()["name"]: country.info() for country in all_countries()}.values():
        if features := (facts.get("geoJSON") or {}).get("features"):
            countries.append(_country(facts["name"], _outer_rings(features[0]["geometry"])))
        elif facts.get("latlng") and facts["name"] not in sketches and not facts.get("borders"):
            islets.append(_country(facts["name"], [_islet(facts["latlng"], facts.get("area") or 0)]))
    # An enclave must be drawn after the country around it.
    countries[len(sketches) :] = sorted(countries[len(sketches) :], key=lambda country: -country["size"])
    return [*countries, *islets]


def _points(text: str) -> Ring:
    return [(float(lon), float(lat)) for lon, lat in (point.split(",") for point in text.split())]


def _outer_rings(geometry: Json) -> list[Ring]:
    polygons = geometry["coordinates"] if geometry["type"] == "MultiPolygon" else [geometry["coordinates"]]
    return [polygon[0] for polygon in polygons]


def _islet(centre: list[float], area: float) -> Ring:
    lat, lon = centre
    radius = min(max(math.sqrt(area / math.pi), _ISLET_KM[0]), _ISLET_KM[1]) / _KM_A_DEGREE
    angles = (2 * math.pi * side / _ISLET_SIDES for side in range(_ISLET_SIDES))
    return [(lon + radius * math.cos(a) / math.cos(math.radians(lat)), lat + radius * math.sin(a)) for a in angles]


def _country(name: str, rings: list[Ring]) -> Json:
    """The label stands at the centroid of the largest ring, and `size` is the side of a square of its area."""
    area, lon, lat = max(map(_centroid, rings))
    # A hundredth of a degree is about a kilometre, far finer than the outlines themselves.
    rounded = ([[round(lon, 2), round(lat, 2)] for lon, lat in ring] for ring in rings)
    simple = [[point for point, _ in groupby(ring)] for ring in rounded]
    return {"name": name, "lat": round(lat, 2), "lon": round(lon, 2), "size": round(area**0.5, 2), "rings": simple}


def _centroid(ring: Ring) -> tuple[float, float, float]:
    """Area, longitude and latitude, by the shoelace formula."""
    twice = lon = lat = 0.0
    for (x0, y0), (x1, y1) in zip(ring, [*ring[1:], ring[0]], strict=True):
        cross = x0 * y1 - x1 * y0
        twice, lon, lat = twice + cross, lon + (x0 + x1) * cross, lat + (y0 + y1) * cross
    return abs(twice) / 2, lon / (3 * twice), lat / (3 * twice)
