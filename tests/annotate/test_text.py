from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from girsys.annotate import spellings
from girsys.annotate.text import Text, split_words


@pytest.mark.parametrize(
    ("string", "words"),
    [
        ("The U.S. quake (7.8) left 1,000 dead.", "The U.S. quake 7.8 left 1,000 dead"),
        ("Peru's far-right snake_case", "Peru s far right snake case"),
        ("Sa\u0303o Paulo, Zürich, Q1,1987", "Sa\u0303o Paulo Zürich Q1 1987"),
    ],
)
def test_words(string, words):
    assert Text(string).words == words.split()


@pytest.mark.parametrize(
    "sentences",
    [
        ["Dr. Ulpo met John F. Varnek on Jan. 5.", '"Why?"', "Nobody knows!"],
        ["U.S. troops left at 5 p.m. Monday.", "Acme Inc. said no."],
        ["IT IS PERU'S.", "SO HE SAID"],
        ["it fell.", "it rose"],
    ],
)
def test_sentences(sentences):
    text = Text(" ".join(sentences))
    assert [text.string[start:end] for start, end in text.sentence_spans()] == sentences


def test_a_blank_line_ends_a_sentence_and_a_line_break_does_not():
    assert Text("one\ntwo\n \nthree").openings == [0, 2]


@given(st.text(alphabet="aZé19²\u0301.,_-' \n", max_size=40) | st.text(max_size=20))
def test_documents_and_questions_are_split_alike(string):
    assert Text(string).words == split_words(string)


@given(st.text(max_size=60))
def test_words_and_gaps_make_up_the_string(string):
    text = Text(string)
    assert "".join(gap + word for gap, word in zip(text.gaps, [*text.words, ""], strict=True)) == string
    assert [string[start:end] for start, end in zip(text.starts, text.ends, strict=True)] == text.words


@pytest.mark.parametrize("piece", ["a.", "1,", "9", ". ", "\n", "\n ", ".)", "e\u0301"])
def test_repetitive_text_is_read_to_its_end(piece):
    assert Text("Start " + piece * 100_000 + " end").words[-1] == "end"


@pytest.mark.parametrize(
    "sentences",
    [
        ["It is not native to the U.S.", "They eat crops."],
        ["It shut at 8 p.m.", "The rest stayed open."],
        ["They hit fake accounts.", "The figure is old."],
        ['"Go!" they yelled ... and ran.'],
        ["Reps. Varnek and Ulpo told Yahoo! News."],
    ],
)
def test_what_follows_a_stop_shows_whether_it_ends_a_sentence(sentences):
    string = " ".join(sentences).replace("accounts. ", "accounts.")
    assert [string[start:end] for start, end in Text(string).sentence_spans()] == sentences


def test_a_soft_hyphen_parts_terms_as_released_indexes_have_them_but_not_names():
    text = Text("Bangla\u00addesh floods")
    assert (text.words, text.visible().words) == (["Bangla", "desh", "floods"], ["Bangladesh", "floods"])


def test_words_that_share_a_slot_of_the_quick_table_stay_apart():
    words = ["".join(letters) for letters in product("abcdefghijklmnopqrstuvwxyzABC", "aeiouAEIOU", "019", "xyz", "st")]
    assert len({spellings.spelling_of(word).packed % spellings._SLOTS for word in words}) < len(words)
    assert Text(" ".join(words * 2)).words == words * 2
