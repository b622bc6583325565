"""What the words around a mention say of its part in the event, as a weight from 0 to 1."""

import re
from pathlib import Path

from girsys.annotate.tables import word_list
from girsys.records.filter import DateMention, PlaceMention

BY_USE = {"literal": 0.5, "adjectival": 0.12, "government": 0.08}
LANDMARK = 0.4
DATELINE = 0.18
POINTED_AT = 0.5
REPORTING = 0.3
AFTERMATH = 0.2

_DATA = Path(__file__).parent
_WINDOW = 60
_FILLER = r"\s+(?:(?:the|central|downtown|\w{4,9}ern)\s+){0,2}$"
# "300 km east of Lima" only helps the reader to find the place.
_LANDMARK = re.compile(rf"\b(?:km|miles|kilomet\w\w?s)\)?\s+(?:\S+\s+){{0,3}}?(?:of|from){_FILLER}", re.IGNORECASE)
_LOCATIVE = re.compile(
    r"\b(?:in|into|at|near|off|on|outside|through|across|struck|hit"
    rf"|(?:city|town|village|province|state|region|island|coast|capital|north|south|east|west)\s+of){_FILLER}",
    re.IGNORECASE,
)
_AFTERMATH = re.compile(r"[^.;]{0,50}?\b(?:after|following|since)\b", re.IGNORECASE)
# Words by which a story points at the place that it was filed from.
_HERE = re.compile(r"\b(?:here|this\s+(?:city|town|capital)|the\s+(?:city|capital)(?!\s+of))\b", re.IGNORECASE)


def place_cue(content: str, mention: PlaceMention) -> float:
    before = _before(content, mention.start)
    if mention.use == "literal" and _LANDMARK.search(before):
        return LANDMARK
    return 1.0 if mention.use == "literal" and _LOCATIVE.search(before) else BY_USE[mention.use]


def dateline_cue(sentence: str) -> float:
    """`sentence` is the one that tells of the subject."""
    return POINTED_AT if _HERE.search(sentence) else DATELINE


def date_cue(content: str, mention: DateMention, subject_follows: bool) -> float:
    """Monday dates the saying in "police said on Monday", and the search in "searched on Monday after the crash"."""
    if subject_follows and _AFTERMATH.match(content, max(mention.end, 0)):
        return AFTERMATH
    words = _before(content, mention.start).lower().split()
    if words[-1:] == ["on"]:
        words.pop()
    return REPORTING if words and words[-1] in word_list("reporting_verbs.txt", _DATA) else 1.0


def _before(content: str, start: int) -> str:
    return content[max(start - _WINDOW, 0) : max(start, 0)]
