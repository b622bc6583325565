import pytest

from girsys import limits
from girsys.errors import InputError
from girsys.formats.experiments.topics import read_topics
from girsys.records.document import Topic


@pytest.mark.parametrize(
    "text",
    [
        """<TOPIC ID="7" TITLE="Ash"><DESCRIPTION LANG="JA">火山</DESCRIPTION><!-- <TOPIC ID="8"> -->
        <DESCRIPTION LANG="EN"><![CDATA[Ash & smoke?]]></DESCRIPTION>
        <NARRATIVE LANG="EN">&lt;![CDATA[In Goma.]&gt;</NARRATIVE></TOPIC>""",
        """<top><num>7</num><DE-title>Asche</DE-title><EN-title>Ash</EN-title><EN-desc>Ash &amp; smoke?</EN-desc>
        <EN-narr>In <b>Goma.</b></EN-narr><EN-location>Congo</EN-location></top>""",
        """<topics><topic lang="en"><identifier>7</identifier><title>Ash</title>
        <description>Ash &#38; smoke?</description><narrative>In Goma.</narrative></topic></topics>""",
        """<top>\n<num> Number: 7\n<dom> Domain: Science\n<title> Topic: Ash\n<desc> Description:\nAsh &\nsmoke?
        <narr> Narrative:\nIn Goma.\n<con> Concepts: lava\n</top>""",
        '{"query_id": 7, "title": "Ash", "description": "Ash & smoke?", "narrative": "In Goma."}',
        "My topics\n\nNum;Title;Desc;Narr\n7;Ash;Ash & smoke?;In Goma.\n",
    ],
)
def test_every_field_in_every_form(saved, text):
    assert read_topics(saved("topics", text)) == [Topic("7", "Ash & smoke?", "In Goma.", "Ash")]


@pytest.mark.parametrize(
    "text",
    [
        '"Mitch" in Honduras, 1998\n\n# a remark\ntext\n',
        '1\t"Mitch" in Honduras, 1998\n2\ttext\n',
        'Storm topics\n\n1\t"Mitch" in Honduras, 1998\n2\ttext\n',
        '1,"""Mitch"" in Honduras, 1998"\n2,text\n',
        '1. "Mitch" in Honduras, 1998\n2. text\n',
        'query\n"""Mitch"" in Honduras, 1998"\ntext\n',
        '{"1": "\\"Mitch\\" in Honduras, 1998", "2": "text"}',
        '{"_id": "1", "text": "\\"Mitch\\" in Honduras, 1998"}\n{"_id": "2", "text": "text"}',
    ],
)
def test_bare_questions(saved, text):
    assert read_topics(saved("topics", text)) == [Topic("1", '"Mitch" in Honduras, 1998'), Topic("2", "text")]


@pytest.mark.parametrize(
    "questions", [["2002 floods", "2003 heat"], ["1,000 dead in Bam"], ["7 killed", "Lima, title"]]
)
def test_a_question_keeps_its_opening_number(saved, questions):
    assert [topic.description for topic in read_topics(saved("a", "\n".join(questions)))] == questions


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no topics"),
        ("1\ta\n1\tb\n", "line 2: topic 1 is already on line 1"),
        ("1\ta\n2\t\n3\tb\n", "line 2: topic 2 has no question"),
        ('<TOPIC ID="1"><DESCRIPTION>a</DESCRIPTION></TOPIC>\n<TOPIC ID="2"><DESCRIPTION>Whe', "line 2: .*cut short"),
        ("<top><num>1<title>a</top>\n<num>2<title>b</top>", "line 2: .*never opened"),
        ("<html></html>", "no <TOPIC>"),
        ("1 0 d1 1\n1 0 d2 0\n", "looks like judgments"),
        pytest.param("a" * (limits.QUESTION_CHARACTERS + 1), "limit of 100,000", id="long"),
    ],
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_topics(saved("topics", text))


def test_entities_are_neither_expanded_nor_fetched(saved):
    other = saved("other.txt", "private")
    text = f"""<!DOCTYPE t [<!ENTITY a "expanded"><!ENTITY b SYSTEM "{other.as_uri()}">]>
    <TOPIC ID="1"><DESCRIPTION>&a; &b;</DESCRIPTION></TOPIC>"""
    assert read_topics(saved("topics.xml", text)) == [Topic("1", "&a; &b;")]


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("geotime/GeoTime-EN-JA-Topics_ntcirEdited_10.xml", "GeoTime-0001"),
        ("geoclef/topics-2006.xml", "GC026"),
        ("geoclef/topics-2008.xml", "10.2452/100-GC"),
    ],
)
def test_real_files(shared_data, name, first):
    topics = read_topics(shared_data / "formats" / name)
    assert (len(topics), topics[0].id) == (25, first)
    for text in (text for topic in topics for text in (topic.description, topic.narrative)):
        assert not set(text) & set("<>[]") and max(text, default="") < "\u3000"
    assert topics[0].narrative and all(topic.description != topic.title for topic in topics[:3])
