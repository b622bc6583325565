import io
import re
from pathlib import Path

from girsys.formats.filters.filter_xml import read_filters
from girsys.formats.filters.query_xml import write_queries
from girsys.query.edited import load_queries


def written(*queries):
    stream = io.StringIO()
    write_queries(queries, stream)
    return stream.getvalue()


def test_an_unedited_query_comes_back_the_same(ask, gazetteer):
    query = ask(
        "US aid other than loans to countries bordering Peru or near 10.5N 20.25E in early March 2004",
        "Which city? Aid in 1999 is not relevant.",
    )
    assert load_queries(io.StringIO(written(query)), gazetteer) == [query]


def test_an_edited_word_and_id_take_effect(ask, gazetteer):
    xml = written(ask("storms in Athens")).replace(">storms<", ">Floods<").replace('"264371"', '"4180386"')
    statement = load_queries(io.StringIO(xml), gazetteer)[0].description
    assert (statement.what, statement.where[0].place.country) == (("flood",), "United States")


def test_an_edited_name_beside_the_old_id_is_remarked_on(ask, gazetteer, caplog):
    load_queries(io.StringIO(written(ask("storms in Athens")).replace('name="Athens"', 'name="Rome"')), gazetteer)
    assert "not 'Rome'" in caplog.text


def test_a_query_written_by_hand_is_completed(gazetteer):
    xml = """<queries>
      <query id="1"><description>
        <terms><term>forest fires</term></terms>
        <where relation="bordering"><place name="Portugal"/></where>
        <where relation="near"><place lat="10" lon="20"/></where>
      </description></query>
      <query id="2"><description><text>floods in Peru</text></description></query>
    </queries>"""
    first, second = (query.description for query in load_queries(io.StringIO(xml), gazetteer))
    assert first.what == ("forest", "fire")
    assert ([place.name for place in first.where[0].neighbours], first.where[1].radius_km) == (["Spain"], 50)
    assert (second.what, second.where[0].place.name) == (("flood",), "Peru")


def test_the_manuals_examples_are_read(gazetteer):
    manual = (Path(__file__).parents[2] / "docs" / "filter-xml.md").read_text("utf-8")
    filters, queries = map(io.StringIO, re.findall(r"```xml\n(.*?)```", manual, re.DOTALL))
    assert [mention.place.name for mention in next(read_filters(filters, gazetteer)).places] == ["Lima", "Cusco"]
    assert load_queries(queries, gazetteer)[0].description.what == ("flood", "heavi", "rain")
