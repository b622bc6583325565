"""How entries and requests are spelled for Lucene.

Places, points and periods are tokens of one field. Their numbers have a fixed width, so that a box or a period
is a regular expression of two numeric intervals, which Lucene runs over its dictionary of terms.

    p2314302           the place with this id
    g0883220922        a point: hundredths of a degree north of the South Pole, then east of the 180th meridian
    t07319410731941    a period: the ordinals of its first and last days
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from girsys.engines.engine import Entry
from girsys.records.period import Period
from girsys.records.place import Box

TERMS = "contents"  # as Pyserini's index reader expects
FACTS = "facts"

_place_token = lru_cache(100_000)("p{}".format)


@lru_cache(100_000)
def _point_token(point: tuple[float, float]) -> str:
    return f"g{_cell(point[0] + 90)}{_cell(point[1] + 180)}"


@lru_cache(100_000)
def _period_token(period: tuple[int, int]) -> str:
    return f"t{period[0]:07}{period[1]:07}"


def _cell(degrees: float) -> str:
    # Points may come as 32-bit floats, which the rounding brings back to the side of the edge they were on.
    return f"{int(round(degrees * 100, 2)):05}"


def facts_of(entry: Entry) -> str:
    return " ".join(
        (*map(_place_token, entry.places), *map(_point_token, entry.points), *map(_period_token, entry.periods))
    )


def terms_query(terms: Mapping[str, float]) -> str:
    """In the classic query syntax, where a quoted term is never an operator and a weight has no exponent."""
    quoted = (term.replace("\\", "\\\\").replace('"', '\\"') for term in terms)
    return " ".join(f'"{term}"^{weight:.15f}' for term, weight in zip(quoted, terms.values(), strict=True))


def place_query(places: Iterable[int], boxes: Iterable[Box]) -> str:
    clauses = [f'{FACTS}:"{_place_token(place)}"' for place in places]
    for box in boxes:
        rows = f"<{_cell(box.south + 90)}-{_cell(box.north + 90)}>"
        spans = [(box.west, box.east)] if box.west <= box.east else [(box.west, 180), (-180, box.east)]
        clauses += [f"{FACTS}:/g{rows}<{_cell(west + 180)}-{_cell(east + 180)}>/" for west, east in spans]
    return " ".join(clauses)


def time_query(periods: Iterable[Period]) -> str:
    return " ".join(
        f"{FACTS}:{_period_token((first, last))}" if first == last else f"{FACTS}:/t{f'<{first:07}-{last:07}>' * 2}/"
        for first, last in dict.fromkeys((period.first.toordinal(), period.last.toordinal()) for period in periods)
    )
