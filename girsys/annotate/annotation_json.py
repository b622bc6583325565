"""A document's annotations as `gir annotate --json` prints them."""

from bisect import bisect_right
from typing import Any

from girsys.annotate.dates.tagger import tag_timexes
from girsys.annotate.text import Text
from girsys.records.filter import DateMention, EntityMention, Filter, PlaceMention


def annotation_json(found: Filter, text: Text) -> dict[str, Any]:
    """The mentions that lie in the document's text; those in its title have no offsets there."""
    return {
        "id": found.id,
        "published": found.published.value if found.published else None,
        "scope": [place.label for place in found.scope],
        "places": [_place(mention) for mention in found.places if mention.end <= text.body],
        "dates": dates_json(found, text),
        "entities": [
            _span(mention) | {"name": mention.name, "kind": mention.kind}
            for mention in found.entities
            if mention.end <= text.body
        ],
    }


def dates_json(found: Filter, text: Text) -> list[dict[str, Any]]:
    """TIMEX3 has no intervals, so each end of one is listed by itself, with the whole under "range"."""
    starts = [mention.start for mention in found.dates]
    rows = []
    for mark in tag_timexes(text, found.published):
        if mark.end > text.body:
            break
        period, whole = mark.period, found.dates[bisect_right(starts, mark.start) - 1].period
        rows.append(
            _span(mark)
            | {
                "value": period.value if period else None,
                "precision": period.precision if period else None,
                "first": period.first.isoformat() if period else None,
                "last": period.last.isoformat() if period else None,
                "range": whole.value if whole and whole.precision == "range" else None,
                "dateline": mark.dateline,
            }
        )
    return rows


def _span(mention: PlaceMention | DateMention | EntityMention) -> dict[str, Any]:
    return {"start": mention.start, "end": mention.end, "text": mention.text}


def _place(mention: PlaceMention) -> dict[str, Any]:
    place = mention.place
    return _span(mention) | {
        "name": place.name,
        "geonames_id": place.geonames_id,
        "lat": place.lat,
        "lon": place.lon,
        "adjectival": mention.use == "adjectival",
        "use": mention.use,
        "kind": place.kind,
        "country": place.country,
    }
