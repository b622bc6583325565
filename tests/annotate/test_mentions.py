"""Small inputs of the kinds that taggers get wrong. The right values are model-labelled.

A row has `dates`, every value in order; `near`, a point within 200 km of one place; or `places`, how many there are,
adjectives aside. Its `id` names the kind.
"""

import json
import random
import re
from itertools import pairwise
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


def test_any_run_of_their_words_is_tagged_in_order(annotator):
    """The rules look to either side of a word, and so are tried where a text begins or ends too soon."""
    chance = random.Random(0)
    texts = []
    for _ in range(2_000):
        pieces = []
        for row in chance.sample(ROWS, 2):
            words = re.findall(r"\w+|\W", row["text"])
            start, end = sorted(chance.choices(range(len(words) + 1), k=2))
            pieces += words[start:end]
        texts.append(chance.choice([str, str, str.upper, str.lower])("".join(pieces)))
    documents = [Document("d", text, chance.choice([None, "2019", "2019-03-13"])) for text in texts]
    for text, found in annotator.annotate(documents):
        annotation_json(found, text)
        for mentions in (found.places, found.dates, found.entities):
            assert all(text.string[mention.start : mention.end] == mention.text != "" for mention in mentions)
            assert all(a.end <= b.start for a, b in pairwise(mentions)), text.string
