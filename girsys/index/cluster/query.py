"""A request in the cluster's query language. Users' words go in only as values, never as syntax."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from girsys.engines.field_tokens import field_groups
from girsys.index.cluster.contents import CLAUSES
from girsys.index.cluster.layout import period_of
from girsys.records.place import Box
from girsys.records.request import Request

Query = dict[str, Any]
Shape = TypeVar("Shape")

# Boxes, and periods, beyond this many are joined to their neighbours, to stay within the limit on clauses.
_MOST_SHAPES = 50
# Points are stored to about 1e-7 degrees, and a box must have an area.
_MARGIN = 1e-5


def conditions_of(request: Request) -> dict[str, tuple[Query, float]]:
    """ "place" and "time", as far as the request has them, each with its boost."""
    places: list[Query] = [{"terms": {"places": list(request.places)}}] if request.places else []
    boxes = sorted(set(request.boxes), key=lambda box: (box.west, box.south, box.east, box.north))
    places += [{"geo_bounding_box": {"points": _edges(box)}} for box in _fewer(boxes, _box_around)]
    days = sorted({(period.first.toordinal(), period.last.toordinal()) for period in request.periods})
    periods = _fewer(days, lambda group: (group[0][0], max(last for _, last in group)))
    times = [{"range": {"periods": {**period_of(*period), "relation": "within"}}} for period in periods]
    both = {"place": (places, request.place_boost), "time": (times, request.time_boost)}
    return {name: ({"bool": {"should": clauses}}, boost) for name, (clauses, boost) in both.items() if clauses}


def field_filters(fields: Iterable[tuple[str, str]]) -> list[Query]:
    return [{"terms": {"fields": tokens}} for tokens in field_groups(fields)]


def hard_filters(request: Request) -> list[Query]:
    """What every document that is returned must meet."""
    conditions = [condition for condition, _ in conditions_of(request).values()] if request.strict else []
    return [*conditions, *field_filters(request.fields)]


def query_of(request: Request, weights: Mapping[str, float]) -> Query | None:
    """`weights` has the most telling term first. None if no document can match."""
    conditions = conditions_of(request)
    admits = bool(conditions) and request.floor > 0
    if not weights and not admits:
        return None
    terms = list(weights)
    clauses: list[Query] = [{"term": {"terms": {"value": term, "boost": weights[term]}}} for term in terms[:CLAUSES]]
    if terms[CLAUSES:]:
        # One clause lets the rest find documents, which are scored by all terms afterwards.
        clauses.append({"terms": {"terms": terms[CLAUSES:], "boost": weights[terms[CLAUSES]]}})
    every = [condition for condition, _ in conditions.values()]
    matching: Query = {"should": clauses, "minimum_should_match": 1}
    if request.strict and conditions:
        matching = {"should": clauses, "filter": every, "minimum_should_match": 0 if admits else 1}
    elif admits:
        clauses.append({"bool": {"filter": every}})
    query: Query = {"bool": matching}
    if request.fields:
        query = {"bool": {"must": query, "filter": field_filters(request.fields)}}
    if request.floor > 0:
        query = {"bool": {"must": query, "should": {"match_all": {"boost": request.floor}}}}
    # Each hit then lists the names of the conditions that it met.
    boosts = [
        {"filter": {"bool": {**condition["bool"], "_name": name}}, "weight": boost}
        for name, (condition, boost) in conditions.items()
        if boost != 1
    ]
    return {"function_score": {"query": query, "functions": boosts}} if boosts else query


def _fewer(shapes: Sequence[Shape], join: Callable[[Sequence[Shape]], Shape]) -> Sequence[Shape]:
    step = -(-len(shapes) // _MOST_SHAPES)
    return shapes if step <= 1 else [join(shapes[start : start + step]) for start in range(0, len(shapes), step)]


def _box_around(boxes: Sequence[Box]) -> Box:
    crossing = any(box.west > box.east for box in boxes)
    west, east = (-180, 180) if crossing else (min(box.west for box in boxes), max(box.east for box in boxes))
    return Box(west, min(box.south for box in boxes), east, max(box.north for box in boxes))


def _edges(box: Box) -> dict[str, float]:
    west, east = max(box.west - _MARGIN, -180), min(box.east + _MARGIN, 180)
    if box.west > box.east and west <= east:
        west, east = -180, 180
    return {"left": west, "bottom": max(box.south - _MARGIN, -90), "right": east, "top": min(box.north + _MARGIN, 90)}
