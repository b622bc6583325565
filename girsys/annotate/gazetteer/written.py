"""What the data packages lack, from the tables in `data/`: regions, features, former names and adjectives.

A table refers to a place by code (FR, US-TX, US.HI.003), as a subdivision (GB/Kent), as a town (IN:Mumbai),
or by the name of a continent or of an earlier row.
"""

import logging
from collections import defaultdict
from collections.abc import Iterator
from typing import cast

from girsys.annotate.gazetteer.drafts import Draft, own_id
from girsys.annotate.gazetteer.names import DATA, Form, name_key
from girsys.annotate.tables import table
from girsys.records.place import PlaceKind

log = logging.getLogger(__name__)

# A feature that touches more countries than this (the Danube) is in none of them; they are its neighbours.
_SHARED_BY = 3


def _rows(name: str, width: int) -> Iterator[list[str]]:
    return (row + [""] * (width - len(row)) for row in table(name, DATA))


def _items(cell: str) -> list[str]:
    return [item.strip() for item in cell.split(",") if item.strip()]


class Tables:
    """Applies the tables to `places`. A reference that the installed data cannot meet is passed over."""

    def __init__(self, places: dict[int, Draft]):
        self.places = places
        self._named = {code: place for place in places.values() for code in place.codes}
        self._named |= {place.name: place for place in places.values() if place.kind == "continent"}
        self._members: dict[int, list[Draft]] = {}
        self._by_country = defaultdict(list)
        for place in places.values():
            if place.parents:
                self._by_country[place.parents[-1], place.kind == "town"].append(place)

    def apply(self) -> None:
        for name, members, others, adjectives, centre, also in _rows("regions.tsv", 6):
            self._add_group("region", name, members, others, adjectives, centre, also)
        for name, members, others, adjectives in _rows("islands.tsv", 4):
            self._add_group("feature", name, members, others, adjectives)
        for name, kind, centre, around, others, adjectives in _rows("features.tsv", 6):
            self._add_feature(cast(PlaceKind, kind), name, centre, around, others, adjectives)
        for file in ("countries.tsv", "provinces.tsv", "towns.tsv"):
            for reference, names, adjectives, abbreviations, centre in _rows(file, 5):
                for place in self._find(reference):
                    self._rename(place, names, adjectives, abbreviations, centre)
        self._nest_groups()

    def _find(self, references: str) -> list[Draft]:
        found = []
        for reference in _items(references):
            place = self._named.get(reference)
            if place is None and reference[2:3] in ("/", ":"):
                key = name_key(reference[3:])
                namesakes = self._by_country[self._named[reference[:2]].id, reference[2] == ":"]
                place = min(
                    (place for place in namesakes if key in place.names),
                    key=lambda place: (place.kind != "province", place.names[key] == Form.ALTERNATE, -place.population),
                    default=None,
                )
            if place is None:
                log.debug("The installed place data has no %s", reference)
            else:
                found.append(place)
        return found

    def _new(self, kind: PlaceKind, name: str) -> Draft:
        place = self._named[name] = Draft(own_id(name), name, kind)
        self.places[place.id] = place
        return place

    def _rename(self, place: Draft, names: str, adjectives: str, abbreviations: str = "", centre: str = "") -> None:
        """The first name is the one shown. One that starts with ~ is weak: it needs more than itself to count."""
        for name in _items(names):
            form = Form.SHORT if name[0] == "~" else Form.ACRONYM if name.isupper() else Form.KNOWN
            place.call([name.lstrip("~")], form)
        if names[:1].isalpha():
            place.name = _items(names)[0]
        for adjective in _items(adjectives):
            plural = adjective.endswith(("an", "i", "er", "ite", "ot", "k", "ine", "ar", "et"))
            place.call([adjective, adjective + "s" * plural], Form.ADJECTIVE)
        for short in _items(abbreviations):
            place.call([short], Form.ABBREVIATION if short.endswith(".") else Form.POSTAL)
        if centre:
            place.lat, place.lon, place.radius_km = map(float, centre.split())

    def _add_group(
        self, kind: PlaceKind, name: str, members: str, others: str, adjectives: str, centre: str = "", also: str = ""
    ) -> None:
        inner = {m.id: m for found in self._find(members) for m in self._members.get(found.id, [found])}
        if not inner:
            return
        group = self._new(kind, name)
        self._members[group.id] = list(inner.values())
        group.surround(list(inner.values()))
        group.population = sum(member.population for member in inner.values())
        group.parents = tuple(area.id for area in self._find(also))
        group.neighbours = tuple(sorted({id for m in inner.values() for id in m.neighbours} - inner.keys()))
        for member in inner.values():
            member.parents += (group.id,)
        self._rename(group, f"{name},{others}", adjectives, centre=centre)

    def _add_feature(self, kind: PlaceKind, name: str, centre: str, around: str, others: str, adjectives: str) -> None:
        """`around` is the areas that hold it, then after a | the countries on its shores."""
        holders, shores = (self._find(part) for part in around.partition("|")[::2])
        feature = self._new(kind, name)
        self._rename(feature, f"{name},{others}", adjectives, centre=centre)
        if len(holders) > 1 or shores:
            feature.neighbours = tuple(area.id for area in shores or holders)
        if len(holders) > _SHARED_BY:
            feature.parents = tuple(sorted(set.intersection(*map(self._around, holders))))
        else:
            feature.parents = tuple(area.id for area in holders)

    def _around(self, place: Draft) -> set[int]:
        ids = set(place.parents)
        for parent in map(self.places.__getitem__, place.parents):
            if parent.kind not in ("region", "feature"):
                ids |= self._around(parent)
        return ids

    def _nest_groups(self) -> None:
        """A group is in whatever holds all its members. Of two with the same members, the later holds the earlier."""
        for id, members in self._members.items():
            common = set.intersection(*map(self._around, members)) - {id}
            common -= {other for other in common if id in self.places[other].parents}
            self.places[id].parents += tuple(sorted(common))
