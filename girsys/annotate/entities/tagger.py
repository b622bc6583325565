"""Find the people, organisations and named events in a text, and join short forms to full names."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import compress, count

from girsys.annotate.entities.capitalised import capitalised_names
from girsys.annotate.entities.caseless import caseless_names
from girsys.annotate.entities.vocabulary import (
    COMPANY_ENDINGS,
    EVENT_OPENERS,
    GIVEN_NAMES,
    STOP_WORDS,
    SUFFIXES,
    Name,
    is_common,
)
from girsys.annotate.text import Text
from girsys.records.filter import DateMention, EntityKind, EntityMention, PlaceMention

_SAMPLE = 30
_OPENING_BRACKETS, _CLOSING_BRACKETS = ("(", "[", "<"), (")", "]", ">")
_FullNames = dict[str, tuple[str, EntityKind]]


def tag_entities(
    text: Text, places: Sequence[PlaceMention], dates: Sequence[DateMention], question: bool = False
) -> tuple[EntityMention, ...]:
    """The names, in order, that are neither places nor dates. A name may hold a place: Bank of Japan."""
    placed, dated = _words_of(text, places), _words_of(text, dates)
    title = text.word_at(text.body)
    names: list[Name] = []
    caseless: list[range] = []
    for start, stop in ((0, title), (title, len(text.words))):
        if start == stop:
            continue
        if _case_tells(text.words[start:stop], question, is_title=start == title):
            names += capitalised_names(text, start, stop, placed, dated)
        else:
            names += caseless_names(text, start, stop, placed, dated)
            caseless.append(range(start, stop))
    full_names = _full_names(text, names)
    if caseless and full_names:
        names = sorted([*names, *_short_forms(text, caseless, full_names, names, placed | dated)])
    string, starts, ends = text.string, text.starts, text.ends
    mentions = []
    for first, last, kind in names:
        start, end = starts[first], ends[last]
        written = string[start:end]
        name = written if first == last else " ".join(written.split())
        mentions.append(EntityMention(start, end, written, *full_names.get(name.lower(), (name, kind))))
    return tuple(mentions)


def _words_of(text: Text, mentions: Iterable[PlaceMention | DateMention]) -> set[int]:
    words: set[int] = set()
    ends = text.ends
    for mention in mentions:
        first = bisect_right(ends, mention.start)
        words.add(first)
        if ends[first] < mention.end:
            words.update(range(first + 1, bisect_left(text.starts, mention.end, first)))
    return words


def _case_tells(words: list[str], question: bool, is_title: bool) -> bool:
    """Whether capitals mark names here. They do not in upper case, lower case or a Headline In Title Case."""
    sample = words[:: len(words) // _SAMPLE + 1]
    if is_title:
        return not STOP_WORDS.issuperset([word for word in sample if word.islower()])
    lower = sum(map(str.islower, sample))
    if lower * 8 < len(sample):
        return len(sample) < 12 and not "".join(sample).isupper()
    # A question's first capital is only good manners.
    return not all(map(str.islower, filter(str.isalpha, words[question:])))


def _full_names(text: Text, names: list[Name]) -> _FullNames:
    """Each short form, in lower case, with the first full name that it could stand for."""
    full_names: _FullNames = {}
    for first, last, kind in names:
        if first < last:
            name = " ".join(text.string[text.starts[first] : text.ends[last]].split())
            words = text.lowered[first : last + 1]
            for form in (*_shortenings(words, kind), _bracketed(text, last + 1, words) if kind != "person" else ""):
                if len(form) > 1 and form not in full_names:
                    full_names[form] = name, kind
    return full_names


def _shortenings(words: list[str], kind: EntityKind) -> list[str]:
    if kind == "person":
        # In Spanish the first of two surnames is the one that is used alone.
        return [word for word in words[1:] if word not in SUFFIXES and word not in GIVEN_NAMES] or words[-1:]
    if kind == "event":
        return words[1:] if len(words) == 2 and words[0] in EVENT_OPENERS else []
    initials = "".join([word[0] for word in words if word not in STOP_WORDS])
    if words[-1] in COMPANY_ENDINGS:
        return [initials, initials[:-1], words[0], " ".join(words[:2]), " ".join(words[:-1])]
    return [initials] if kind == "organisation" else [initials, words[-1]]


def _bracketed(text: Text, i: int, name: list[str]) -> str:
    """Word i, if it is an acronym in brackets. That of a foreign name shares few of its initials, but some."""
    if not text.gaps[i].endswith(_OPENING_BRACKETS) or i == len(text.words) or "." in text.gaps[i]:
        return ""
    closed = text.gaps[i + 1].startswith(_CLOSING_BRACKETS) and text.words[i].isupper()
    return text.lowered[i] if closed and any(word[0] in text.lowered[i] for word in name) else ""


def _short_forms(
    text: Text, parts: list[range], full_names: _FullNames, names: list[Name], taken: set[int]
) -> list[Name]:
    """Surnames and acronyms in the parts where nothing else shows them to be names."""
    lowered = text.lowered
    found = [
        i
        for part in parts
        for i in compress(count(part.start), map(full_names.__contains__, lowered[part.start : part.stop]))
        if i not in taken and len(lowered[i]) > 2 and not is_common(lowered[i])
    ]
    if not found:
        return []
    named = {i for first, last, _ in names for i in range(first, last + 1)}
    return [Name(i, i, "other") for i in found if i not in named]
