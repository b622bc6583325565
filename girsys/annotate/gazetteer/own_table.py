"""A user's own places, from CSV or TSV with a header."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import TextIO

import numpy as np
from numpy.typing import NDArray

from girsys.annotate.distance import distances_km
from girsys.annotate.gazetteer.drafts import Draft, own_id, shown_name, town_radius_km
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.gazetteer.names import MOST_WORDS, Form, name_key
from girsys.errors import InputError
from girsys.formats.decoding import peek_text
from girsys.formats.rows import field_key, shown, strictly
from girsys.formats.table import find_layout, table_rows
from girsys.records.place import PLACE_KINDS, Place, PlaceKind

_HEADINGS = {
    "name": ("name", "place", "place name", "toponym"),
    "lat": ("lat", "latitude"),
    "lon": ("lon", "lng", "long", "longitude"),
    "kind": ("kind", "type"),
    "within": ("within", "parent"),
    "population": ("population", "pop"),
    "radius_km": ("radius_km", "radius"),
    "other_names": ("other_names", "aliases", "alternate names", "alternative names"),
    "geonames_id": ("geonames_id", "geonameid"),
}
_COLUMNS = {field_key(heading): column for column, headings in _HEADINGS.items() for heading in headings}
_KINDS: dict[str, PlaceKind] = {kind: kind for kind in PLACE_KINDS}
_KINDS |= {"city": "town", "village": "town", "county": "district", "state": "province", "": "town"}
_RADIUS_KM = {"site": 0.5, "feature": 10.0, "district": 15.0, "province": 60.0}
_LARGE_RADIUS_KM = 300.0
_NEAREST_TOWN_KM = 50
_WHOLE = re.compile(r"(\d{1,3}(?:[,. '’\xa0\u202f]\d{3}){1,3}|\d{1,10})(?:[.,]0{1,2})?")


class OwnTables:
    """Reads tables against a `base` gazetteer. A row may be within the place of an earlier row."""

    def __init__(self, base: Gazetteer):
        self._base = base
        self._earlier: dict[str, tuple[int, ...]] = {}

    def read(self, stream: TextIO, path: str) -> Iterator[Draft]:
        layout = find_layout(peek_text(stream), _COLUMNS)
        columns = {heading: _COLUMNS[key] for heading in layout.columns if (key := field_key(heading)) in _COLUMNS}
        missing = [column for column in ("name", "lat", "lon") if column not in columns.values()]
        if missing and layout.columns:
            problem = f"this is not a GeoNames dump, and its header has no column called {missing[0]}"
            raise InputError(f"{problem}; a table of places needs name, lat and lon", path)
        for line, cells in strictly(table_rows(stream, path, layout)):
            row = {column: cells.get(heading, "") for heading, column in columns.items()}
            try:
                yield self._draft(row)
            except ValueError as error:
                raise InputError(str(error), path, line) from None

    def _draft(self, row: dict[str, str]) -> Draft:
        name = shown_name(row["name"])
        if not 0 < len(name_key(name).split()) <= MOST_WORDS:
            raise ValueError(f"the name is {shown(name)}; give one of 1 to {MOST_WORDS} words")
        kind = _KINDS.get(row.get("kind", "").lower())
        if kind is None:
            raise ValueError(f"the kind {shown(row['kind'])} is not one of {', '.join(PLACE_KINDS)}")
        lat, lon = _decimal(row, "lat"), _decimal(row, "lon")
        place = Place(_whole(row, "geonames_id") or own_id(name, f"{lat:.4f}", f"{lon:.4f}"), name, kind, lat, lon)
        draft = Draft(place.id, name, kind, lat, lon, _whole(row, "population"))
        if row.get("radius_km"):
            draft.radius_km = _decimal(row, "radius_km")
            if not 0 <= draft.radius_km <= 20_000:
                raise ValueError(f"radius_km is {draft.radius_km:g}; give one from 0 to 20000")
        else:
            usual = _RADIUS_KM.get(kind, _LARGE_RADIUS_KM)
            draft.radius_km = town_radius_km(draft.population) if kind == "town" else usual
        draft.parents = self._named_area(row["within"], place) if row.get("within") else self._areas_at(place)
        for other in (name, *re.split(r"[;|,\n]", row.get("other_names", ""))):
            draft.call([other], Form.ACRONYM if other.isupper() and len(other.strip()) < 5 else Form.KNOWN)
        self._earlier[name_key(name)] = (draft.id, *draft.parents)
        return draft

    def _named_area(self, name: str, place: Place) -> tuple[int, ...]:
        earlier = self._earlier.get(name_key(name))
        if earlier and place.id not in earlier:
            return earlier
        coded = self._base.coded(name)
        areas = [area for area in ([coded] if coded else self._base.lookup(name)) if area != place]
        if not areas:
            raise ValueError(f"{shown(name)} is not a known place; mend it, or leave `within` empty")
        # Of several namesakes, the one that reaches the place, or comes nearest to it.
        area = min(areas, key=lambda a: max(float(distances_km(a.lat, a.lon, place.lat, place.lon)) - a.radius_km, 0))
        # Regions and features pass nothing on, so their own areas are listed too.
        return tuple(outer.id for outer in (area, *area.within) if outer != place)

    def _areas_at(self, place: Place) -> tuple[int, ...]:
        """The areas of the nearest town that are of a larger kind than this place."""
        ids, lats, lons = self._towns
        band = slice(*np.searchsorted(lats, (place.lat - 0.5, place.lat + 0.5)))
        distances = distances_km(place.lat, place.lon, lats[band], lons[band])
        if not len(distances) or distances.min() > _NEAREST_TOWN_KM:
            return ()
        town = self._base.place(int(ids[band][distances.argmin()]))
        larger = PLACE_KINDS[PLACE_KINDS.index(place.kind) + 1 :]
        return tuple(area.id for area in town.within if area.kind in larger and area.kind not in ("region", "feature"))

    @cached_property
    def _towns(self) -> NDArray[np.float64]:
        return np.array(self._base.town_points()).T.copy()


def _decimal(row: dict[str, str], column: str) -> float:
    """No value here reaches the thousands in earnest, so a comma is a decimal comma."""
    try:
        return float(row[column].replace(",", ".").replace("−", "-").removesuffix("°"))
    except ValueError:
        raise ValueError(f"{column} is {shown(row[column])}; give a decimal number such as -3.7") from None


def _whole(row: dict[str, str], column: str) -> int:
    number = _WHOLE.fullmatch(row.get(column) or "0")
    if number is None:
        raise ValueError(f"{column} is {shown(row[column])}; give a whole number such as 12500")
    return int(re.sub(r"\D", "", number[1]))
