import gzip
import io
from dataclasses import astuple
from datetime import date
from importlib.resources import files

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from girsys.errors import InputError
from girsys.formats.filters.filter_xml import read_filters, write_filters
from girsys.formats.records_json import filter_json
from girsys.records.filter import DateMention, EntityMention, Filter, PlaceMention
from girsys.records.period import Period
from girsys.records.place import Place

SCHEMA = etree.XMLSchema(file=str(files("girsys.formats") / "schema" / "filters.xsd"))
ANDES = Place(-5, "Andes", "region", -20.0, -68.0, radius_km=3000.0)
PERU = Place(2, "Peru", "country", -10.0, -76.0, (ANDES,), 30_000_000, 640.5)
LIMA = Place(3, "Lima", "town", -12.043181234567891, -77.02824, (PERU,), 7_000_000, 1e-05)
OHIO_LIMA = Place(4, "Lima", "town", 40.7, -84.1)
FILTER = Filter(
    "d1",
    Period.parse("2004-03-12"),
    (LIMA,),
    (PlaceMention(0, 4, "LIMA", LIMA, "dateline"), PlaceMention(-1, -1, "Lima", OHIO_LIMA)),
    (
        DateMention(5, 16, "early March", Period(date(2004, 3, 1), date(2004, 3, 10), "month", "2004-03"), True),
        DateMention(20, 30, "since 2001", Period.parse("2001/..")),
        DateMention(31, 37, "Monday", None),
    ),
    (EntityMention(40, 44, "Ruiz", "Ana Ruiz", "person"),),
)


class TinyGazetteer:
    def place(self, id):
        return {place.id: place for place in (ANDES, PERU, LIMA, OHIO_LIMA)}[id]

    def lookup(self, name):
        return [LIMA, OHIO_LIMA] if name == "Lima" else []


def written(*filters):
    stream = io.StringIO()
    write_filters(filters, stream)
    SCHEMA.assertValid(etree.fromstring(stream.getvalue().encode()))
    return stream.getvalue()


def read(xml, resolver=None):
    return list(read_filters(io.StringIO(xml), resolver))


def one(part, body, resolver=None):
    return read(f'<filter id="d">\n<{part}>\n{body}</{part}></filter>', resolver)[0]


@pytest.mark.parametrize("resolver", [None, TinyGazetteer()])
def test_every_field_survives(resolver):
    # Places compare by id alone, and astuple opens them up.
    filters = [FILTER, Filter("empty")]
    assert list(map(astuple, read(written(*filters), resolver))) == list(map(astuple, filters))


def test_the_three_roles_are_written():
    tree = etree.fromstring(written(FILTER).encode())
    assert tree.xpath("//place/@role") == ["scope", "mentioned", "mentioned", "enclosing", "enclosing"]
    assert tree.xpath("//date[1]/@role") == ["published"]


@given(st.lists(st.characters() | st.sampled_from([*"<&\"'\r\n\t\0\ud800_", "_x0041_", "_x0041", "]]>"])).map("".join))
def test_any_text_survives(text):
    filter = Filter(f"a{text}z", entities=(EntityMention(0, 1, text, "n" + text),))
    assert read(written(filter)) == [filter]


def test_a_stream_in_another_encoding_gets_references():
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    write_filters([Filter("Łódź")], stream)
    assert [filter.id for filter in read_filters(io.BytesIO(stream.buffer.getvalue()))] == ["Łódź"]


def test_a_folder_is_read_in_order(tmp_path):
    (tmp_path / "sub").mkdir()
    with pytest.raises(InputError, match=r"no \.xml file"):
        list(read_filters(tmp_path))
    (tmp_path / "a.xml").write_text("\n" + written(FILTER), "utf-16")
    (tmp_path / "sub" / "b.xml.gz").write_bytes(gzip.compress(b'<filter id="b"/>'))
    (tmp_path / "README").write_text("notes")
    assert [filter.id for filter in read_filters(tmp_path)] == ["d1", "b"]


def test_places_from_another_tagger(caplog):
    body = """<place id="3"/><place>Lima</place><place name="Lima" lat="40.74" lon="-84.11"/>
        <place name="Atlantis"/><place name="Camp" lat="1" lon="2" within="2"/>"""
    mentions = one("geographic", body, TinyGazetteer()).places
    assert [mention.place for mention in mentions[:3]] == [LIMA, LIMA, OHIO_LIMA]
    assert [(m.start, m.text, m.place.country) for m in mentions[3:]] == [(-1, "Camp", "Peru")]
    assert "line 4: 'Atlantis' is not in the gazetteer" in caplog.text


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("2004-11-11T10:30", "2004-11-11"),
        ("2004-11-11TMO", "2004-11-11"),
        ("199X", "199"),
        ("2004-XX-XX", "2004"),
        ("XXXX-03", None),
        ("PRESENT_REF", None),
        ("P3D", None),
    ],
)
def test_timex_values_from_another_tagger(value, expected):
    assert one("temporal", f'<date value="{value}"/>').dates[0].period == (expected and Period.parse(expected))


@pytest.mark.parametrize(
    ("part", "body", "message"),
    [
        ("geographic", '<place name="Lima"/>', "no gazetteer"),
        ("geographic", '<place lat="91" lon="0"/>', "lat='91' is not a number from -90 to 90"),
        ("geographic", '<place lat="1"/>', "both lat and lon"),
        ("geographic", '<place lat="1" long="1"/>', "no attribute 'long'"),
        ("geographic", '<place lat="1" lon="1" type="hamlet"/>', "not one of site, town"),
        ("geographic", '<place id="1" lat="1" lon="1" within="1"/>', "within itself"),
        ("geographic", '<place id="1" lat="1" lon="1" within="9"/>', "names the id 9"),
        ("geographic", '<date value="2004"/>', "cannot stand in <geographic>"),
        ("temporal", '<date value="2004-13-01"/>', "not a date"),
        ("temporal", '<date value="2004" start="5" end="2"/>', "start not after end"),
        ("entities", "<entity/>", "needs a name"),
        ("entities", "<entity>AT&T</entity>", "write & as &amp;"),
        ("entities", "<a>" * 200, "nested more than"),
    ],
)
def test_mistakes_name_their_line(part, body, message):
    with pytest.raises(InputError, match=message) as caught:
        one(part, body)
    assert caught.value.line == 3


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        ('<filters version="2"/>', "version 2 of the format"),
        ("<queries/>", "holds <queries>, not <filters>"),
        ("<filters><filter/></filters>", "needs the id"),
        ('<filters><filter id="a">', "ends inside <filter>"),
        (" \n", "is empty"),
        ('<!DOCTYPE filter [<!ENTITY e "x">]><filter id="&e;"/>', "entities are not read"),
        ('<!DOCTYPE filter SYSTEM "filter.dtd"><filter id="a"/>', "entities are not read"),
    ],
)
def test_wrong_files_are_refused(xml, message):
    with pytest.raises(InputError, match=message):
        read(xml)


def test_json_has_the_promised_keys():
    record = filter_json(FILTER)
    expected = {"start": 0, "end": 4, "text": "LIMA", "name": "Lima", "geonames_id": 3, "adjectival": False}
    assert expected.items() <= record["places"][0].items()
    assert [(date["value"], date["last"]) for date in record["dates"]] == [
        ("2004-03", "2004-03-10"),
        ("2001/..", None),
        (None, None),
    ]
