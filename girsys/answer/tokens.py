"""The words and pauses of a question or a sentence, with the terms that the index has for them."""

import re
from typing import Final, NamedTuple

from girsys.annotate.tables import word_list
from girsys.annotate.terms import term_of
from girsys.annotate.text import Text

_PAUSE: Final = re.compile(r"[,;:()\"“”—]|--|(?<=\s)[-–](?=\s)")
_STOP_WORDS: Final = word_list("stop_words.txt")
_DASHES: Final = frozenset(("-", "--", "–"))


class Tokens(NamedTuple):
    """A stop word's term is "". "Cease-fire" has its one term at its first half.

    `words` are in lower case, but for the names that would then be stop words: May, WHO.
    """

    typed: list[str]
    words: list[str]
    terms: list[str]
    starts: list[int]
    text: str


def tokenize(string: str) -> Tokens:
    text, tokens = Text(string), Tokens([], [], [], [], string)
    typed, words, terms, starts = tokens.typed, tokens.words, tokens.terms, tokens.starts
    own, end = text.word_terms(), 0
    for i, gap in enumerate(text.gaps):
        is_word = i < len(own)
        if gap == ":" and i and is_word and text.words[i].isdigit():
            # A time of day is one word.
            typed[-1] = string[starts[-1] : text.ends[i]]
            words[-1], terms[-1], end = typed[-1].lower(), term_of(typed[-1]), text.ends[i]
            continue
        if gap != " ":
            for pause in _PAUSE.finditer(gap):
                typed.append(pause[0])
                words.append("—" if pause[0] in _DASHES else pause[0])
                terms.append("")
                starts.append(end + pause.start())
        if is_word:
            typed.append(text.words[i])
            words.append(text.words[i] if own[i] and text.lowered[i] in _STOP_WORDS else text.lowered[i])
            terms.append(own[i])
            starts.append(text.starts[i])
            end = text.ends[i]
    return tokens
