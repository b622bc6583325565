"""Bands of latitude, which no gazetteer holds: "in the tropics", "north of 60°N"."""

import re

from girsys.query.phrases import phrases
from girsys.query.relations import read_lead
from girsys.query.wording import Found, Wording
from girsys.records.place import Box
from girsys.records.query import Where

_PARALLEL = re.compile(
    r"\b(?P<side>north|south) of (?:the equator|(?:latitude )?(?P<degrees>[0-8]?\d(?:\.\d{1,9})?)"
    r" ?(?:[°º]|degrees)? ?(?P<half>north|south|n|s))\b",
    re.IGNORECASE,
)


def find_zones(wording: Wording) -> list[Found[Where]]:
    zones, found, floor = phrases("zones.tsv"), [], 0
    for start in zones.openings(wording):
        label, end = zones.starting(wording, start)
        if label and start >= floor:
            floor = end
            if read_lead(wording, start, start).relation in ("in", "on"):
                found.append(_zone(wording, range(start, end), Box(*map(float, label.split(",")))))
    if "north" in wording.lower or "south" in wording.lower:
        for match in _PARALLEL.finditer(wording.text.string):
            lat = float(match["degrees"]) * (-1 if match["half"][0] in "sS" else 1) if match["degrees"] else 0.0
            box = Box(-180, lat, 180, 90) if match["side"].lower() == "north" else Box(-180, -90, 180, lat)
            found.append(_zone(wording, wording.span(*match.span()), box))
    return found


def _zone(wording: Wording, words: range, box: Box) -> Found[Where]:
    where = Where(wording.quote(words.start, words.stop), "box", box=box, terms=wording.terms_at(words))
    return Found(where, tuple(words))
