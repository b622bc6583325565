import json
import zipfile

import pytest

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.places.tagger import PlaceTagger
from girsys.annotate.text import Text

DUMP_ROW = "99000001|Zandhoek|Zandhoek|Sand Corner|52.1|5.1|P|PPL|NL||09||||40||2|Europe/Amsterdam|2024-01-01\n"
DUMP_ROW = DUMP_ROW.replace("|", "\t")


def build(gir, tmp_path, content, name="places.csv"):
    (tmp_path / name).write_text(content, encoding="utf-8")
    return gir("gazetteer", "--add", tmp_path / name, "-o", tmp_path / "own")


def test_looking_up(gir):
    assert gir("gazetteer", "Athens,", "Georgia").out.startswith("Athens, Georgia, United States  (id:4180386)\n")
    assert json.loads(gir("gazetteer", "id:4180386", "--json").out)["within"][0]["name"] == "Clarke County"
    assert len(gir("gazetteer", "Springfield", "--json", "-k", 3).out.splitlines()) == 3


@pytest.mark.parametrize("name", ["Xyzzyville", "id:1", "id:x"])
def test_an_unknown_place_exits_1(gir, name):
    outcome = gir("gazetteer", name)
    assert (outcome.status, outcome.out) == (1, "")
    assert "no place" in outcome.err


@pytest.mark.parametrize("words", [[], ["--add", "a.csv"], ["-o", "a"], ["Lima", "-k", "0"]])
def test_usage(gir, words):
    assert gir("gazetteer", *words).status == 2


def test_a_dump_is_read_from_its_archive(gir, tmp_path):
    with zipfile.ZipFile(tmp_path / "NL.zip", "w") as archive:
        archive.writestr("readme.txt", "The format is as follows.")
        archive.writestr("NL.txt", DUMP_ROW)
    assert gir("gazetteer", "--add", tmp_path / "NL.zip", "-o", tmp_path / "own").status == 0
    own, standard = Gazetteer.open(tmp_path / "own"), Gazetteer.open()
    assert [place.label for place in own.lookup("Sand Corner")] == ["Zandhoek, Utrecht, Netherlands"]
    assert own.lookup("Lima") == standard.lookup("Lima")
    assert own.fingerprint != standard.fingerprint


def test_a_table_s_places_are_nested_and_tagged(gir, tmp_path):
    table = (
        "Name;Latitude;Longitude;Kind;Within;Population;Other names\n"
        "Kesselmoor;30,5;-97,5;feature;Texas;;\n"
        "Vornby;30,51;-97,52;;Kesselmoor;1.200;Old Vornby|Vornbury\n"
        "Quillon Yard;48,86;2,35;site;;;\n"
        "Farrock;-40;-120;site;;;\n"
    )
    assert build(gir, tmp_path, table).status == 0
    own = Gazetteer.open(tmp_path / "own")
    (mention,) = PlaceTagger(own).tag(Text("Floods reached Vornbury."))
    assert (mention.place.name, mention.place.lat, mention.place.population) == ("Vornby", 30.51, 1200)
    assert [area.name for area in mention.place.within][:2] == ["Kesselmoor", "Texas"]
    assert own.lookup("Quillon Yard")[0].country == "France"
    assert own.lookup("Farrock")[0].within == ()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,lat\nA,1\n", "no column called lon"),
        ("name,lat,lon\nAa,1,2\nBb,north,2\n", "line 3: lat is 'north'"),
        ("name,lat,lon\nAa,95,2\n", "line 2: Aa cannot be at latitude 95"),
        ("name,lat,lon\nAa,nan,2\n", "line 2: Aa cannot be at latitude nan"),
        ("name,lat,lon\n,1,2\n", "line 2: the name is ''"),
        ("name,lat,lon,kind\nAa,1,2,planet\n", "line 2: the kind 'planet'"),
        ("name,lat,lon,within\nAa,1,2,Xyzzyland\n", "line 2: 'Xyzzyland' is not a known place"),
        ("name,lat,lon,population\nAa,1,2,-5\n", "line 2: population is '-5'"),
        ("name,lat,lon\n", "no place in this file"),
        ("", "no place in this file"),
        (DUMP_ROW + DUMP_ROW[:30], "line 2: a row of a GeoNames dump has 19 columns"),
        (DUMP_ROW.replace("52.1", "x"), "line 1: the row is not as GeoNames writes it"),
        (DUMP_ROW.replace("NL", "nl."), "'nl.' is not a country code"),
    ],
)
def test_a_bad_file_gets_one_message_and_nothing_is_written(gir, tmp_path, content, message):
    outcome = build(gir, tmp_path, content)
    assert outcome.status == 2
    assert message in outcome.err
    assert [file.name for file in tmp_path.iterdir()] == ["places.csv"]


def test_another_file_is_never_overwritten(gir, tmp_path):
    outcome = build(gir, tmp_path, "name,lat,lon\nAa,1,2\n", name="own")
    assert "is not a gazetteer" in outcome.err
    assert (tmp_path / "own").read_text() == "name,lat,lon\nAa,1,2\n"
