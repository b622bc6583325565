"""The places that a whole text is about."""

from operator import attrgetter
from typing import Final, final

from girsys.annotate.tags import PlaceTag
from girsys.records.place import Place

# A nationality or a capital's government says who took part rather than where.
_USE_WEIGHT: Final = {"literal": 1.0, "dateline": 0.8, "government": 0.4, "adjectival": 0.4}
_MOST: Final = 3
_RIVAL_SHARE: Final = 0.6
_NARROWING_SHARE: Final = 0.6
_TOTAL: Final = attrgetter("total")


@final
class _Tally:
    """The votes for a country, or for a place that is in none. `parts` has those for places inside it."""

    __slots__ = ("in_parts", "parts", "root", "total")

    def __init__(self, root: Place):
        self.root, self.total, self.in_parts = root, 0.0, 0.0
        self.parts: list[tuple[Place, float]] = []


def scope_of(tags: list[PlaceTag]) -> tuple[Place, ...]:
    """Up to three places, strongest first: the countries most spoken of, each narrowed to the part that matters.

    Mentions vote for their country, early ones more, as news leads with its subject. A country gives way to the
    smallest place in it that holds most of the votes cast for its parts.
    """
    tallies: dict[int, _Tally] = {}
    for rank, tag in enumerate(tags):
        root = place = tag.place
        if place.kind != "country":
            root = next((area for area in place.within if area.kind == "country"), place)
        tally = tallies.get(root.id)
        if tally is None:
            tally = tallies[root.id] = _Tally(root)
        weight = _USE_WEIGHT[tag.use] * (1 + 1 / (1 + rank))
        tally.total += weight
        # Datelines and governments name the capital whatever part of the country the story is about.
        if root is not place and tag.use in ("literal", "adjectival"):
            tally.in_parts += weight
            tally.parts.append((place, weight))
    leaders = sorted(tallies.values(), key=_TOTAL, reverse=True)[:_MOST]
    return tuple([_narrow(tally) for tally in leaders if tally.total >= _RIVAL_SHARE * leaders[0].total])


def _narrow(tally: _Tally) -> Place:
    if tally.in_parts < tally.total / 3:
        return tally.root
    shares: dict[int, float] = {}
    parts, root_id = [], tally.root.id
    for place, weight in tally.parts:
        for part in (place, *place.within):
            if part.id == root_id:
                break
            shares[part.id] = shares.get(part.id, 0.0) + weight
            # A story of Boston and Hartford is not thereby about New England.
            if part is place or part.kind != "region":
                parts.append(part)
    smallest, depth = tally.root, -1
    for part in parts:
        if shares[part.id] >= _NARROWING_SHARE * tally.in_parts and len(part.within) > depth:
            smallest, depth = part, len(part.within)
    return smallest
