"""Small inputs of the kinds that taggers get wrong. The right values are model-labelled.

A row has `dates`, every value in order; `near`, a point within 200 km of one place; or `places`, how many there are,
adjectives aside. Its `id` names the kind.
"""

import json
from pathlib import Path

import pytest
from geopy.distance import geodesic

from girsys.annotate.annotation_json import annotation_json
from girsys.annotate.annotator import Annotator
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.records.document import Document

FILES = [Path(__file__).with_name(name) for name in ("mentions.jsonl", "more_mentions.jsonl")]
ROWS = [json.loads(line) for file in FILES for line in file.read_bytes().splitlines()]


@pytest.fixture(scope="module")
def annotator():
    return Annotator(Gazetteer.open())


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["id"])
def test_mentions(annotator, row):
    ((text, tagged),) = annotator.annotate([Document("d", row["text"], row.get("date"))])
    found = annotation_json(tagged, text)
    places = [place for place in found["places"] if not place["adjectival"]]
    if "dates" in row:
        assert [date["value"] for date in found["dates"]] == row["dates"], row["text"]
    if "places" in row:
        assert len(places) == row["places"], (row["text"], [place["text"] for place in places])
    if "near" in row:
        distances = [geodesic(row["near"], (place["lat"], place["lon"])).km for place in places]
        assert min(distances, default=200) < 200, row["text"]
