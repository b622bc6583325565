"""Places, and the rectangles that stand for parts of the map."""

from dataclasses import dataclass, field
from typing import Literal, get_args

# Finest first. A region spans countries or provinces (Balkans, New England, the Soviet Union);
# a feature is a sea, an island, a range or a river; a site is anything smaller than a town.
PlaceKind = Literal["site", "town", "district", "feature", "province", "country", "region", "continent"]
PLACE_KINDS: tuple[PlaceKind, ...] = get_args(PlaceKind)


@dataclass(frozen=True, slots=True)
class Place:
    """A gazetteer entry. A positive `id` is GeoNames'; other places have a negative one. Both fit 32 bits.

    `within` lists every enclosing area, smallest first. `radius_km` is the rough reach from the centre.
    In an answer, `locality` is the name that a report gives to a village there, which the gazetteer lacks.
    """

    id: int
    name: str = field(compare=False)
    kind: PlaceKind = field(compare=False)
    lat: float = field(compare=False)
    lon: float = field(compare=False)
    within: tuple["Place", ...] = field(default=(), compare=False, repr=False)
    population: int = field(default=0, compare=False)
    radius_km: float = field(default=0.0, compare=False)
    locality: str = field(default="", compare=False, repr=False)

    def __post_init__(self) -> None:
        if not (-90 <= self.lat <= 90 and -180 <= self.lon <= 180):
            raise ValueError(f"{self.name} cannot be at latitude {self.lat}, longitude {self.lon}")
        if not -(2**31) <= self.id < 2**31 or self.id == 0:
            raise ValueError(f"the id {self.id} of {self.name} is zero or does not fit 32 bits")

    # An answer compares places thousands of times, and the generated methods would build a tuple for each.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Place) and self.id == other.id

    def __hash__(self) -> int:
        return self.id

    @property
    def geonames_id(self) -> int | None:
        return self.id if self.id > 0 else None

    @property
    def country(self) -> str | None:
        if self.kind == "country":
            return self.name
        for area in self.within:
            if area.kind == "country":
                return area.name
        return None

    @property
    def label(self) -> str:
        """The name with its province and country: Goma, North Kivu, Democratic Republic of the Congo."""
        areas = (area.name for area in self.within if area.kind in ("province", "country"))
        return ", ".join(dict.fromkeys((self.locality or self.name, self.name, *areas)))


@dataclass(frozen=True, slots=True)
class Box:
    """A rectangle in degrees. It crosses the 180th meridian when `west` is greater than `east`."""

    west: float
    south: float
    east: float
    north: float

    def __post_init__(self) -> None:
        if not (-90 <= self.south <= self.north <= 90 and abs(self.west) <= 180 and abs(self.east) <= 180):
            raise ValueError("a box is west, south, east, north in degrees, with south not above north")
