"""Totals, paging, counts and export. The tests of a cluster run these too, with their own `archive`."""

import csv
import io
import json
from dataclasses import replace

import pytest

from girsys import Constraints, Index
from girsys.errors import UsageError
from girsys.records.query import Operators

CONFIG = "fast"
STORIES = {
    "lima": ("2001-06-24", "Reuters", "A flood hit Lima. President Alejandro Toledo saw the oil spill."),
    "cusco": ("2001-06-30", "AFP", "A flood closed roads in Cusco, and the spill of crude oil spread."),
    "prague": ("2001-08-14", "Reuters", "A flood hit Prague, the United Nations said."),
    "brno": ("2002", "", "The flood in Brno was worse than in June 2001."),
    "nowhere": (None, "", "A flood and a storm."),
    "storm": ("2001-08-02", "AFP", "A storm hit Lima. President Alejandro Toledo flew home."),
    "oil": ("2001-06-01", "AFP", "Prices of oil"),
    "spill": ("2001-06-02", "AFP", "Spill your secrets"),
}
FLOODS = {"lima", "cusco", "prague", "brno", "nowhere"}
CORPUS = [
    *({"id": id, "date": date, "source": source, "text": text} for id, (date, source, text) in STORIES.items()),
    *(
        {"id": f"w{n}", "date": f"2003-{n % 12 + 1:02}-{n // 12 + 1:02}", "text": "Wheat. " * (n % 7 + 1)}
        for n in range(230)
    ),
]


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    with Index.build(CORPUS, tmp_path_factory.mktemp("archive") / "index") as index:
        yield index


def search(index, question, k=300, constraints=None, **settings):
    return index.search(question, CONFIG, k, constraints, **settings)


def ids(results):
    return [hit.id for hit in results.hits]


def exported(results, what, format):
    return "".join(results.export(what, format))


@pytest.mark.parametrize(
    ("question", "stated", "expected"),
    [
        ("floods", {}, FLOODS),
        ("floods in Peru", {}, {"lima", "cusco"}),
        ("When and where was there a flood in June 2001?", {}, {"lima", "cusco", "brno"}),
        ("floods outside Peru", {}, {"prague", "brno", "nowhere"}),
        ("floods within 100 km of Lima", {}, {"lima"}),
        ("flood", {"bbox": "10,45,20,55"}, {"prague", "brno"}),
        ("flood", {"source": "reuters"}, {"lima", "prague"}),
        ("Peru", {}, {"lima", "cusco", "storm"}),
        ("flood zorblat", {}, set()),
    ],
)
def test_a_match_has_the_words_the_place_and_the_time(archive, question, stated, expected):
    results = search(archive, question, constraints=Constraints(**stated))
    assert (results.total, set(ids(results.browse()))) == (len(expected), expected)
    assert {hit.id for hit in results.hits if hit.matches} == expected


@pytest.mark.parametrize(
    ("words", "operators", "expected"),
    [
        ("oil spill", Operators(phrases=("oil spill",)), {"lima"}),
        ("oil spill", Operators(either=(("oil spill", "storm"),)), {"lima", "nowhere", "storm"}),
        ("flood", Operators(excluded=("oil",)), {"prague", "brno", "nowhere"}),
        ("flood", Operators(excluded=("crude oil", "the")), FLOODS - {"cusco"}),
        ("storm Prague", Operators(either=(("storm", "Prague"),)), {"prague", "nowhere", "storm"}),
    ],
)
def test_phrases_or_and_minus(archive, words, operators, expected):
    results = search(archive, replace(archive.analyze(words), operators=operators))
    assert (results.total, set(ids(results))) == (len(expected), expected)


def test_the_best_ranked_may_match_in_other_words(archive):
    results = search(archive, "When did floods hit roads in Prague?")
    assert ids(results.browse()) == ["prague"]
    assert "1 of the best-ranked" in results.matching
    assert search(archive, "When did floods close roads in Prague?").total == 0


@pytest.mark.parametrize("sort", ["relevance", "date", "oldest"])
def test_pages_and_export_give_the_total_whatever_the_depth(archive, sort):
    results = search(archive, "wheat", k=70, depth=100)
    hits = [hit for offset in range(0, 350, 70) for hit in results.browse(offset, sort).hits]
    assert results.total == len({hit.id for hit in hits}) == 230
    assert [hit.rank for hit in hits] == list(range(1, 231))
    lines = exported(results.browse(140, sort), "results", "jsonl").splitlines()
    assert [json.loads(line)["id"] for line in lines] == [hit.id for hit in hits]
    if sort == "relevance":
        assert tuple(hit.id for hit in hits[:100]) == results.ranking.ids
        assert [hit.score for hit in hits] == sorted((hit.score for hit in hits), reverse=True)
    else:
        assert [hit.date for hit in hits] == sorted((hit.date for hit in hits), reverse=sort == "date")


def test_the_undated_come_last_in_either_order(archive):
    results = search(archive, "flood")
    assert ids(results.browse(sort="oldest")) == ["lima", "cusco", "prague", "brno", "nowhere"]
    assert ids(results.browse(sort="newest")) == ["brno", "prague", "cusco", "lima", "nowhere"]


def test_counts(archive):
    counts = search(archive, "flood").counts()
    months = [tuple(month.values()) for month in counts.pop("months")]
    assert (months, counts.pop("undated")) == ([("2001-06", 2, 4), ("2001-07", 0, 0), ("2001-08", 1, 2)], 2)
    assert {kind: {row["name"]: row["documents"] for row in rows} for kind, rows in counts.items()} == {
        "countries": {"Peru": 2, "Czechia": 2},
        "places": {"Lima": 1, "Cusco": 1, "Prague": 1, "Brno": 1},
        "people": {"Alejandro Toledo": 1},
        "organisations": {"United Nations": 1},
        "sources": {"Reuters": 2, "AFP": 1},
    }
    assert search(archive, "flood").counts(1)["sources"] == [{"name": "Reuters", "documents": 2}]


def test_narrowing_by_a_count_leaves_that_many(archive):
    results = search(archive, "flood")
    names = {"months": ("published", "month"), "countries": ("mentions", "id"), "places": ("mentions", "id")}
    names |= {"people": ("person", "name"), "organisations": ("organisation", "name"), "sources": ("publisher", "name")}
    counts = results.counts()
    for kind, (name, key) in names.items():
        for row in counts[kind]:
            assert results.browse(narrow={name: row[key]}).total == row["documents"], row


@pytest.mark.parametrize(
    ("narrow", "expected"),
    [
        ({"mentions": "Peru", "publisher": "Reuters"}, {"lima"}),
        ({"mentions": ["Peru", "Prague"]}, set()),
        ({"within": "Europe"}, {"prague", "brno"}),
        ({"box": (-80, -13, -76, -11)}, {"lima"}),
        ({"published": "2001-07/2002"}, {"prague", "brno"}),
        ({"during": "2001-06"}, {"lima", "cusco", "brno"}),
    ],
)
def test_the_hits_and_the_answer_come_from_what_is_left(archive, narrow, expected):
    results = search(archive, "flood").browse(narrow=narrow)
    assert set(ids(results)) == set(results.ranking.ids) == expected
    assert {evidence.document for event in results.answer.events for evidence in event.evidence} <= expected


def test_every_format_has_a_record_for_each_match(archive):
    results = search(archive, "flood", k=1).browse(sort="oldest")
    rows = list(csv.DictReader(io.StringIO(exported(results, "results", "csv").removeprefix("\ufeff"))))
    assert [rows[0][name] for name in ("id", "source", "country")] == ["lima", "Reuters", "Peru"]
    features = json.loads(exported(results, "results", "geojson"))["features"]
    assert [feature["properties"]["id"] for feature in features] == [row["id"] for row in rows]
    assert features[0]["geometry"]["coordinates"] == pytest.approx([-77.0, -12.0], abs=0.1)
    assert (len(rows), features[-1]["geometry"]) == (5, None)
    assert json.loads(exported(search(archive, "zorblat"), "results", "geojson"))["features"] == []


def test_events_are_exported_with_their_evidence(archive):
    results = search(archive, "When did a flood hit Prague?")
    row = next(csv.DictReader(io.StringIO(exported(results, "events", "csv"))))
    assert (row["when"], row["country"], row["document"], row["source"]) == (
        "2001-08-14",
        "Czechia",
        "prague",
        "Reuters",
    )
    assert json.loads(exported(results, "events", "jsonl").splitlines()[0])["where"]["name"] == "Prague"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda results: results.browse(-1), "offset"),
        (lambda results: results.browse(sort="size"), "sort must be"),
        (lambda results: results.browse(narrow={"colour": "red"}), "cannot be narrowed by 'colour'"),
        (lambda results: results.browse(narrow={"published": "spring"}), "not a period"),
        (lambda results: results.browse(narrow={"mentions": "Zorbleton"}), "Zorbleton"),
        (lambda results: results.export("results", "xlsx"), "no export format"),
        (lambda results: results.counts(0), "not 0"),
    ],
)
def test_mistakes(archive, call, message):
    with pytest.raises(UsageError, match=message):
        call(search(archive, "flood"))
