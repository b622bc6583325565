"""The places that an index mentions, as flat rows. With these it needs no gazetteer to read its own filters."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from girsys.records.filter import Filter
from girsys.records.forward_index import PlaceRows
from girsys.records.place import PLACE_KINDS, Place, PlaceKind


class PlaceRow(NamedTuple):
    name: str
    kind: PlaceKind
    lat: float
    lon: float
    within: list[int]
    population: int
    radius_km: float

    @classmethod
    def of(cls, place: Place) -> "PlaceRow":
        within = [area.id for area in place.within]
        return cls(place.name, place.kind, place.lat, place.lon, within, place.population, place.radius_km)

    def to_place(self, place_id: int, place_of: Callable[[int], Place]) -> Place:
        within = tuple(map(place_of, self.within))
        return Place(place_id, self.name, self.kind, self.lat, self.lon, within, self.population, self.radius_km)


class PlaceTable(dict[int, PlaceRow]):
    """Id to row, with a row for every enclosing area. The first description of an id stands."""

    @classmethod
    def from_lists(cls, rows: Iterable[list]) -> "PlaceTable":
        return cls({row[0]: PlaceRow._make(row[1:]) for row in rows})

    @classmethod
    def of(cls, ids: NDArray[np.int32], row_of: Callable[[int], PlaceRow]) -> "PlaceTable":
        """These places with their enclosing areas."""
        table, waiting = cls(), set(ids.tolist())
        while waiting:
            rows = list(map(row_of, waiting))
            table.update(zip(waiting, rows, strict=True))
            waiting = {area for area in set().union(*[row.within for row in rows]) if area not in table}
        return table

    def to_lists(self) -> list[list]:
        """Ready for JSON."""
        return [[place_id, *row] for place_id, row in self.items()]

    def add(self, place: Place) -> None:
        if place.id in self:
            return
        # Areas go in first, so that imported places which claim to enclose each other make no cycle.
        for area in place.within:
            if area.id not in self:
                self.add(area)
        self.setdefault(place.id, PlaceRow.of(place))

    def add_all(self, record: Filter) -> None:
        for mention in record.places:
            self.add(mention.place)
        for place in record.scope:
            self.add(place)

    def merge(self, other: Mapping[int, PlaceRow]) -> None:
        self.update({place_id: row for place_id, row in other.items() if place_id not in self})

    def place(self, place_id: int) -> Place:
        return self[place_id].to_place(place_id, self.place)

    def rows(self, ids: Iterable[int]) -> PlaceRows:
        ids = list(ids)
        rows = [self[place_id] for place_id in ids]
        chains = [row.within for row in rows]
        within = np.zeros((len(rows), max([1, *map(len, chains)])), np.int32)
        for padded, chain in zip(within, chains, strict=True):
            padded[: len(chain)] = chain
        return PlaceRows(
            np.array(ids, np.int32),
            np.array([PLACE_KINDS.index(row.kind) for row in rows], np.uint8),
            np.array([row.lat for row in rows], np.float32),
            np.array([row.lon for row in rows], np.float32),
            np.array([row.radius_km for row in rows], np.float32),
            within,
        )


def rows_of(places: Sequence[Place]) -> PlaceRows:
    """For places that need not be in an index."""
    return PlaceTable({place.id: PlaceRow.of(place) for place in places}).rows(place.id for place in places)
