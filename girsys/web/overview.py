"""The places and dates of the best documents, for clients that draw a map or a timeline of their own."""

from collections import defaultdict
from collections.abc import Hashable
from datetime import date
from itertools import islice
from typing import TypeVar

from girsys.formats.records_json import Json, place_json
from girsys.rank.geography import meets_any
from girsys.rank.scoring import Scoring
from girsys.records.filter import PLACE_USES
from girsys.records.forward_index import SCOPE
from girsys.records.place import Place
from girsys.records.query import Where

_DOCUMENTS = 50
_PLACES = 60
# Stories about Vietnam often name Washington, but the map should open on the place that was asked for.
_ELSEWHERE = 0.05
_WIDEST_KM = 600
# "French" and "Moscow said" put nothing on the map, and a dateline is often only where the reporter sat.
_USES = {PLACE_USES.index("literal"): 1.0, PLACE_USES.index("dateline"): 0.3}

Key = TypeVar("Key", bound=Hashable)


def overview(scoring: Scoring, wanted: tuple[Where, ...]) -> Json:
    """Each document shares its weight among its places, and again among the dates that it names."""
    best = scoring.order[:_DOCUMENTS]
    if not len(best):
        return {"documents": 0, "places": [], "dates": []}
    top, scores = scoring.candidates.take(best), scoring.scores[best].clip(min=1e-9)
    places: dict[int, list[float]] = defaultdict(list)
    dates: dict[tuple[int, int, str], list[float]] = defaultdict(list)
    # Squared, or the tail would outweigh the few documents that match well.
    for i, weight in enumerate(((scores / scores.max()) ** 2).tolist()):
        rows = top.forward.places[i][["id", "use"]].tolist()
        named = [(place, _USES[use]) for place, use in rows if use in _USES]
        _share(weight, named or [(place, 1.0) for place, use in rows if use == SCOPE], places)
        rows = top.forward.dates[i][["first", "last", "dateline"]].tolist()
        _share(weight, [((first, last, "named"), 1.0) for first, last, dateline in rows if not dateline], dates)
        first, last, _ = top.forward.heads[i].tolist()
        if first:
            dates[first, last, "published"].append(weight)
    if wanted:
        distinct, _ = top.places
        met = meets_any(wanted, distinct)
        for place in places.keys() & distinct.ids[~met].tolist():
            places[place] = [_ELSEWHERE * share for share in places[place]]
    heaviest = map(top.store.place, sorted(places, key=lambda place: (-sum(places[place]), place)))
    mapped = islice(filter(_has_a_spot, heaviest), _PLACES)
    return {
        "documents": len(best),
        "places": [{**place_json(place), **_tally(places[place.id])} for place in mapped],
        "dates": [
            {"first": _day(first), "last": _day(last), "kind": kind, **_tally(shares)}
            for (first, last, kind), shares in sorted(dates.items())
            if first > date.min.toordinal() and last < date.max.toordinal()
        ],
    }


def _has_a_spot(place: Place) -> bool:
    """A dot at the centre of Africa or of the Pacific would mislead."""
    return place.kind not in ("continent", "region", "feature") or place.radius_km <= _WIDEST_KM


def _share(weight: float, mentions: list[tuple[Key, float]], shares: dict[Key, list[float]]) -> None:
    counts: dict[Key, float] = defaultdict(float)
    for key, count in mentions:
        counts[key] += count
    total = sum(counts.values())
    for key, count in counts.items():
        shares[key].append(weight * count / total)


def _tally(shares: list[float]) -> Json:
    return {"documents": len(shares), "weight": round(sum(shares), 6)}


def _day(ordinal: int) -> str:
    return date.fromordinal(ordinal).isoformat()
