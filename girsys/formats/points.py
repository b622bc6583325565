"""Places that are known only by where they are."""

import zlib

from girsys.records.place import Place, PlaceKind


def point_place(lat: float, lon: float, name: str = "", kind: PlaceKind = "site") -> Place:
    """A place that no gazetteer holds. Its id depends on the point alone, so it is the same in every run."""
    return Place(_id(lat, lon), name or _label(lat, lon), kind, lat, lon)


def is_point(place: Place) -> bool:
    return place.id < 0 and place.id == _id(place.lat, place.lon)


def _id(lat: float, lon: float) -> int:
    return -1 - zlib.crc32(_label(lat, lon).encode()) % 2**31


def _label(lat: float, lon: float) -> str:
    return f"{abs(lat):.7g}°{'S' if lat < 0 else 'N'} {abs(lon):.7g}°{'W' if lon < 0 else 'E'}"
