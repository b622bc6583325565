"""The demo's articles, topics, judgments and answers agree with one another."""

import json
import re
from datetime import date
from xml.etree import ElementTree

import pytest

from girsys.locations import bundled

TOPIC_IDS = [f"demo-{number:02}" for number in range(1, 26)]


def lines(name):
    return bundled(name).read_text(encoding="utf-8").splitlines()


@pytest.fixture(scope="module")
def articles():
    return [json.loads(line) for line in lines("demo/documents.jsonl")]


@pytest.fixture(scope="module")
def judgments():
    return [(topic, document, int(grade)) for topic, _, document, grade in map(str.split, lines("qrels/demo.qrels"))]


def test_there_are_enough_articles_and_none_is_repeated(articles):
    assert len(articles) >= 120
    for key in ("id", "title", "text"):
        assert len({article[key] for article in articles}) == len(articles), key


def test_the_reworded_topics_have_the_same_ids():
    assert [line.split("\t")[0] for line in lines("topics/demo-reworded.tsv")] == TOPIC_IDS


def test_articles_are_short_and_complete(articles):
    for article in articles:
        assert set(article) == {"id", "date", "title", "text"}
        assert 70 <= len(article["text"].split()) <= 140, article["id"]


def test_an_id_holds_the_publication_date(articles):
    for article in articles:
        published = date.fromisoformat(article["date"])
        assert 1998 <= published.year <= 2005
        assert re.fullmatch(rf"DEMO-{published:%Y%m%d}-\d\d", article["id"])


def test_the_goma_story_cannot_be_found_by_the_words_for_its_place_or_year(articles, judgments):
    (story,) = (article for article in articles if article["id"] == "DEMO-20020118-01")
    content = f"{story['title']} {story['text']}"
    assert "Goma" in content
    assert "Thursday" in content
    assert not re.search(r"Africa|Congo|\d{4}", content)
    assert ("demo-01", story["id"], 2) in judgments


def test_every_topic_has_a_description_and_a_narrative():
    topics = ElementTree.parse(bundled("topics/demo.xml")).findall("TOPIC")
    assert [topic.get("ID") for topic in topics] == TOPIC_IDS
    assert all(topic.findtext("DESCRIPTION") and topic.findtext("NARRATIVE") for topic in topics)


def test_judgments_grade_known_articles_once(articles, judgments):
    assert {document for _, document, _ in judgments} <= {article["id"] for article in articles}
    assert len({(topic, document) for topic, document, _ in judgments}) == len(judgments)
    assert {grade for _, _, grade in judgments} == {0, 1, 2}


def test_every_topic_has_a_fully_relevant_article(judgments):
    assert {topic for topic, _, _ in judgments} == set(TOPIC_IDS)
    assert {topic for topic, _, grade in judgments if grade == 2} == set(TOPIC_IDS)


def test_every_topic_has_an_answer_that_its_first_report_follows_within_weeks(articles, judgments):
    published = {article["id"]: date.fromisoformat(article["date"]) for article in articles}
    answers = [json.loads(line) for line in lines("qrels/demo.answers.jsonl")]
    assert [answer["topic"] for answer in answers] == TOPIC_IDS
    for answer in answers:
        assert set(answer) == {"topic", "when", "country", "city"}
        # A month stands for its first day.
        happened = date.fromisoformat(f"{answer['when']}-01"[:10])
        reported = min(
            published[document] for topic, document, grade in judgments if topic == answer["topic"] and grade
        )
        assert 0 <= (reported - happened).days <= 31, answer["topic"]
