import json
from importlib.resources import files

from lxml import etree


def test_a_question_prints_valid_xml_with_expansion_and_qa(gir):
    tree = etree.fromstring(gir("analyze", "earthquake in Iran in 2003", "--config", "paper-b").out.encode())
    etree.XMLSchema(file=str(files("girsys.formats") / "schema" / "queries.xsd")).assertValid(tree)
    assert tree.xpath("//description/where/place/@name | //description/when/@value") == ["Iran", "2003"]
    assert tree.xpath("//expansion/term") and tree.xpath("//qa/years/date")


def test_topics_print_a_line_of_json_each(gir, tmp_path):
    (tmp_path / "topics.tsv").write_text("a\tfloods last year\nb\tfires\n")
    out = gir("analyze", tmp_path / "topics.tsv", "--json", "--now", "2003", "--bbox", "-10,36,4,44").out
    first, second = map(json.loads, out.splitlines())
    assert (first["id"], first["what"], first["when"][0]["value"]) == ("a", ["flood"], "2002")
    assert second["where"][0]["box"] == {"west": -10, "south": 36, "east": 4, "north": 44}


def test_its_own_xml_is_read_back_unchanged(gir, tmp_path):
    xml = gir("analyze", "floods near Prague in August 2002").out
    (tmp_path / "query.xml").write_text(xml, "utf-8")
    assert gir("analyze", tmp_path / "query.xml").out == xml
    assert "Prague" in xml


def test_a_missing_file_is_not_taken_for_a_question(gir):
    outcome = gir("analyze", "topics/none.xml")
    assert (outcome.status, outcome.out) == (2, "")
    assert "topics/none.xml" in outcome.err
