"""How entries and requests are spelled for Lucene.

Places, points and periods are tokens of one field. Their numbers have a fixed width, so that a box or a period
is a regular expression of two numeric intervals, which Lucene runs over its dictionary of terms.

    p2314302           the place with this id
    g0883220922        a point: hundredths of a degree north of the South Pole, then east of the 180th meridian
    t07319410731941    a period: the ordinals of its first and last days
    f5d41402abc4b2a76  a source, or the value of a field, as `field_tokens` spells it
"""

from collections.abc import Iterable, Mapping

from girsys.engines.engine import Entry
from girsys.engines.field_tokens import field_groups
from girsys.records.period import Period
from girsys.records.place import Box
from girsys.records.request import Request

TERMS = "contents"  # as Pyserini's index reader expects
FILTERS = "facts"  # the name that indexes store
ID = "id"  # as Anserini expects

_PLACE, _POINT, _PERIOD = "p%d", "g%05d%05d", "t%07d%07d"


def _cell(degrees: float) -> int:
    # Points may come as 32-bit floats, which the rounding brings back to the side of the edge they were on.
    # It is slow, and so is kept for those near an edge.
    cells = degrees * 100
    return int(cells if cells % 1 < 0.99 else round(cells, 2))


def filter_tokens(entry: Entry) -> str:
    places, points, periods = entry.places, entry.points, entry.periods
    numbers = list(places)
    for lat, lon in points:
        numbers += (_cell(lat + 90), _cell(lon + 180))
    for period in periods:
        numbers += period
    # One format for the whole line costs a third of one for each token.
    tokens = [_PLACE] * len(places) + [_POINT] * len(points) + [_PERIOD] * len(periods)
    return " ".join([*tokens, *entry.fields]) % tuple(numbers)


def terms_query(terms: Mapping[str, float]) -> str:
    """In the classic query syntax, where a quoted term is never an operator and a weight has no exponent."""
    quoted = (term.replace("\\", "\\\\").replace('"', '\\"') for term in terms)
    return " ".join(f'"{term}"^{weight:.15f}' for term, weight in zip(quoted, terms.values(), strict=True))


def place_query(places: Iterable[int], boxes: Iterable[Box]) -> str:
    clauses = [f'{FILTERS}:"{_PLACE % place}"' for place in places]
    for box in boxes:
        rows = f"<{_cell(box.south + 90):05}-{_cell(box.north + 90):05}>"
        spans = [(box.west, box.east)] if box.west <= box.east else [(box.west, 180), (-180, box.east)]
        clauses += [f"{FILTERS}:/g{rows}<{_cell(west + 180):05}-{_cell(east + 180):05}>/" for west, east in spans]
    return " ".join(clauses)


def time_query(periods: Iterable[Period]) -> str:
    return " ".join(
        f"{FILTERS}:{_PERIOD % (first, last)}" if first == last else f"{FILTERS}:/t{f'<{first:07}-{last:07}>' * 2}/"
        for first, last in dict.fromkeys((period.first.toordinal(), period.last.toordinal()) for period in periods)
    )


def filter_query(request: Request, place_and_time: bool) -> str:
    """For the documents that have the request's fields and, if asked, its place and time. "" for no condition."""
    groups = [" ".join(f"{FILTERS}:{token}" for token in tokens) for tokens in field_groups(request.fields)]
    if place_and_time:
        groups += [place_query(request.places, request.boxes), time_query(request.periods)]
    return " ".join(f"+({group})" for group in groups if group)
