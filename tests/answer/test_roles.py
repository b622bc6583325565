"""Whether a report gives the question's subject and object their roles."""

import pytest

from tests.answer.steps import extraction_for

BOY = "When was a 15-year-old boy shot?"
CUP = "When did Zorbco win the Harbour Cup?"


def features(index_of, question, text):
    return extraction_for(index_of(story=("2020-01-08", text)), question, "story").features


@pytest.mark.parametrize(
    ("question", "text"),
    [
        (BOY, "A 15-year-old boy was shot on Monday."),
        (BOY, "A neighbour shot a 15-year-old boy on Monday."),
        (CUP, "Zorbco wins the Harbour Cup."),
    ],
)
def test_a_plain_statement(index_of, question, text):
    found = features(index_of, question, text)
    assert (found["unasserted"], found["displaced"], found["swapped"]) == (0, 0, 0)


@pytest.mark.parametrize(
    ("question", "text", "feature"),
    [
        (BOY, "A 15-year-old boy shot an 18-year-old man.", "swapped"),
        (BOY, "A 15-year-old boy is held after a 13-year-old boy was shot.", "displaced"),
        (BOY, "A 15-year-old girl was shot on Monday.", "displaced"),
        (CUP, "Zorbco wins a place in the Harbour Cup.", "object_missing"),
        (CUP, "Zorbco hopes to win the Harbour Cup.", "unreal"),
        (CUP, "Zorbco loses the Harbour Cup.", "contrast"),
        ("When did Tomas Riedl die?", "Tomas Riedl spoke after President Omar Haddad died.", "displaced"),
    ],
)
def test_a_statement_of_something_else(index_of, question, text, feature):
    found = features(index_of, question, text)
    assert found[feature] > 0.25 and found["unasserted"] > 0.25


def test_the_anchor_is_the_sentence_that_states_it(index_of):
    text = "Zorbco may win the Harbour Cup, its coach said last week. Zorbco won the Harbour Cup on Monday."
    assert extraction_for(index_of(story=("2020-01-08", text)), CUP, "story").excerpt.anchor.number == 1


def test_those_who_report_are_not_all_reporters(index_of):
    texts = ("Peru reports that ten people were killed.", "Two reporters were killed in Peru.")
    official, reporters = (features(index_of, "journalists killed", text)["participant_missing"] for text in texts)
    assert (official, reporters) == (1, 0)
