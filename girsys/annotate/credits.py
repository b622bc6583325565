"""Publishers' credits, such as "(Jerusalem Post)", whose place names say nothing of where a story happened."""

import re
from typing import Final

from girsys.annotate.tables import word_list
from girsys.annotate.text import Text

_BRACKETS: Final = re.compile(r"\([^()\n]{1,90}+(?:\([^()\n]{1,30}+\)[^()\n]{0,30}+)?\)")
_LINE_END: Final = re.compile(r"[. \t]{0,5}(?:\r?\n|$)")
_PRESS: Final = word_list("press_words.txt")
_STOP_WORDS: Final = word_list("stop_words.txt") | {"via", "de", "del", "della", "la", "le", "el", "al", "du", "da"}
_LONGEST: Final = 8
_SENTENCE_ENDS: Final = (".", "!", "?", '."', ".”", '?"', '!"', ".'", ".’")


def credit_spans(text: Text) -> list[tuple[int, int]]:
    """The first and last word of each credit: a name in brackets that has a word such as Times in it, or that stands
    after the last sentence of a paragraph."""
    if text.credits is None:
        text.credits = _find(text) if "(" in text.string else []
    return text.credits


def _find(text: Text) -> list[tuple[int, int]]:
    string = text.string
    runs: list[list[tuple[int, int]]] = []
    end = -9
    for match in _BRACKETS.finditer(string):
        start = match.start()
        if start - end > 3 or string[end:start].strip(" ,;."):
            runs.append([])
        end = match.end()
        runs[-1].append((start, end))
    credits: list[tuple[int, int]] = []
    for run in runs:
        names: list[tuple[int, int]] = []
        press: list[tuple[int, int]] = []
        for start, end in run:
            first, last = text.word_at(start), text.word_at(end - 1) - 1
            if _is_name(text, first, last):
                names.append((first, last))
                if not _PRESS.isdisjoint(text.lowered[first : last + 1]):
                    press.append((first, last))
        unknown = len(names) > len(press)
        closing = unknown and _LINE_END.match(string, run[-1][1]) and (press or _follows_sentence(text, run[0][0]))
        credits += names if closing else press
    return credits


def _is_name(text: Text, first: int, last: int) -> bool:
    """Whether there are a few words, each with a capital unless it is a small word, a figure or part of another."""
    named = 0
    for i in range(first, last + 1):
        spelling = text.spellings[i]
        if spelling.has_capital:
            named += 1
        elif not (spelling.figure or text.gaps[i] != " " or spelling.lowered in _STOP_WORDS):
            return False
    return 0 < named <= _LONGEST


def _follows_sentence(text: Text, offset: int) -> bool:
    before = text.string[max(0, offset - 5) : offset].rstrip(" ")
    # "In the U.S. (Texas)" goes on after its stop.
    return before.endswith(_SENTENCE_ENDS) and not (before[-3:-2] == "." and before[-2:-1].isupper())
