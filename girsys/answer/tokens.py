"""The words and pauses of a question or a sentence, with the terms that the index has for them."""

import re
from typing import Final, NamedTuple

from girsys.annotate.terms import term_of
from girsys.annotate.text import Text

_TOKEN: Final = re.compile(r"(?:[A-Za-z]\.){2,}|\w+(?:[.,:]\d+)*|[,;:()\"“”—]|--|(?<=\s)[-–](?=\s)")
_DASHES: Final = frozenset(("-", "--", "–"))


class Tokens(NamedTuple):
    """A stop word's term is "". "Cease-fire" has its one term at its first half."""

    typed: list[str]
    words: list[str]
    terms: list[str]
    starts: list[int]
    text: str


def tokenize(string: str) -> Tokens:
    text, found = Text(string), list(_TOKEN.finditer(string))
    own = {(start, end): term for start, end, term in zip(text.starts, text.ends, text.word_terms(), strict=True)}
    typed: list[str] = [token[0] for token in found]
    terms = [own[token.span()] if token.span() in own else term_of(token[0]) for token in found]
    words = ["—" if word in _DASHES else word.lower() for word in typed]
    return Tokens(typed, words, terms, [token.start() for token in found], string)
