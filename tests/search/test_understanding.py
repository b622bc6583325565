"""What reading a question takes from the collection: spelling, the use of names, and the dates of other events."""

import io
from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree

import girsys
from girsys import Constraints
from girsys.formats.filters.query_xml import write_queries
from girsys.query.describe import describe
from girsys.query.edited import load_queries
from girsys.records.document import Topic


@pytest.fixture(scope="module")
def news(index_of):
    return index_of(
        quake=("2010-01-12", "A strong earthquake struck Port-au-Prince, Haiti, on Tuesday."),
        early=("2010-01-02", "A warehouse fire broke out in Lima, Peru, on Saturday."),
        fire=("2010-01-15", "A warehouse fire broke out in Quito, Ecuador, on Friday."),
        late=("2010-03-05", "A warehouse fire broke out in Bogota, Colombia, on Friday."),
        shoes=("2008-12-14", "A journalist threw his shoes at President George Bush in Baghdad."),
        singer=("2009-06-01", "The singer Marta Kowalczyk died in Warsaw on Monday."),
        banker=("2009-07-01", "The banker Pedro Valdano resigned, and the bank closed."),
        fair1=("2011-08-01", "The Andes Games opened in Cusco, Peru, on Monday."),
        fair2=("2011-08-04", "A runner was hurt at the Andes Games."),
        fair3=("2011-08-08", "The Andes Games closed."),
        flood=("2011-08-06", "A flood hit Dhaka, Bangladesh, on Saturday."),
        flood2=("2012-08-06", "A flood hit Hanoi, Vietnam, on Monday."),
    )


def dates(news, question, **stated):
    answer = news.search(question, "fast", constraints=Constraints(**stated)).answer
    return [event.period.value for event in answer.events]


@pytest.mark.parametrize(
    ("typed", "asked"),
    [
        ("earthqake in Haitti", "earthquake in Haiti"),
        ("wehn did marta kowalcyk die", "when did marta kowalczyk die"),
        ("fire near Guayaqil", "fire near Guayaquil"),
    ],
)
def test_misspellings_are_corrected_and_shown(news, typed, asked):
    query = news.analyze(typed)
    assert query.asked == asked
    assert query.spelling[0][0] in dict(describe(query))["spelling"]
    assert news.analyze(typed, Constraints(spelling=False)).asked == typed


@pytest.mark.parametrize(
    "question",
    [
        "When did the tanker sink?",
        "earthquake in Tahiti",
        "When did Irena Kowalczuk die?",
        "When did Valdeno win the marathon?",
        "When did Zorblax die?",
    ],
)
def test_a_real_or_unsupported_word_is_left_absent(news, question):
    assert news.analyze(question).spelling == ()


def test_the_collection_settles_whether_a_name_is_a_place(news):
    assert news.analyze("shoes thrown at Bush").description.what == ("shoe", "throw", "bush")
    assert news.analyze("fire at Quito").description.where[0].place.name == "Quito"


def test_an_anchor_is_answered_and_shown(news):
    results = news.search("warehouse fire three days after the Haiti earthquake", "fast")
    assert results.answer.events[0].period.value == "2010-01-15"
    assert results.to_json()["query"]["anchors"][0]["event"]["value"] == "2010-01-12"
    assert "Port-au-Prince" in dict(describe(results.query))["event"]


def test_during_takes_the_whole_run_of_reports(news):
    assert dates(news, "flood during the Andes Games")[0] == "2011-08-06"


def test_a_clause_that_one_report_tells_is_no_anchor(news):
    assert news.analyze("runner hurt during the Andes Games").anchors == ()


def test_an_anchor_that_is_not_found_is_remarked_on(news):
    assert "Zorblax" in news.search("warehouse fire two days after Zorblax abdicated", "fast").answer.remark


def test_order_lists_and_intervals_are_answered(news):
    assert dates(news, "the first warehouse fire after the Haiti earthquake") == ["2010-01-15"]
    assert dates(news, "the latest warehouse fire", now="2010-02-01") == ["2010-01-15"]
    assert dates(news, "list the warehouse fires") == ["2010-01-02", "2010-01-15", "2010-03-05"]
    assert news.search("how long between the Haiti earthquake and the fire in Quito", "fast").answer.days == 3


@pytest.mark.parametrize("config", ["lucene", "paper-b"])
def test_baselines_read_word_for_word(news, config):
    question = "the first earthqake after the Quito fire -warehouse"
    for given in (question, news.analyze(question)):
        query = news.score(given, config).query
        assert query.description.terms == ("first", "earthqak", "quito", "fire", "warehous")
        assert not (query.order or query.anchors or query.spelling or query.operators)


def test_topics_have_no_operators_unless_asked(news):
    assert not news.analyze(Topic("1", "fire -Lima")).operators
    assert news.analyze(Topic("1", "fire -Lima"), Constraints(operators=True)).operators.excluded == ("Lima",)


def written(query):
    stream = io.StringIO()
    write_queries([query], stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    "question",
    [
        "the last two fires within a month of the Haitti earthquake",
        "how many fires were there in the same year as the Haiti earthquake",
        '"warehouse fire" Lima OR Quito -flood',
        "What magnitude was the earthquake?",
    ],
)
def test_every_kind_survives_query_xml(news, question):
    query = news.complete(news.analyze(question, Constraints(now="2012-01-01", field="desk=a")), "fast")
    schema = etree.XMLSchema(file=str(Path(girsys.__file__).parent / "formats/schema/queries.xsd"))
    schema.assertValid(etree.fromstring(written(query).encode()))
    assert load_queries(io.StringIO(written(query)), news.store.gazetteer) == [query]


def test_an_edited_description_is_what_the_baselines_read(news):
    query = news.analyze("the latest fire")
    (edited,) = load_queries(io.StringIO(written(query).replace(">fire<", ">flood<", 1)), news.store.gazetteer)
    assert edited.word_for_word().description.terms == ("flood",)
    assert replace(query, description=edited.description).word_for_word().description.terms == ("flood",)
