"""The shallow parse. A star marks the word that is asked about."""

import pytest

from girsys import annotate_documents
from girsys.answer.extract.clauses import clause_at
from girsys.answer.extract.sentences import split_sentences


def parsed(marked):
    text = marked.replace("*", "")
    (record,) = annotate_documents([{"id": "1", "text": text, "date": "2020-01-08"}])
    (sentence,) = split_sentences(text, {0: 0}, record, {})
    return sentence, clause_at(sentence, sentence.starts.index(marked.index("*")))


@pytest.mark.parametrize(
    ("marked", "theme", "agent"),
    [
        ("A guard *shot and killed a thief on Monday.", "a thief", "a guard"),
        ("A thief was *shot by a guard.", "a thief", "a guard"),
        ("A guard *shot himself.", "a guard", "a guard"),
        ("Riedl, who fought in Korea and survived, *died on Monday.", "riedl fought survived", "riedl fought survived"),
        ("The head of the army has *resigned.", "the head", "the head"),
        ("Two of the miners *died.", "two the miners", "two the miners"),
        ("Riedl's mother *sues the paper.", "the paper", "mother"),
        ("Riedl was arrested on Monday and *charged with fraud.", "riedl", ""),
        ("Police arrested Riedl and *charged him with fraud.", "him", "police"),
        ("A bomb explodes in Kabul, *killing at least 20 people.", "20 people", "a bomb"),
        ("A man was held after a boy was *shot in the leg.", "a boy", ""),
        ("It was as strong as Hurricane Orla, which *struck on Monday.", "hurricane orla", "hurricane orla"),
        ("They mourn the *sinking of the ferry.", "the ferry", ""),
    ],
)
def test_who_does_it_to_whom(marked, theme, agent):
    sentence, clause = parsed(marked)
    heads = [" ".join(sentence.words[i] for i in it.head).replace(" ,", "") for it in (clause.theme, clause.agent)]
    assert heads == [theme, agent]


@pytest.mark.parametrize(
    ("marked", "form", "unreal"),
    [
        ("A plane *crashes in Peru.", "verb", False),
        ("Car *bombs kill ten.", "bare", False),
        ("Ten die in a plane *crash in Peru.", "new", False),
        ("A court rules on the plane *crash.", "known", False),
        ("Polls show that Riedl would *win the vote.", "verb", True),
        ("Riedl hopes to *win the vote.", "verb", True),
        ("Chile beat Peru in the final to *win the cup.", "verb", False),
        ("She condemned the *assassination attempt.", "known", True),
    ],
)
def test_whether_it_is_news_and_a_fact(marked, form, unreal):
    _, clause = parsed(marked)
    assert (clause.form, clause.unreal) == (form, unreal)
