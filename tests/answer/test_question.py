"""What an answer makes of a question's words."""

import pytest

from girsys.annotate.terms import term_of
from girsys.answer.question import Question


@pytest.fixture(scope="module")
def asked(demo):
    return lambda text: Question.of(demo.score(text, "fast"))


def terms(question, slots):
    return [question.slots[slot].terms[0] for slot in slots]


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("When did the army dissolve the senate?", "dissolve"),
        ("When did police search the mayor's home?", "search"),
        ("When did a tornado damage homes as the storm approached?", "damage"),
        ("When did gunmen attack the church?", "attack"),
        ("When did the firm's chief juggle the accounts?", "juggle"),
        ("When was the man who robbed a bank sentenced?", "sentenced"),
        ("When was retired judge Tomas Riedl killed?", "killed"),
        ("When did the storm make landfall?", "landfall"),
        ("When did the train crash take place?", "crash"),
        ("When was the shooting outside a bar?", "shooting"),
        ("earthquake that destroyed the cathedral", "earthquake"),
        ("A dam burst in the hills. When was that?", "burst"),
        ("Some seals were rescued. When were they released?", "released"),
    ],
)
def test_the_word_that_names_the_event(asked, text, word):
    question = asked(text)
    assert terms(question, [question.trigger]) == [term_of(word)] and question.trigger >= 0


def test_a_light_verb_with_no_events_noun_names_no_event(asked):
    assert asked("When did the city get its new cathedral?").trigger == -1


def test_the_subject_and_the_object(asked):
    question = asked("When did the French army seize the harbour with tanks?")
    assert (terms(question, question.subject.slots), terms(question, question.object.slots)) == (["armi"], ["harbor"])
    assert [where.place.name for where in question.subject.places] == ["France"]


def test_a_wide_kind_takes_in_narrower_ones_but_not_the_reverse(asked):
    assert term_of("collapse") in asked("mine accidents").credits
    assert term_of("flood") not in asked("mine accidents").credits
    assert term_of("stabbing") in asked("attacks on hotels").credits
    assert term_of("stabbing") not in asked("bomb attacks on hotels").credits


def test_an_opposite_is_no_synonym(asked):
    assert term_of("husband") not in asked("When did the mayor's wife die?").credits


def test_a_wider_word_counts_for_less_than_one_kind_does_for_it(asked):
    assert asked("wildfires").credits["fire"][1] < 0.5 < asked("fires").credits[term_of("wildfire")][1]
    assert asked("forest fires").credits["fire"][1] < 0.5 < asked("forest fires").credits[term_of("bushfire")][1]


def test_the_share_of_the_subject_that_no_document_has(asked):
    assert asked("earthquake").unknown == 0 < asked("zzqxv earthquake").unknown < asked("zzqxv").unknown == 1


@pytest.mark.parametrize(
    ("text", "preposition", "acts", "is_object"),
    [
        ("Which country expelled the diplomats?", "", True, False),
        ("Which city was flooded last week?", "", False, True),
        ("Which country did the rebels attack?", "", False, True),
        ("The president fled to which country?", "to", False, False),
        ("The ship, which sank, was bound for which city?", "for", False, False),
    ],
)
def test_the_role_of_the_place_that_is_asked_for(asked, text, preposition, acts, is_object):
    gap = asked(text).gap
    assert (gap.preposition, gap.acts, gap.is_object) == (preposition, acts, is_object)
