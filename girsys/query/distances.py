"""Distances as people write them: 100km, 1,000 miles, two hundred kilometres."""

import re
from functools import cache

from girsys.annotate.tables import table
from girsys.query.phrases import DATA
from girsys.query.wording import Wording

# Half the equator: every point on Earth is nearer than this.
FARTHEST_KM = 20_040.0
_QUANTITY = re.compile(r"(\d{1,3}(?:,\d{3}){1,2}|\d{1,9}(?:[.,]\d{1,9})?)([a-z]*)")


@cache
def _values(kind: str) -> dict[str, float]:
    rows = table("distances.tsv", DATA)
    return {word: float(value) for row_kind, value, words in rows if row_kind == kind for word in words.split()}


def unit_km(word: str) -> float | None:
    return _values("unit").get(word.lower())


def distance_before(wording: Wording, end: int) -> tuple[float | None, int]:
    """The kilometres stated just before this word, and where they start; (None, end) if none are."""
    last = wording.before(end)
    if (glued := _QUANTITY.fullmatch(last)) and (unit := unit_km(glued[2])):
        amount, start = _figure(glued[1]), end - 1
    elif unit := unit_km(last):
        if last.startswith("mile") and wording.before(end - 1) == "nautical":
            unit, end = _values("unit")["nmi"], end - 1
        amount, start = _amount_before(wording, end - 1)
    else:
        return None, end
    return (min(round(amount * unit, 3), FARTHEST_KM), start) if amount else (None, end)


def _amount_before(wording: Wording, end: int) -> tuple[float, int]:
    if (figure := _QUANTITY.fullmatch(wording.before(end))) and not figure[2]:
        return _figure(figure[1]), end - 1
    numbers, start, amount = _values("number"), end, 0.0
    while end - start < 5 and wording.before(start) in numbers:
        start -= 1
    for value in map(numbers.__getitem__, wording.lower[start:end]):
        amount = (amount or 1) * value if value >= 100 else amount + value
    return amount, start


def _figure(digits: str) -> float:
    return float(re.sub(r",(?=\d{3}\b)", "", digits).replace(",", "."))
