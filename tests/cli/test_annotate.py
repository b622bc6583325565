import json

import pytest

from girsys.formats.filters.filter_xml import read_filters

STORY = "LIMA, 9 JAN 90 (WIRE) -- French envoy Maria Varnek left Bogotá yesterday. She served between 1982 and 1985."


@pytest.fixture
def corpus(tmp_path):
    path = tmp_path / "news.jsonl"
    rows = [{"id": "a", "text": STORY, "title": "Varnek quits Chile in 1990"}, {"id": "b", "text": "It fell today."}]
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    return path


def test_json_holds_the_mentions_in_the_text(gir, corpus):
    story, undated = map(json.loads, gir("annotate", corpus, "--json").out.splitlines())
    assert (story["id"], story["published"]) == ("a", "1990-01-09")
    assert [(p["name"], p["adjectival"]) for p in story["places"]] == [
        ("Lima", False),
        ("France", True),
        ("Bogotá", False),
    ]
    assert [(d["value"], d["range"]) for d in story["dates"]] == [
        ("1990-01-09", None),
        ("1990-01-08", None),
        ("1982", "1982/1985"),
        ("1985", "1982/1985"),
    ]
    assert [e["text"] for e in story["entities"] if e["kind"] == "person"] == ["Maria Varnek"]
    for mention in story["places"] + story["dates"] + story["entities"]:
        assert STORY[mention["start"] : mention["end"]] == mention["text"]
    assert [(d["text"], d["value"]) for d in undated["dates"]] == [("today", None)]


def test_xml_holds_intervals_and_the_title_too(gir, corpus, tmp_path):
    path = tmp_path / "filters.xml"
    path.write_text(gir("annotate", corpus).out, encoding="utf-8")
    story, _ = read_filters(path)
    assert [d.period.value for d in story.dates] == ["1990-01-09", "1990-01-08", "1982/1985", "1990"]
    assert story.places[-1].place.name == "Chile"


def test_a_missing_file_is_one_message_and_no_output(gir, tmp_path):
    outcome = gir("annotate", tmp_path / "absent.jsonl")
    assert (outcome.status, outcome.out) == (2, "")
    assert "absent.jsonl" in outcome.err


def test_a_missing_gazetteer_is_one_message(gir, corpus, tmp_path):
    outcome = gir("annotate", corpus, "--gazetteer", tmp_path / "absent")
    assert (outcome.status, outcome.out) == (2, "")
    assert "absent" in outcome.err
