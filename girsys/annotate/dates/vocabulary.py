"""The words of dates, read from `data/`."""

from pathlib import Path

from girsys.annotate.tables import table

DATA = Path(__file__).parent / "data"
_VALUES, _CUES = table("values.tsv", DATA), table("cues.tsv", DATA)


def _values(kind: str) -> dict[str, int]:
    return {word: int(value) for name, value, words in _VALUES if name == kind for word in words.split()}


def cues(*kinds: str) -> frozenset[str]:
    return frozenset(word for name, words in _CUES if name in kinds for word in words.split())


def _ordinal(number: int) -> str:
    return f"{number}{'th' if 10 < number < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


MONTHS = _values("month")
WEEKDAYS = _values("weekday")
SEASONS = _values("season")
NEAR_DAYS = _values("day")
STEPS = _values("step")
SEQUELS = _values("sequel")
THIRDS = _values("third")
NUMBERS = _values("number")
SHORT_DECADES = _values("decade")
DIGIT_ORDINALS = {_ordinal(number): number for number in range(1, 32)}
ORDINALS = _values("ordinal") | DIGIT_ORDINALS
DIGIT_DAYS = {f"{day:0{width}}": day for day in range(1, 32) for width in (1, 2)} | DIGIT_ORDINALS
YEARS = {str(year): year for year in range(1000, 2101)}
DECADES = {f"{year}s": year // 10 for year in range(1500, 2100, 10)}

PREPOSITIONS = cues("preposition")
STRONG_PREPOSITIONS = cues("strong_preposition")
DETERMINERS = cues("determiner")
DAY_PARTS = cues("day_part")
MEASURES = cues("measure")
COUNTED = cues("measure", "counted")
DASHES = frozenset({"-", "–", "—", "‐", "‑", "−", " - ", " – ", "--"})
APOSTROPHES = ("'", "’")
