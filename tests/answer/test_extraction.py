"""What is read from one report, on inputs worked out by hand."""

import pytest

from girsys.answer.logit import STAGED, Models, catalogue, table_name
from girsys.answer.prompts import bare_subject
from girsys.answer.question import Question
from girsys.answer.reports import read_head
from girsys.errors import UsageError
from girsys.rank.weights import load_weights
from tests.answer.steps import extraction_for

MOODS = {
    "A minister resigns over a loan.": {"present"},
    "A minister has resigned over a loan.": {"present"},
    "A minister who resigned gets a loan.": {"past"},
    "A minister may resign over a loan.": {"hedged"},
}


@pytest.fixture(scope="module")
def news(index_of):
    return index_of(
        shell=("2022-03-06", "A shell hit a bridge in Irpin, northwest of Kyiv. Prices rose in Paris."),
        quake=("2022-03-16", "A quake struck on Thursday, unlike the quake last Thursday or the quake in March."),
        sued=("2020-01-01", "Zorbco sued Acme."),
        **{f"mood{n}": ("2020-01-01", text) for n, text in enumerate(MOODS)},
    )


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


def test_only_default_reads_with_models(news):
    def excerpt(config):
        scoring = news.score("When did a shell hit a bridge?", config)
        return read_head(Question.of(scoring), scoring).extractions[0].excerpt

    assert excerpt("fast").logits == {}
    assert excerpt("default").logits[0] > 0


def test_a_town_that_only_gives_the_bearing_of_another(news):
    places = extraction_for(news, "When did a shell hit a bridge?", "shell").places
    found = {it.place.name: (it.features["pinpointed"], it.features["bearing"]) for it in places}
    assert found == {"Irpin": (1, 0), "Kyiv": (0, 1), "Paris": (0, 0)}


def test_tomorrows_weekday_and_the_month_of_publication(news):
    stated = [it.features for it in extraction_for(news, "When did a quake strike?", "quake").dates if it.sentence]
    assert [(features["overnight"], features["current"]) for features in stated] == [(1, 0), (0, 0), (0, 1)]


@pytest.mark.parametrize(("number", "moods"), list(enumerate(MOODS.values())))
def test_the_tense_and_mood_of_the_predicate(news, number, moods):
    features = extraction_for(news, "When did a minister resign?", f"mood{number}").features
    assert {name for name in ("past", "present", "hedged") if features[name]} == moods


@pytest.mark.parametrize(("question", "is_reversed"), [("Acme sue Zorbco", 1), ("Zorbco sue Acme", 0)])
def test_a_subject_and_an_object_that_have_changed_places(news, question, is_reversed):
    assert extraction_for(news, f"When did {question}?", "sued").features["reversed"] == is_reversed


def test_a_report_need_not_say_first_to_tell_of_the_whole_subject(news):
    features = extraction_for(news, "When did a shell first hit a bridge?", "shell").features
    assert (features["cover"], features["weakest_document"]) == (pytest.approx(1), 1)


def test_every_shipped_weight_has_a_feature_and_its_sign():
    weights = load_weights()
    for step, signs in catalogue().items():
        for stage in ("fast", "reader")[: 1 + (step in STAGED)]:
            table = weights[table_name(step, stage)]
            assert table and all(signs[name] in ("?", "+" if table[name] > 0 else "-") for name in table)


def test_a_weight_with_no_feature_is_refused():
    with pytest.raises(UsageError, match="after:prime"):
        Models.checked({**load_weights(), "answer_link": {"after:prime": 1.0}}, "fast")
