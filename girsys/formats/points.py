"""Places that are known only by where they are."""

import zlib

from girsys.records.place import Place, PlaceKind

_LOWEST_ID = -(2**31)
_IDS = 2**24


def point_place(lat: float, lon: float, name: str = "", kind: PlaceKind = "site") -> Place:
    """A place that no gazetteer holds. Its id depends on the point alone, so it is the same in every run."""
    label = f"{abs(lat):.7g}°{'S' if lat < 0 else 'N'} {abs(lon):.7g}°{'W' if lon < 0 else 'E'}"
    return Place(_LOWEST_ID + zlib.crc32(label.encode()) % _IDS, name or label, kind, lat, lon)


def is_point(place: Place) -> bool:
    return place.id < _LOWEST_ID + _IDS
