"""What a sentence itself says of its event's order: "its first female president", "the final flight"."""

from collections.abc import Iterable
from itertools import islice, takewhile
from typing import Final

from girsys.annotate.terms import term_of
from girsys.annotate.text import split_words
from girsys.answer.extract.sentences import Sentence
from girsys.answer.logit import Features
from girsys.answer.question import Question
from girsys.query.grammar.words import is_a, ordinal

# The most words of the noun phrase that an ordinal opens.
_PHRASE: Final = 3


def ordinal_features(question: Question, sentence: Sentence) -> Features:
    """None unless the question has an order. "The first since 2017" is not the first."""
    order, words = question.query.order, sentence.words
    if order is None:
        return {}
    asked = _phrase(map(term_of, split_words(question.query.description.text.partition(order.text or "\0")[2])))
    said = {i: position for i, word in enumerate(words) if (position := ordinal(word) or is_a(word, "foremost"))}
    if order.from_end:
        same = [i for i, word in enumerate(words) if is_a(word, "hindmost")]
        other = 1 in said.values()
    else:
        same = [i for i, position in said.items() if position == order.position and "since" not in words[i:]]
        other = bool(said) and not same
    return {
        "says_position": float(bool(same) and not order.from_end),
        "says_of_subject": max([_of_subject(asked, sentence, i) for i in same], default=0.0),
        "says_other": float(other),
        "says_other_of_subject": other * max([_of_subject(asked, sentence, i) for i in said], default=0.0),
    }


def _phrase(terms: Iterable[str]) -> list[str]:
    """The terms up to the next stop word, which stand for the noun phrase that an ordinal opens."""
    return list(takewhile(bool, islice(terms, _PHRASE)))


def _of_subject(asked: list[str], sentence: Sentence, word: int) -> float:
    """How far the ordinal at this word is of the thing asked for: "first female judge" is not of a premier."""
    if sentence.words[word + 1 : word + 2] == ["time"]:
        return 1.0
    own = _phrase(sentence.terms[word + 1 :])
    hits = sum([word < hit.word <= word + len(own) for hit in sentence.hits])
    return (hits / max(len(own), len(asked), 1)) ** 2
