"""What documents are counted by: the places, countries, people and organisations in them, and their source."""

from typing import Literal, get_args

from girsys.annotate.tags import Tags
from girsys.records.place import Place

LabelKind = Literal["country", "place", "person", "organisation", "source"]
LABEL_KINDS: tuple[LabelKind, ...] = get_args(LabelKind)
# A label is its kind's letter, then a place's id or a name.
LETTERS: dict[str, str] = {"country": "c", "place": "l", "person": "p", "organisation": "o", "source": "s"}


def labels_of(source: str, tags: Tags) -> str:
    """A document's distinct labels, joined by tabs. A country counts where a place inside it is named."""
    labels: dict[str, None] = {}
    for tag in tags.places:
        if (label := f"l{tag.id}") not in labels:
            labels[label] = None
            if country := _country_of(tag.place):
                labels[f"c{country}"] = None
    for place in tags.scope:
        if country := _country_of(place):
            labels[f"c{country}"] = None
    for entity in tags.entities:
        if entity.kind == "person":
            labels["p" + _one_line(entity.name)] = None
        elif entity.kind == "organisation":
            labels["o" + _one_line(entity.name)] = None
    if source:
        labels["s" + _one_line(source)] = None
    return "\t".join(labels)


def _country_of(place: Place) -> int:
    """0 for a place in no country, or in several as the Rhine is."""
    if place.kind == "country":
        return place.id
    found = 0
    for area in place.within:
        if area.kind == "country":
            if found:
                return 0
            found = area.id
    return found


def _one_line(name: str) -> str:
    return name if name.isprintable() else " ".join(name.split())
