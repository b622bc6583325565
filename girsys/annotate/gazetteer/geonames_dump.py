"""GeoNames' dump files (allCountries.zip, NL.txt): 19 columns parted by tabs, with no header and no quoting."""

import re
from collections.abc import Callable, Iterator
from typing import TextIO

from girsys.annotate.gazetteer.drafts import Draft, bare, shown_name, town_radius_km
from girsys.annotate.gazetteer.names import Form
from girsys.errors import InputError
from girsys.formats.decoding import numbered_lines
from girsys.formats.rows import shown
from girsys.records.place import Place, PlaceKind

_COLUMNS = 19
_COUNTRY = re.compile(r"(?:[A-Z]{2})?")
# By feature code, and failing that by feature class.
_KINDS: dict[str, PlaceKind] = {"ADM1": "province", "A": "district", "P": "town", "S": "site", "R": "site"}
# A dump gives a point and no extent, so these are only typical.
_RADIUS_KM = {"site": 0.5, "feature": 3.0, "district": 12.0, "province": 60.0}
_RADIUS_KM_BY_CODE = {"SEA": 300.0, "GULF": 100.0, "DSRT": 100.0, "RGN": 50.0, "MTS": 50.0, "ISLS": 30.0, "STM": 15.0}


def is_dump(head: str) -> bool:
    """Judged by the opening of a file: an id, and a feature class after the coordinates."""
    rows = (line.split("\t") for line in head.splitlines()[:20])
    return any(len(row) >= 15 and row[0].strip().isdigit() and len(row[6].strip()) == 1 for row in rows)


def is_side_table(head: str) -> bool:
    """countryInfo.txt and the admin code lists, whose places the standard gazetteer has already."""
    first = head.partition("\n")[0].split("\t")
    return "#ISO\tISO3" in head or (len(first) == 4 and first[0][2:3] == "." and first[3].strip().isdigit())


def read_dump(stream: TextIO, name: str, coded: Callable[[str], Place | None]) -> Iterator[Draft]:
    """`coded` finds the area that has a GeoNames code such as NL.07."""
    for number, line in numbered_lines(stream, name):
        cells = [cell.strip() for cell in line.split("\t")]
        if not any(cells) or cells[0].startswith("#") or cells[0].lower() == "geonameid":
            continue
        if len(cells) < _COLUMNS or any(cells[_COLUMNS:]):
            problem = f"a row of a GeoNames dump has {_COLUMNS} columns parted by tabs, and this has {len(cells)}"
            raise InputError(f"{problem}; download the file again", name, number)
        try:
            yield _draft(cells, coded)
        except ValueError as error:
            problem = f"the row is not as GeoNames writes it ({error}); download the file again"
            raise InputError(problem, name, number) from None


def _draft(cells: list[str], coded: Callable[[str], Place | None]) -> Draft:
    id, name, ascii_name, alternates, lat, lon, feature_class, feature_code, country, _, first, second = cells[:12]
    name = shown_name(name or ascii_name)
    if not name:
        raise ValueError("it has no name")
    if not _COUNTRY.fullmatch(country):
        raise ValueError(f"{shown(country)} is not a country code")
    kind = _KINDS.get(feature_code) or _KINDS.get(feature_class, "feature")
    place = Place(int(id), name, kind, float(lat), float(lon))
    draft = Draft(place.id, name, kind, place.lat, place.lon, min(max(int(cells[14] or 0), 0), 10**10))
    if kind == "town":
        draft.radius_km = town_radius_km(draft.population)
    else:
        draft.radius_km = _RADIUS_KM_BY_CODE.get(feature_code, _RADIUS_KM[kind])
    areas = map(coded, (f"{country}.{first}.{second}", f"{country}.{first}", country))
    draft.parents = next(((area.id,) for area in areas if area and area.id != draft.id), ())
    draft.call([name, ascii_name], Form.MAIN)
    if feature_class == "A":
        draft.call([bare(key) for key in draft.names], Form.SHORT)
    draft.call_also(alternates.split(","))
    return draft
