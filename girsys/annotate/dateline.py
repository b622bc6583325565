"""The dateline: where and when a story was filed, as in "NAIROBI, Kenya, Aug 7 (AP) --"."""

import re
from typing import Final

from girsys.annotate.tables import word_list
from girsys.annotate.text import Text

_LONGEST: Final = 160
_MONTH: Final = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DAY: Final = r"\d\d?(?:st|nd|rd|th)?"
_DATE: Final = re.compile(
    rf"\b(?:(?:[a-z]{{3,6}}day,? )?(?:{_DAY} {_MONTH}|{_MONTH} {_DAY})(?:,? \d\d(?:\d\d)?)?"
    rf"|\d{{4}}-\d\d-\d\d|no date)\b",
    re.IGNORECASE,
)
# A dash or a colon, but not one inside the brackets of "(ACAN - EFE)".
_CLOSE: Final = re.compile(
    r"[-–—_:](?:(?<=-)-+|(?<=—)|(?<=[\s\d][-–_])(?=\s)|(?<=\).)|(?<=[A-Z]{4}:)(?=\s))(?![^()]{0,30}\))"
)
# "12 May 2014, Rome -", as aid agencies write it.
_TOWN: Final = r"[A-ZÀ-Þ][\w.'’]*+(?:-\w++)*+"
_DATE_FIRST: Final = re.compile(
    rf"(?i:(?:[a-z]{{3,6}}day,? )?(?:{_DAY} {_MONTH}|{_MONTH} {_DAY}),? \d{{4}}|\d{{4}}-\d\d-\d\d)"
    rf"(?:,| ?[-–—|/])? {_TOWN}(?:(?:,? | ?/ ?| (?:de|del|da|es|el|al|of|and) ){_TOWN}){{0,5}}"
    r"(?: \([^()]{2,40}\))?(?: ?(?:--+|[–—])| [-_](?=\s)|:(?=\s))"
)
_AGENCY: Final = re.compile(r"\([^()]{2,70}\)|/\w+/|\[[^\[\]]{2,70}\]")
_NAME: Final = re.compile(r"(?:[^\W\d_]|[ .,'’/-])*")
_PARTICLES: Final = frozenset(
    {"the", "of", "on", "upon", "no", "de", "del", "da", "do", "la", "el", "al", "es", "am", "and"}
)


def dateline_end(text: Text) -> int:
    """The offset at which a leading dateline ends, or 0 if there is none."""
    if text.dateline is None:
        text.dateline = _find_end(text)
    return text.dateline


def _find_end(text: Text) -> int:
    if not text.words:
        return 0
    string, start = text.string, text.starts[0]
    limit = min(start + _LONGEST, text.body)
    if dated := _DATE_FIRST.match(string, start, limit):
        return dated.end()
    close = _CLOSE.search(string, start, limit)
    if close and close[0] == ":" and not text.words[0].isupper():
        close = None  # A heading, such as "Civil War (2005–2010):".
    if close and _is_dateline(string[start : close.start()], string[close.end() : close.end() + 40], closed=True):
        return close.end()
    line = string.find("\n", start, limit)
    return line if line > 0 and _is_dateline(string[start:line], "", closed=False) else 0


def _is_dateline(head: str, following: str, closed: bool) -> bool:
    """A place, a date and an agency, and nothing else. With no closing dash it takes more to convince."""
    head, agencies = _AGENCY.subn(",", " ".join(head.split()))
    head, *after_date = _DATE.split(head, maxsplit=1)
    dates = len(after_date)
    if dates and (after_date[0].strip(" ,.") or head.lower().split()[-1:] in (["on"], ["the"], ["of"])):
        return False
    if not _NAME.fullmatch(head):
        return False
    parts = [words for part in head.split(",") if (words := part.split())]
    if not parts:
        return dates > 0
    if len(parts) > 3 or not all(_is_name(words, dated=closed and dates > 0) for words in parts):
        return False
    capitals = parts[0][-1].isupper()
    if not closed:
        return (capitals and dates + agencies > 0) or (dates > 0 and agencies > 0)
    if dates or agencies:
        return True
    if following.isupper():
        return len(parts) == 2 or (len(parts) == 1 and len(parts[0]) == 1)
    return capitals or len(parts) == 2


def _is_name(words: list[str], dated: bool) -> bool:
    """Whether the words could name a place. Beside a date and a dash, any few words will do."""
    stop_words = word_list("stop_words.txt")
    return len(words) <= 5 and all(
        word.lower() in _PARTICLES
        or (word.isupper() and (dated or len(word) == 2))
        or (word.lower() not in stop_words and (dated or not word.islower()))
        for word in words
    )
