"""Publishers' credits, such as "(Jerusalem Post)", whose place names say nothing of where a story happened."""

import re
from typing import Final

from girsys.annotate.tables import word_list
from girsys.annotate.text import Text

_BRACKETS: Final = re.compile(r"\((?:[^()\n]|\([^()\n]{1,30}\)){1,90}+\)")
_LINE_END: Final = re.compile(r"[. \t]{0,5}(?:\r?\n|$)")
_PRESS: Final = word_list("press_words.txt")
_STOP_WORDS: Final = word_list("stop_words.txt") | {"via", "de", "del", "della", "la", "le", "el", "al", "du", "da"}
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
    credits = []
    for run in runs:
        spans = [(text.word_at(start), text.word_at(end - 1) - 1) for start, end in run]
        names = [(first, last) for first, last in spans if _is_name(text, first, last)]
        press = [(first, last) for first, last in names if not _PRESS.isdisjoint(text.lowered[first : last + 1])]
        if names and _LINE_END.match(string, run[-1][1]) and (press or _follows_sentence(text, run[0][0])):
            credits += names
        else:
            credits += press
    return credits


def _is_name(text: Text, first: int, last: int) -> bool:
    words = [i for i in range(first, last + 1) if text.lowered[i] not in _STOP_WORDS or text.words[i].isupper()]
    named = [i for i in words if text.spellings[i].has_capital]
    if not named or len(words) > 8:
        return False
    return all(text.spellings[i].has_capital or text.spellings[i].figure or text.gaps[i] != " " for i in words)


def _follows_sentence(text: Text, offset: int) -> bool:
    before = text.string[max(0, offset - 5) : offset].rstrip(" ")
    # "In the U.S. (Texas)" goes on after its stop.
    return before.endswith(_SENTENCE_ENDS) and not (before[-3:-2] == "." and before[-2:-1].isupper())
