"""The words before a place that say how the event stands to it: "in", "50 km north of", "except in"."""

from dataclasses import dataclass
from typing import cast

from girsys.query.distances import distance_before
from girsys.query.phrases import phrases
from girsys.query.wording import Wording
from girsys.records.query import Direction

# "20 km from Lima" puts the event at about that distance, not inside it.
_SLACK = 1.5
_MOST_MODIFIERS = 6


@dataclass(slots=True)
class Lead:
    """`relation` is a label of relations.tsv, "part", "beyond", or "" where the place is only named.

    The frame runs from `start` to the place, less the `kept` words, which belong to the subject. The `side` words
    give a direction and are searched for with the place.
    """

    start: int
    relation: str = ""
    direction: Direction | None = None
    radius_km: float | None = None
    side: tuple[int, ...] = ()
    kept: tuple[int, ...] = ()


def read_lead(wording: Wording, first: int, floor: int) -> Lead:
    """Read leftwards from the place that starts at word `first`. The previous place ends at `floor`."""
    relations = phrases("relations.tsv")
    lead = Lead(first)
    _skip_modifiers(wording, lead)
    _read_direction(wording, lead, floor)
    _read_distance(wording, lead)
    _skip_modifiers(wording, lead)
    label, start = relations.ending(wording, lead.start)
    if label == "verb":
        lead.relation = lead.relation or "in"
    elif label:
        lead.start = start
        if lead.relation in ("", "part") and not (lead.relation and label in ("in", "on")):
            lead.relation = label
        negation, start = relations.ending(wording, start)
        if "outside" in (label, negation):
            lead.relation, lead.start = "outside", start if negation == "outside" else lead.start
    return lead


def _skip_modifiers(wording: Wording, lead: Lead) -> None:
    """Step over "the former", "the city of", "rural" and "war-torn"."""
    modifiers = phrases("modifiers.tsv")
    for _ in range(_MOST_MODIFIERS):
        label, start = modifiers.ending(wording, lead.start)
        if not label or phrases("directions.tsv").ending(wording, start)[0].endswith("ern"):
            return
        if label == "compound":
            if wording.text.gaps[start] == "-":
                start -= 1
        elif label == "venue" and phrases("relations.tsv").ending(wording, lead.start)[0]:
            return
        if label == "sides" and lead.relation == "part":
            lead.relation, lead.direction = "", None
        if label not in ("frame", "sides"):
            lead.kept += tuple(range(start, lead.start))
        lead.start = start


def _read_direction(wording: Wording, lead: Lead, floor: int) -> None:
    label, end = phrases("modifiers.tsv").ending(wording, lead.start)
    of = wording.before(lead.start) == "of"
    if not label:
        end = lead.start - of
    direction, start = phrases("directions.tsv").ending(wording, end)
    if not direction or start < floor:
        return
    if label not in ("", "frame"):
        lead.kept += tuple(range(end, lead.start))
    inside = wording.before(start) == "the" and wording.before(start - 1) != "to"
    beyond = of and not label and not direction.endswith("ern") and not inside
    lead.relation, lead.start = "beyond" if beyond else "part", start
    lead.direction = cast(Direction, direction.removesuffix("ern"))
    if not beyond:
        lead.side = tuple(range(start, end))
    elif wording.before(start) == "the":
        lead.start -= 2


def _read_distance(wording: Wording, lead: Lead) -> None:
    limits = phrases("distance_frames.tsv")
    label, end = limits.ending(wording, lead.start)
    if label != "link":
        if lead.relation != "beyond":
            return
        end = lead.start
    km, start = distance_before(wording, end)
    if km is None:
        return
    radius = "radius" in wording.lower[end : lead.start]
    label, opening = limits.ending(wording, start)
    lead.start = start if label == "link" else opening
    lead.radius_km = km if radius or label == "within" else round(km * _SLACK, 3)
    if label == "farther":
        lead.relation, lead.radius_km = "beyond" if lead.relation == "beyond" else "outside", None
    elif lead.relation != "beyond":
        lead.relation = "near"
