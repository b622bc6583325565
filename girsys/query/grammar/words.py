"""Word classes, numbers and cuts, for the grammars to share."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache

from girsys.annotate.tables import table
from girsys.query.phrases import DATA
from girsys.query.wording import Wording

# An answer asks these of every word of its reports, so the answers for this many words are kept.
_WORDS = 16_384
_FIGURE = re.compile(r"([1-9]\d{0,2})(st|nd|rd|th)?", re.ASCII)
_LOOSE_PUNCTUATION = re.compile(r"^[\s,;:]+|[\s,;:]+(?=[,;:.?!](?:\s|$))|[\s,;:]+$")


@cache
def _classes() -> dict[str, dict[str, int]]:
    classes: dict[str, dict[str, int]] = {}
    for label, words in table("word_classes.tsv", DATA):
        members = classes.setdefault(label.removeprefix("$"), {})
        for word in words.split():
            members.setdefault(word, len(members) + 1)
    return classes


def is_a(word: str, *classes: str) -> bool:
    return any(word in _classes()[name] for name in classes)


def any_of(name: str) -> str:
    """A class as part of a regular expression."""
    return f"(?:{'|'.join(_classes()[name])})"


@lru_cache(_WORDS)
def cardinal(word: str) -> int:
    """3 for "three" or "3", and 0 for any other word."""
    figure = _FIGURE.fullmatch(word)
    return int(word) if figure and not figure[2] else _classes()["cardinal"].get(word, 0)


def ordinal(word: str) -> int:
    """3 for "third" or "3rd", and 0 for any other word."""
    figure = _FIGURE.fullmatch(word)
    return int(figure[1]) if figure and figure[2] else _classes()["ordinal"].get(word, 0)


@lru_cache(_WORDS)
def is_past(word: str) -> bool:
    return (len(word) > 3 and word.endswith("ed") and not word.endswith("eed")) or is_a(word, "past")


@lru_cache(_WORDS)
def is_plural(word: str) -> bool:
    regular = word.endswith("s") and len(word) > 3 and not word.endswith(("ss", "us", "is"))
    return is_a(word, "plural") or (regular and not is_a(word, "singular"))


def is_event(word: str) -> bool:
    if word.endswith("ies"):
        word = word[:-3] + "y"
    return any(is_a(word.removesuffix(ending), "event") for ending in ("", "s", "es"))


def is_superlative(word: str) -> bool:
    regular = (
        len(word) > 6 and word.endswith("est") and not word.endswith(("protest", "contest", "quest", "rest", "vest"))
    )
    return regular or word in ("most", "best", "worst")


def has_telling_capitals(wording: Wording) -> bool:
    """In Title Case or CAPITALS, a capital is no sign of a name."""
    return any(term and word.islower() for word, term in zip(wording.text.words, wording.terms, strict=True))


def asking_sentence(wording: Wording) -> range:
    """The words of the last sentence that ends in a question mark, or else of the last sentence."""
    ends = [*wording.text.openings[1:], len(wording)]
    sentences = [range(start, end) for start, end in zip(wording.text.openings, ends, strict=False)] or [range(0)]
    return next((words for words in reversed(sentences) if "?" in wording.text.gaps[words.stop]), sentences[-1])


def phrase_end(wording: Wording, start: int) -> int:
    """The end of the run of nouns and adjectives that starts at this word."""
    end = start
    while end < len(wording) and (end == start or wording.joined[end]):
        word = wording.lower[end]
        inside = wording.text.gaps[end] in ("-", "'", "’") or wording.text.gaps[end + 1] == "-"
        ends = (
            not wording.terms[end]
            or is_a(word, "preposition")
            or (end > start and is_past(word) and wording.lower[end - 1] != "s")
        )
        if ends and not inside:
            break
        end += 1
    return end


def offsets(wording: Wording, words: range) -> tuple[int, int]:
    return wording.text.starts[words.start], wording.text.ends[words.stop - 1]


def without(string: str, cuts: Iterable[tuple[int, int]]) -> str:
    """The text less the stretches between these offsets, and less the commas that they leave stranded."""
    pieces, end = [], 0
    for start, stop in sorted(cuts):
        pieces.append(string[end:start])
        end = max(end, stop)
    return _LOOSE_PUNCTUATION.sub("", " ".join(" ".join([*pieces, string[end:]]).split()))
