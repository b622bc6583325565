import pytest

from girsys.settings import load_settings

VOLCANO = "When and where did a volcano erupt in Africa during 2002?"


def ids(results):
    return [hit["id"] for hit in results["hits"]]


def marked(text, marks):
    return [text[mark["start"] : mark["end"]] for mark in marks]


@pytest.mark.parametrize(
    "config, weights", [("default", {}), ("paper-a", {"alpha": 0.3}), ("paper-b", {"lambda": 0.1, "beta": 1})]
)
def test_results_are_those_of_the_python_api(site, demo, config, weights):
    expected = demo.search(VOLCANO, config, k=5, **weights)
    results = site.get("search", q=VOLCANO, config=config, k=5, explain="true", **weights)
    assert results["hits"] == expected.to_json(explain=True)["hits"]
    assert results["answer"]["when"] == expected.to_json()["answer"]["when"]
    assert results["total"] == len(expected.ranking)
    assert weights.items() <= results["settings"]["weights"].items()


def test_the_servers_settings_hold_until_a_request_names_a_config(serving, odd_index):
    with serving(odd_index, load_settings("paper-b", alpha=0.25)) as client:
        assert client.get("index")["config"] is None
        assert client.get("search", q="storm")["settings"]["weights"]["alpha"] == 0.25
        assert client.get("search", q="storm", config="paper-b")["settings"]["weights"]["alpha"] == 0.8


def test_a_place_can_be_corrected_and_a_period_dropped(odd_site):
    places = odd_site.get("places", name="Athens")["places"]
    georgia = next(place for place in places if place["label"] == "Athens, Georgia, United States")
    assert ids(odd_site.get("search", q="storm in Athens"))[0] == "greece"
    results = odd_site.get("search", q="storm in Athens in 2001", place=f"id:{georgia['id']}", drop="2001")
    assert ids(results)[0] == "georgia"
    assert [where["summary"] for where in results["understood"]["where"]] == ["in Athens, Georgia, United States"]
    assert (results["understood"]["when"], results["understood"]["what"]) == ([], "storm 2001")


def test_narrowing_keeps_only_the_results_in_a_place_or_a_period(odd_site):
    europe = odd_site.get("places", name="Europe")["places"][0]["id"]
    assert {"greece", "georgia"} <= set(ids(odd_site.get("search", q="storm")))
    assert ids(odd_site.get("search", q="storm", within=europe)) == ["greece"]
    assert ids(odd_site.get("search", q="storm", during="2003-06/2003-12")) == ["georgia"]
    assert ids(odd_site.get("search", q="storm", during="2003-07-01")) == ["georgia"]
    nothing = odd_site.get("search", q="storm", within=europe, during="2003")
    assert (nothing["total"], nothing["answer"]["events"], nothing["overview"]["places"]) == (0, [], [])


def test_the_overview_has_the_places_and_both_kinds_of_date(odd_site):
    overview = odd_site.get("search", q="storm", during="2001")["overview"]
    assert "Athens" in [place["name"] for place in overview["places"]]
    assert sum(place["weight"] for place in overview["places"]) == pytest.approx(1)
    assert [(date["first"], date["kind"]) for date in overview["dates"]] == [
        ("2001-03-09", "named"),
        ("2001-03-10", "published"),
    ]


def test_the_overview_favours_the_place_that_was_asked_for(odd_site):
    for country, town in (("Fiji", "Suva"), ("Samoa", "Apia")):
        places = odd_site.get("search", q=f"cyclone in {country}")["overview"]["places"]
        assert next(place["name"] for place in places if place["kind"] == "town") == town


def test_offsets_count_code_points(odd_site):
    results = odd_site.get("search", q="volcano erupted")
    hit, evidence = results["hits"][0], results["answer"]["events"][0]["evidence"][0]
    assert marked(hit["snippet"], hit["marks"]) == ["Quito", "May 3, 2002"]
    assert marked(evidence["sentence"], evidence["marks"]) == ["Quito", "May 3, 2002"]
    document = odd_site.get("document", id=hit["id"])
    assert marked(f"{document['text']}\n\n{document['title']}", document["filter"]["places"]) == ["Quito", "Quito"]


def test_examples_suit_the_index(site, odd_site):
    assert VOLCANO in site.get("index")["examples"]
    examples = odd_site.get("index")["examples"]
    assert "Eruption in Ecuador in 2002" in examples
    assert all(odd_site.get("search", q=example)["hits"] for example in examples)


def test_the_outlines_have_no_hole_where_the_package_has_one(site):
    countries = {country["name"]: country for country in site.get("outlines")["countries"]}
    assert {"Hungary", "Myanmar", "Serbia", "Mauritius", "Brazil"} <= countries.keys()
    assert (countries["France"]["lon"], countries["France"]["lat"]) == pytest.approx((2.5, 46.5), abs=1)
    assert list(countries).index("Lesotho") > list(countries).index("South Africa")


@pytest.mark.parametrize(
    "parameters, message",
    [
        ({"q": " "}, "the question is empty"),
        ({"q": "🌋" * 5001}, "the question has 5,001 characters: shorten it to 5,000 or fewer"),
        ({"k": 201}, "k must be a whole number from 0 to 200, not '201'"),
        ({"k": -1}, "k must be"),
        ({"k": "1.5"}, "k must be"),
        ({"k": [1, 2]}, "k is given twice"),
        ({"depth": 10_001}, "depth must be a whole number from 1 to 10,000"),
        ({"lambda": "nan"}, "lambda must be a number from 0 to 1"),
        ({"strict": "maybe"}, "strict must be true or false"),
        ({"config": "configs/bm25.toml"}, "config must be one of default, bm25"),
        ({"qa_index": "indexes/other"}, "there is no parameter 'qa_index'"),
        ({"index": "indexes/other"}, "there is no parameter 'index'"),
        ({"geocoder": "nominatim"}, "there is no parameter 'geocoder'"),
        ({"place": ["Lima"] * 21}, "place is given too often"),
        ({"place": "Xqzzy"}, "place 'Xqzzy' is not in the gazetteer"),
        ({"from": "2005", "to": "2001"}, "from 2005 is after to 2001"),
        ({"bbox": "1,2,3"}, "bbox '1,2,3' is not a box"),
        ({"within": 7}, "within is 7, which is no place's id"),
        ({"during": "2005/2001"}, "during must be"),
        ({"q": b"caf\xe9"}, "the parameters are not UTF-8"),
    ],
)
def test_a_bad_parameter_is_refused_by_name(site, parameters, message):
    error = site.get("search", status=400, **{"q": "flood", **parameters})["error"]
    assert error.startswith(message)
    assert "--" not in error


def test_the_limits_themselves_are_allowed(site):
    assert site.get("search", q="flood " + "x" * 4994, k=200, depth=10_000)["hits"]


def test_a_missing_document_is_named(site):
    assert site.get("document", status=404, id="nope") == {"error": "the index has no document 'nope'"}
    assert site.get("document", status=400) == {"error": "the parameter id is missing"}
