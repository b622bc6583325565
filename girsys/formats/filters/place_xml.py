"""The <place> element of filter XML and query XML."""

import logging
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Protocol

from girsys import limits
from girsys.errors import InputError
from girsys.formats.filters.record_xml import Element, attributes
from girsys.formats.points import point_place
from girsys.records.place import PLACE_KINDS, Place

_log = logging.getLogger(__name__)
PLACE_ATTRIBUTES = ("role", "id", "type", "name", "lat", "lon", "population", "radius-km", "within")
# Gazetteers disagree on where a place's centre is by about this much, beyond its own radius.
_SAME_PLACE_KM = 50.0
_KM_A_DEGREE = 111.2


class Resolver(Protocol):
    """Completes a place that a file gives only by id or by name. A Gazetteer is one."""

    def place(self, id: int) -> Place:
        """Raises KeyError for an unknown id."""

    def lookup(self, name: str) -> Sequence[Place]:
        """Likeliest first."""


class UnknownPlace(InputError):
    """The element is well made, but the resolver does not know the place."""


def place_element(place: Place, role: str | None = None, more: str = "") -> str:
    within = " ".join([str(area.id) for area in place.within])
    fields = _fields(place.id, place.kind, place.name, place.lat, place.lon, place.population, place.radius_km, within)
    return f'<place role="{role}"{more}{fields}/>' if role else f"<place{more}{fields}/>"


@lru_cache(maxsize=10_000)
def _fields(id: int, kind: str, name: str, lat: float, lon: float, people: int, radius: float, within: str) -> str:
    known = attributes(id=id, type=kind, name=name, lat=lat, lon=lon)
    return known + attributes(population=people or None, radius_km=radius or None, within=within or None)


def enclosing_elements(places: Iterable[Place]) -> list[str]:
    """Each area that a `within` attribute of these places, or of those areas, refers to."""
    areas = list(dict.fromkeys(area for place in places for area in place.within))
    seen = set(areas)
    for area in areas:
        outer = [other for other in area.within if other not in seen]
        seen.update(outer)
        areas += outer
    return [place_element(area, "enclosing") for area in areas]


class PlaceReader:
    """Reads the places of one file or folder. The resolver's own entry wins over what is written beside its id."""

    def __init__(self, resolver: Resolver | None):
        self._resolver = resolver
        self._written: dict[int | None, Element] = {}
        self._areas: dict[int, Place] = {}
        self._pending: set[int] = set()
        self._warned = False

    def begin(self, elements: Iterable[Element]) -> None:
        """Start a record, given its <place> elements, to which `within` may refer."""
        ordered = sorted(elements, key=lambda element: element.values.get("role") == "enclosing")
        self._written = {element.integer("id", -(2**31)): element for element in ordered}
        self._areas.clear()
        self._pending.clear()

    def read(self, element: Element) -> Place:
        id, name = element.integer("id", -(2**31)), element.get("name")
        lat, lon = element.number("lat", -90, 90), element.number("lon", -180, 180)
        kind = element.choice("type", PLACE_KINDS)
        if (lat is None) != (lon is None):
            raise element.error("a place needs both lat and lon, or neither")
        if id == 0:
            raise element.error("a place's id cannot be 0; leave it out")
        known = self._by_id(id)
        # Negative ids belong to one gazetteer, and may mean something else in another.
        if known and (known.id > 0 or lat is None or name in ("", known.name)):
            self._check_name(element, known, name)
            return known
        name = name or element.text.strip() or element.get("text")
        if (id is None or lat is None) and (named := self._by_name(name, kind, lat, lon)):
            return named
        if lat is not None and lon is not None:
            place = point_place(lat, lon, name, kind or "site")
            population, radius = element.integer("population") or 0, element.number("radius-km", 0) or 0.0
            return replace(
                place, id=id or place.id, within=self._within(element), population=population, radius_km=radius
            )
        if id is None and not name:
            raise element.error("a place needs an id, a name, or lat and lon")
        what = repr(name[:80]) if id is None else f"the id {id}"
        if self._resolver is None:
            raise element.error(f"{what} has no lat and lon, and there is no gazetteer here to look it up in")
        raise UnknownPlace(
            f"{what} is not in the gazetteer; correct it, or add lat and lon", element.path, element.line
        )

    def _by_id(self, id: int | None) -> Place | None:
        try:
            return self._resolver.place(id) if self._resolver and id else None
        except KeyError:
            return None

    def _by_name(self, name: str, kind: str | None, lat: float | None, lon: float | None) -> Place | None:
        namesakes = self._resolver.lookup(name) if self._resolver and name else ()
        if lat is not None and lon is not None:
            namesakes = [place for place in namesakes if _km(place, lat, lon) <= place.radius_km + _SAME_PLACE_KM]
        return next((place for place in namesakes if place.kind == kind), namesakes[0] if namesakes else None)

    def _check_name(self, element: Element, known: Place, name: str) -> None:
        """Someone who edits the name and leaves the id must hear that nothing changed."""
        if name in ("", known.name) or self._warned or self._resolver is None:
            return
        if (namesakes := self._resolver.lookup(name)) and known not in namesakes:
            self._warned = True
            remedy = "The id is used; to go by the name, leave no other attribute."
            _log.warning("%s. %s", element.error(f"the id {known.id} is {known.label}, not {name!r}"), remedy)

    def _within(self, element: Element) -> tuple[Place, ...]:
        try:
            ids = [int(id) for id in element.get("within").split()]
        except ValueError:
            raise element.error("within must list the ids of enclosing areas, with spaces between") from None
        return tuple(self._area(element, id) for id in ids)

    def _area(self, element: Element, id: int) -> Place:
        if id not in self._areas:
            if id in self._pending or len(self._pending) > limits.NESTING:
                raise element.error(f"the place {id} is within itself, or nested too deep")
            self._pending.add(id)
            try:
                area = self.read(self._written[id]) if id in self._written else self._by_id(id)
            finally:
                self._pending.discard(id)
            if area is None:
                raise element.error(f'within names the id {id}; add a <place role="enclosing"> that has it')
            self._areas[id] = area
        return self._areas[id]


def _km(place: Place, lat: float, lon: float) -> float:
    """Flat-earth distance, which is enough to tell namesakes apart."""
    east = ((place.lon - lon + 180) % 360 - 180) * math.cos(math.radians(lat))
    return _KM_A_DEGREE * math.hypot(place.lat - lat, east)
