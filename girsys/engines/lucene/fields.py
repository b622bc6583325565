"""How entries and requests are spelled for Lucene.

Places, points and periods are tokens of one field. Their numbers have a fixed width, so that a box or a period
is a regular expression of two numeric intervals, which Lucene runs over its dictionary of terms.

    p2314302           the place with this id
    g0883220922        a point: hundredths of a degree north of the South Pole, then east of the 180th meridian
    t07319410731941    a period: the ordinals of its first and last days
"""

from collections.abc import Iterable, Mapping

from girsys.engines.engine import Entry
from girsys.records.period import Period
from girsys.records.place import Box

TERMS = "contents"  # as Pyserini's index reader expects
FACTS = "facts"

_PLACE, _POINT, _PERIOD = "p%d", "g%05d%05d", "t%07d%07d"


def _cell(degrees: float) -> int:
    # Points may come as 32-bit floats, which the rounding brings back to the side of the edge they were on.
    # It is slow, and so is kept for those near an edge.
    cells = degrees * 100
    return int(cells if cells % 1 < 0.99 else round(cells, 2))


def facts_of(entry: Entry) -> str:
    _, places, points, periods, _, _ = entry
    numbers = list(places)
    for lat, lon in points:
        numbers += (_cell(lat + 90), _cell(lon + 180))
    for period in periods:
        numbers += period
    # One format for the whole line costs a third of one for each token.
    return " ".join([_PLACE] * len(places) + [_POINT] * len(points) + [_PERIOD] * len(periods)) % tuple(numbers)


def terms_query(terms: Mapping[str, float]) -> str:
    """In the classic query syntax, where a quoted term is never an operator and a weight has no exponent."""
    quoted = (term.replace("\\", "\\\\").replace('"', '\\"') for term in terms)
    return " ".join(f'"{term}"^{weight:.15f}' for term, weight in zip(quoted, terms.values(), strict=True))


def place_query(places: Iterable[int], boxes: Iterable[Box]) -> str:
    clauses = [f'{FACTS}:"{_PLACE % place}"' for place in places]
    for box in boxes:
        rows = f"<{_cell(box.south + 90):05}-{_cell(box.north + 90):05}>"
        spans = [(box.west, box.east)] if box.west <= box.east else [(box.west, 180), (-180, box.east)]
        clauses += [f"{FACTS}:/g{rows}<{_cell(west + 180):05}-{_cell(east + 180):05}>/" for west, east in spans]
    return " ".join(clauses)


def time_query(periods: Iterable[Period]) -> str:
    return " ".join(
        f"{FACTS}:{_PERIOD % (first, last)}" if first == last else f"{FACTS}:/t{f'<{first:07}-{last:07}>' * 2}/"
        for first, last in dict.fromkeys((period.first.toordinal(), period.last.toordinal()) for period in periods)
    )
