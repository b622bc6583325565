"""Places while they are being compiled, and the SQLite file that they are written to."""

import sqlite3
import unicodedata
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from math import sqrt

import numpy as np

from girsys.annotate.distance import distances_km
from girsys.annotate.gazetteer.names import DATA, MOST_WORDS, Form, name_key
from girsys.annotate.tables import word_list
from girsys.records.place import PlaceKind

_TABLES = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
CREATE TABLE IF NOT EXISTS about (key TEXT PRIMARY KEY, value TEXT);
CREATE TABLE IF NOT EXISTS places (
    id INTEGER PRIMARY KEY, name TEXT, kind TEXT, lat REAL, lon REAL, population INTEGER, radius_km REAL,
    parents TEXT, neighbours TEXT, capital INTEGER, other_names INTEGER);
CREATE INDEX IF NOT EXISTS capitals ON places (capital) WHERE capital = 1;
CREATE TABLE IF NOT EXISTS names (key TEXT, id INTEGER, form INTEGER, PRIMARY KEY (key, id)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS codes (code TEXT PRIMARY KEY, id INTEGER) WITHOUT ROWID;
"""
_ADD_PLACE = """INSERT INTO places VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
    ON CONFLICT (id) DO UPDATE SET lat = excluded.lat, lon = excluded.lon WHERE kind IN ('district', 'province')"""
_BATCH = 50_000
_OFFICIAL = ("city of ", "town of ", "village of ", "borough of ", "state of ", "province of ", "county of ")


@dataclass(slots=True)
class Draft:
    """A place is within its `parents`, and within theirs, except that regions and features pass nothing on.

    So the Soviet Union can be in Europe without taking Tashkent there. `codes` are ISO's and GeoNames' (US-TX, US.TX).
    """

    id: int
    name: str
    kind: PlaceKind
    lat: float = 0.0
    lon: float = 0.0
    population: int = 0
    radius_km: float = 0.0
    parents: tuple[int, ...] = ()
    neighbours: tuple[int, ...] = ()
    capital: bool = False
    other_names: int = 0
    codes: tuple[str, ...] = ()
    names: dict[str, Form] = field(default_factory=dict)

    def call(self, names: Iterable[str], form: Form) -> None:
        for key in map(name_key, names):
            # Left in, "the city of Richmond" would always mean the one place that is officially so called.
            if form != Form.KNOWN and key.startswith(_OFFICIAL):
                key = key.partition(" of ")[2]
            if key and key.count(" ") < MOST_WORDS and form <= self.names.get(key, form):
                self.names[key] = form

    def call_also(self, alternates: Iterable[str]) -> None:
        """Take GeoNames' other names, but not its airport codes (all capitals) and transliterations (all small)."""
        plain = (name for name in alternates if name.isascii() and len(name) > 3 and not name.endswith(" City"))
        self.call((name for name in plain if name[0].isupper() and not name.isupper()), Form.ALTERNATE)

    def surround(self, inner: "list[Draft]") -> None:
        """Centre this area on the places in it, and reach most of them. A few outliers (Hawaii) move neither."""
        lats, lons, radii = np.array([(place.lat, place.lon, place.radius_km) for place in inner]).T
        if lons.max() - lons.min() > 180 and np.ptp(lons % 360) < np.ptp(lons):
            lons = lons % 360
        trim = len(inner) // 50
        lat, lon = ((ordered[trim] + ordered[-1 - trim]) / 2 for ordered in (np.sort(lats), np.sort(lons)))
        self.lat, self.lon = round(float(lat), 4), round(float(lon + 180) % 360 - 180, 4)
        reach = np.sort(distances_km(self.lat, self.lon, lats, lons) + radii)
        self.radius_km = round(float(reach[len(inner) * 9 // 10]), 1)


def own_id(*parts: str) -> int:
    """A negative id that depends on nothing but what the place is called, and so outlasts edits to the tables."""
    return -1 - zlib.crc32("\t".join(parts).encode()) % (2**31 - 1)


def shown_name(cell: str) -> str:
    """A name from a file, on one line and with nothing in it that a terminal would obey."""
    letters = unicodedata.normalize("NFC", cell)
    return " ".join("".join(letter if letter.isprintable() else " " for letter in letters).split())


def town_radius_km(population: int) -> float:
    """A disc of about 5,000 people a square kilometre, and its outskirts."""
    return round(1.5 + 0.008 * sqrt(population), 1)


def bare(key: str) -> str:
    """Rapides for Rapides Parish, and Cauca for Departamento del Cauca."""
    designators = word_list("designators.txt", DATA)
    words = key.split()
    while len(words) > 1 and words[-1] in designators:
        words.pop()
    while len(words) > 1 and words[0] in designators and words[1] != "of":
        del words[: 2 if len(words) > 2 and words[1] in ("de", "del", "do", "da", "di", "du", "d") else 1]
    return " ".join(words)


def write_drafts(database: sqlite3.Connection, drafts: Iterable[Draft]) -> None:
    """Add places. One that is there already gains the new names; a subdivision also gives up its estimated centre."""
    database.executescript(_TABLES)
    stream = iter(drafts)
    while batch := list(islice(stream, _BATCH)):
        database.executemany(_ADD_PLACE, map(_row, batch))
        database.executemany(
            "INSERT INTO names VALUES (?, ?, ?) ON CONFLICT (key, id) DO UPDATE SET form = min(form, excluded.form)",
            sorted((key, draft.id, int(form)) for draft in batch for key, form in draft.names.items()),
        )
        codes = ((code, draft.id) for draft in batch for code in draft.codes)
        database.executemany("INSERT OR IGNORE INTO codes VALUES (?, ?)", codes)
    database.commit()


def _row(draft: Draft) -> tuple:
    links = (" ".join(map(str, draft.parents)), " ".join(map(str, draft.neighbours)))
    size = (draft.population, draft.radius_km)
    return (
        draft.id,
        draft.name,
        draft.kind,
        draft.lat,
        draft.lon,
        *size,
        *links,
        int(draft.capital),
        draft.other_names,
    )
