from datetime import date

import pytest

from girsys.errors import UsageError
from girsys.records.place import Box


def labels(statement):
    return [f"{where.relation} {where.place.name}, {where.place.country}" for where in statement.where]


@pytest.mark.parametrize("place", ["Athens, Georgia", "id:4180386"])
def test_a_place_corrects_its_namesake_and_keeps_the_rest(ask, place):
    query = ask("storms near Athens and in Rome", "Storms in Athens.", place=place)
    assert labels(query.description) == ["near Athens, United States", "in Rome, Italy"]
    assert labels(query.narrative) == ["in Athens, United States"]


def test_another_place_replaces_those_of_the_question(ask):
    statement = ask("French floods in Europe outside Bavaria", place="Germany").description
    assert labels(statement) == ["outside Bavaria, Germany", "in Germany, Germany"]
    assert statement.what == ("french", "flood")


def test_a_stated_place_claims_words_that_the_tagger_passed_over(ask):
    statement = ask("reading festival", place="Reading, England").description
    assert (statement.what, statement.where[0].terms) == (("festiv",), ("read",))


@pytest.mark.parametrize(
    ("near", "lat", "km"),
    [
        ("Lima", -12, 50),
        ("Lima, Peru, 30 km", -12, 30),
        ("Lima:10mi", -12, 16.093),
        ("id:3936456", -12, 50),
        ("id:3936456,5", -12, 5),
        ("48.85,2.35", 49, 50),
        ("-33.9,18.4,20", -34, 20),
    ],
)
def test_near(ask, near, lat, km):
    (where,) = ask("floods", near=near).description.where
    assert (where.relation, round(where.place.lat), where.radius_km) == ("near", lat, km)


def test_a_box_may_cross_the_date_line(ask):
    assert [where.box for where in ask("floods in Peru", bbox="170,-20,-170,0").description.where] == [
        Box(170, -20, -170, 0)
    ]


def test_stated_dates_replace_those_of_the_question(ask):
    statement = ask("floods in 1999", start="March 2002", end=date(2003, 1, 5)).description
    assert ([when.period.value for when in statement.when], statement.what) == (["2002-03/2003-01-05"], ("flood",))
    assert ask("floods", end="2002").description.when[0].period.value == "../2002"


def test_drop_gives_the_words_back(ask, caplog):
    statement = ask("prices near Turkey in 1984", drop=("near Turkey", "1984", "Peru")).description
    assert (statement.where, statement.when, statement.what) == ((), (), ("price", "near", "turkey", "1984"))
    assert "'Peru'" in caplog.text


@pytest.mark.parametrize(
    ("stated", "message"),
    [
        ({"place": "Xyzzyville"}, "not in the gazetteer"),
        ({"place": "id:7"}, "no such id"),
        ({"place": "id:x"}, "no such id"),
        ({"place": " "}, "needs a name"),
        ({"near": "95,10"}, "off the globe"),
        ({"near": "Lima, 0 km"}, "no usable distance"),
        ({"near": "Lima, 3 leagues"}, "no usable distance"),
        ({"start": "2005", "end": "2004"}, "--from 2005 is after --to 2004"),
        ({"start": "2004-13"}, "--from '2004-13' is not a clear date"),
        ({"bbox": "1,2,3"}, "not a box"),
        ({"bbox": "0,50,10,40"}, "not a box"),
        ({"bbox": "nan,0,1,1"}, "not a box"),
        ({"geocoder": "atlas"}, "is unknown"),
    ],
)
def test_mistakes_are_named(ask, stated, message):
    with pytest.raises(UsageError, match=message):
        ask("floods", **stated)
