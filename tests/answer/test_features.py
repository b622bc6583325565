"""The answer's features, on inputs worked out by hand."""

import math

import pytest

from girsys.annotate.terms import term_of
from girsys.answer.confidence import standing
from girsys.answer.inquiry import Inquiry
from girsys.answer.places import mention_options
from girsys.answer.rereading import bare_subject
from girsys.answer.sentences import Sentence


@pytest.fixture(scope="module")
def news(index_of):
    return index_of(
        shell=("2022-03-06", "A shell hit a bridge in Irpin, northwest of Kyiv. Prices rose in Paris."),
        quake=("2022-03-16", "A quake struck on Thursday, unlike the quake last Thursday or the quake in March."),
    )


def report_for(index, question, config="default"):
    inquiry = Inquiry(index.score(question, config))
    return inquiry, inquiry.reports[0]


@pytest.mark.parametrize(
    ("question", "subject"),
    [
        ("When and where did Kevin Rudd become leader for the second time?", "Kevin Rudd become leader"),
        ("When was the bridge first blown up?", "bridge blown up"),
        ("latest volcano eruption in Africa during 2002", "volcano eruption"),
    ],
)
def test_the_bare_subject(news, question, subject):
    assert bare_subject(news.analyze(question)) == subject


def test_sentences_are_read_again_only_with_a_reader(news):
    _, report = report_for(news, "When did a shell hit a bridge?")
    told, other = report.sentences.values()
    assert told.logit > 0 > other.logit
    assert report.context(told)["reread_best"] == 1
    assert report.context(other)["reread_best"] == pytest.approx(math.exp((other.logit - told.logit) / 3))
    _, unread = report_for(news, "When did a shell hit a bridge?", "fast")
    assert [sentence.logit for sentence in unread.sentences.values()] == [None, None]


def test_a_town_that_only_gives_the_bearing_of_another(news):
    _, report = report_for(news, "When did a shell hit a bridge?", "fast")
    found = {it.value.name: (it.features["pinpointed"], it.features["bearing"]) for it in mention_options(report)}
    assert found == {"Irpin": (1, 0), "Kyiv": (0, 1), "Paris": (0, 0)}


def test_tomorrows_weekday_and_the_month_of_publication(news):
    inquiry, report = report_for(news, "When did a quake strike?", "fast")
    stated = [option.features for option in inquiry.date_options(report) if option.sentence >= 0]
    assert [(features["overnight"], features["current"]) for features in stated] == [(1, 0), (0, 0), (0, 1)]


@pytest.mark.parametrize(
    ("text", "moods"),
    [
        ("A minister resigns over a loan.", {"present"}),
        ("A minister has resigned over a loan.", {"present"}),
        ("A minister who resigned gets a loan.", {"past"}),
        ("Resigning minister: a court looks into the loan.", {"heading"}),
    ],
)
def test_the_tense_of_the_deed(text, moods):
    mood = Sentence(0, text, 0, {term_of("resign"): (0, 1.0, True)}).mood(frozenset())
    assert {name for name in ("past", "present", "heading") if mood[name]} == moods


def test_an_event_is_typical_if_it_is_told_in_the_words_of_the_others(index_of):
    ferries = index_of(
        a=("2001-01-01", "A ferry sinks, drowning passengers."),
        b=("2005-01-01", "A ferry sinks, drowning passengers."),
        c=("2009-01-01", "A ferry sinks its profits into bonds."),
    )
    inquiry, _ = report_for(ferries, "list the ferry sinkings", "fast")
    events = {event.lead.header.id: event for event in inquiry.events(inquiry.scoring.weights)}
    assert standing(events["a"], [events["a"], events["b"]])["typical"] == pytest.approx(3)
    assert standing(events["c"], list(events.values()))["typical"] == 0


def test_a_report_need_not_say_first_to_tell_of_the_whole_subject(news):
    inquiry, _ = report_for(news, "When did a shell first hit a bridge?", "fast")
    event = inquiry.events(inquiry.scoring.weights)[0]
    assert (event.features["subject_held"], event.features["unknown_words"]) == (1, 0)
