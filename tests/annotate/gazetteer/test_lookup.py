import pickle
import re

import pytest

from girsys.annotate.distance import distance_km, distances_km
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.gazetteer.names import DATA
from girsys.annotate.tables import table
from girsys.errors import SetupError


@pytest.fixture(scope="module")
def gazetteer():
    return Gazetteer.open()


@pytest.mark.parametrize(
    ("name", "id"),
    [
        ("Athens", 264371),
        ("Athens, Georgia", 4180386),
        ("athens ga", 4180386),
        ("London, Ont.", 6058560),
        ("SAO PAULO", 3448439),
        ("Bombay", 1275339),
        ("Zaire", 203312),
        ("the Netherlands", 2750405),
        ("U.K.", 2635167),
        ("Texans", 4736286),
        ("Singapore", 1880251),
        ("Washington", 4140963),
        ("Rapides Parish", 4338356),
    ],
)
def test_the_likeliest_place_comes_first(gazetteer, name, id):
    assert gazetteer.lookup(name)[0].id == id


@pytest.mark.parametrize("name", ["", ",", "Xyzzyville", "Athens, Japan", "' OR 1=1 --", "%", "a " * 5000])
def test_unknown_names(gazetteer, name):
    assert gazetteer.lookup(name) == []


@pytest.mark.parametrize("id", [0, 1, 2**70])
def test_unknown_ids(gazetteer, id):
    with pytest.raises(KeyError):
        gazetteer.place(id)


def test_a_chain_runs_from_small_to_large(gazetteer):
    assert [area.name for area in gazetteer.lookup("Goma")[0].within] == [
        "Goma", "North Kivu", "Democratic Republic of the Congo", "Central Africa", "Sub-Saharan Africa", "Africa",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("inner", "outer", "holds"),
    [
        ("Bonn", "West Germany", True),
        ("Leipzig", "West Germany", False),
        ("West Germany", "Germany", True),
        ("Saigon", "South Vietnam", True),
        ("Tashkent", "Soviet Union", True),
        ("Soviet Union", "Europe", True),
        ("Tashkent", "Europe", False),
        ("Sarajevo", "Balkans", True),
        ("Banda Aceh", "Sumatra", True),
        ("Boston", "New England", True),
        ("Mount Everest", "Nepal", True),
        ("Danube", "Austria", False),
        ("Danube", "Europe", True),
    ],
)
def test_what_holds_what(gazetteer, inner, outer, holds):
    assert (gazetteer.lookup(outer)[0] in gazetteer.lookup(inner)[0].within) == holds


@pytest.mark.parametrize(
    ("name", "some", "none"),
    [("Portugal", "Spain", "France"), ("Texas", "Oklahoma", "Kansas"), ("Black Sea", "Romania", "Greece")],
)
def test_neighbours(gazetteer, name, some, none):
    names = [place.name for place in gazetteer.neighbours(gazetteer.lookup(name)[0])]
    assert some in names
    assert none not in names


def test_capitals_and_codes(gazetteer):
    assert gazetteer.capital(gazetteer.coded("AU")).name == "Canberra"
    assert gazetteer.capital(gazetteer.coded("US-TX")) is None


@pytest.mark.parametrize("file", ["regions.tsv", "islands.tsv", "features.tsv"])
def test_every_place_in_our_tables_is_there_with_an_id_of_its_own(gazetteer, file):
    for name, *cells in table(file, DATA):
        (place,) = [place for place in gazetteer.lookup(name) if place.name == name and place.id < 0]
        assert place.radius_km > 0
        assert place not in place.within
        codes = re.findall(r"\b[A-Z]{2}(?:[-.][A-Z\d]+)*\b", cells[2 if file == "features.tsv" else 0])
        assert [code for code in codes if gazetteer.coded(code) is None] == []


@pytest.mark.parametrize("file", ["countries.tsv", "provinces.tsv", "towns.tsv"])
def test_every_name_in_our_tables_found_its_place(gazetteer, file):
    for reference, names, *_ in table(file, DATA):
        country = gazetteer.coded(reference[:2])
        for name in filter(None, names.split(",")):
            places = gazetteer.lookup(name.lstrip("~"))
            assert any(country is None or country in (place, *place.within) for place in places), (reference, name)


def test_distances(gazetteer):
    paris, london = gazetteer.lookup("Paris")[0], gazetteer.lookup("London")[0]
    assert distance_km(paris, london) == pytest.approx(344, abs=1)
    # A degree of a great circle is 111.195 km, also across the 180th meridian.
    assert distances_km(0, 179.5, [0, 0, 90], [179.5, -179.5, 0]) == pytest.approx([0, 111.195, 10007.56], abs=0.01)


def test_it_pickles(gazetteer):
    assert pickle.loads(pickle.dumps(gazetteer)).fingerprint == gazetteer.fingerprint


def test_a_missing_or_cut_file_is_named(gazetteer, tmp_path):
    with pytest.raises(SetupError, match="does not exist"):
        Gazetteer.open(tmp_path / "cut")
    with gazetteer.path.open("rb") as whole:
        (tmp_path / "cut").write_bytes(whole.read(100_000))
    with pytest.raises(SetupError, match="damaged"):
        Gazetteer.open(tmp_path / "cut")
