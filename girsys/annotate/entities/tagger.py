"""Find the people, organisations and named events in a text, and join short forms to full names."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Final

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
from girsys.annotate.tags import EntityTag, Tag
from girsys.annotate.text import Text
from girsys.records.filter import DateMention, EntityKind, EntityMention, PlaceMention

_SAMPLE: Final = 30
_OPENING_BRACKETS: Final = ("(", "[", "<")
_CLOSING_BRACKETS: Final = (")", "]", ">")
_FullNames = dict[str, EntityTag]


def tag_entities(
    text: Text, places: Sequence[PlaceMention], dates: Sequence[DateMention], question: bool = False
) -> tuple[EntityMention, ...]:
    """The names, in order, that are neither places nor dates. A name may hold a place: Bank of Japan."""
    taken = [[Tag(mention.start, mention.end, mention.text) for mention in kind] for kind in (places, dates)]
    return tuple([tag.mention() for tag in find_entities(text, taken[0], taken[1], question)])


def find_entities(text: Text, places: Sequence[Tag], dates: Sequence[Tag], question: bool = False) -> list[EntityTag]:
    placed, dated = _words_of(text, places), _words_of(text, dates)
    title = text.word_at(text.body)
    names: list[Name] = []
    caseless: list[tuple[int, int]] = []
    for start, stop in [(0, title), (title, len(text.words))]:
        if start == stop:
            continue
        if _case_tells(text.words, start, stop, question, is_title=start == title):
            names += capitalised_names(text, start, stop, placed, dated)
        else:
            names += caseless_names(text, start, stop, placed, dated)
            caseless.append((start, stop))
    tags = [_tag(text, name) for name in names]
    full_names = _full_names(text, names, tags)
    if not full_names:
        return tags
    if caseless:
        tags += [_tag(text, name) for name in _short_forms(text, caseless, full_names, names, placed | dated)]
        tags.sort(key=attrgetter("start"))
    for i, tag in enumerate(tags):
        if full := full_names.get(tag.name.lower()):
            tags[i] = EntityTag(tag.start, tag.end, tag.text, full.name, full.kind)
    return tags


def _tag(text: Text, name: Name) -> EntityTag:
    start, end = text.starts[name.first], text.ends[name.last]
    written = text.words[name.first] if name.first == name.last else text.string[start:end]
    plain = all(text.gaps[i] == " " for i in range(name.first + 1, name.last + 1))
    return EntityTag(start, end, written, written if plain else " ".join(written.split()), name.kind)


def _words_of(text: Text, tags: Sequence[Tag]) -> set[int]:
    words: set[int] = set()
    for tag in tags:
        i = text.word_at(tag.start)
        words.add(i)
        while i + 1 < len(text.starts) and text.starts[i + 1] < tag.end:
            i += 1
            words.add(i)
    return words


def _case_tells(words: list[str], start: int, stop: int, question: bool, is_title: bool) -> bool:
    """Whether capitals mark names here. They do not in upper case, lower case or a Headline In Title Case."""
    sample = words[start : stop : (stop - start) // _SAMPLE + 1]
    if is_title:
        return any(word.islower() and word not in STOP_WORDS for word in sample)
    lower = sum(word.islower() for word in sample)
    if lower * 8 < len(sample):
        return len(sample) < 12 and not "".join(sample).isupper()
    # A question's first capital is only good manners.
    return any(words[i].isalpha() and not words[i].islower() for i in range(start + question, stop))


def _full_names(text: Text, names: list[Name], tags: list[EntityTag]) -> _FullNames:
    """Each short form, in lower case, with the first full name that it could stand for."""
    full_names: _FullNames = {}
    for i, name in enumerate(names):
        if name.first < name.last:
            words = text.lowered[name.first : name.last + 1]
            forms = _shortenings(words, name.kind)
            if name.kind != "person":
                forms.append(_bracketed(text, name.last + 1, words))
            for form in forms:
                if len(form) > 1 and form not in full_names:
                    full_names[form] = tags[i]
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
    text: Text, parts: list[tuple[int, int]], full_names: _FullNames, names: list[Name], taken: set[int]
) -> list[Name]:
    """Surnames and acronyms in the parts where nothing else shows them to be names."""
    lowered = text.lowered
    found = [
        i
        for start, stop in parts
        for i in range(start, stop)
        if lowered[i] in full_names and i not in taken and len(lowered[i]) > 2 and not is_common(lowered[i])
    ]
    if not found:
        return []
    named = {i for name in names for i in range(name.first, name.last + 1)}
    return [Name(i, i, "other") for i in found if i not in named]
