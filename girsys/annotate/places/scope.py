"""The places that a whole text is about."""

from collections import defaultdict
from collections.abc import Iterable

from girsys.records.filter import PlaceMention
from girsys.records.place import Place

# A nationality or a capital's government says who took part rather than where.
_USE_WEIGHT = {"literal": 1.0, "dateline": 0.8, "government": 0.4, "adjectival": 0.4}
_MOST = 3
_RIVAL_SHARE = 0.6
_NARROWING_SHARE = 0.6


def scope_of(mentions: Iterable[PlaceMention]) -> tuple[Place, ...]:
    """Up to three places, strongest first: the countries most spoken of, each narrowed to the part that matters.

    Mentions vote for their country, early ones more, as news leads with its subject. A country gives way to the
    smallest place in it that holds most of the votes cast for its parts.
    """
    totals: dict[int, float] = defaultdict(float)
    votes: dict[int, list[tuple[Place, float]]] = defaultdict(list)
    roots: dict[int, Place] = {}
    for rank, mention in enumerate(mentions):
        root = place = mention.place
        if place.kind != "country":
            root = next((area for area in place.within if area.kind == "country"), place)
        weight = _USE_WEIGHT[mention.use] * (1 + 1 / (1 + rank))
        roots[root.id] = root
        totals[root.id] += weight
        # Datelines and governments name the capital whatever part of the country the story is about.
        if root is not place and mention.use in ("literal", "adjectival"):
            votes[root.id].append((place, weight))
    leaders = sorted(totals, key=totals.__getitem__, reverse=True)[:_MOST]
    rivals = [id for id in leaders if totals[id] >= _RIVAL_SHARE * totals[leaders[0]]]
    return tuple(_narrow(roots[id], totals[id], votes[id]) for id in rivals)


def _narrow(root: Place, total: float, votes: list[tuple[Place, float]]) -> Place:
    in_parts = sum(weight for _, weight in votes)
    if in_parts < total / 3:
        return root
    shares: dict[int, float] = defaultdict(float)
    parts = []
    for place, weight in votes:
        for part in (place, *place.within):
            if part == root:
                break
            shares[part.id] += weight
            # A story of Boston and Hartford is not thereby about New England.
            if part is place or part.kind != "region":
                parts.append(part)
    holding = (part for part in parts if shares[part.id] >= _NARROWING_SHARE * in_parts)
    return max(holding, key=lambda part: len(part.within), default=root)
