"""Find the people, organisations and named events in a text, and join short forms to full names."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Final

from girsys.annotate.credits import credit_spans
from girsys.annotate.dates.vocabulary import MONTHS
from girsys.annotate.entities.capitalised import capitalised_names
from girsys.annotate.entities.caseless import caseless_names
from girsys.annotate.entities.kinds import kind_of
from girsys.annotate.entities.vocabulary import (
    CAPITALISED_HEADS,
    COMPANY_ENDINGS,
    EVENT_OPENERS,
    GIVEN_NAMES,
    PARTICLES,
    STOP_WORDS,
    SUFFIXES,
    Name,
    is_common,
)
from girsys.annotate.tags import EntityTag, Tag
from girsys.annotate.text import INVISIBLE, Text
from girsys.records.filter import DateMention, EntityKind, EntityMention, PlaceMention

_SAMPLE: Final = 30
_OPENING_BRACKETS: Final = ("(", "[", "<")
_CLOSING_BRACKETS: Final = (")", "]", ">")
_START: Final = attrgetter("start")
_FullNames = dict[str, Name]


def tag_entities(
    text: Text, places: Sequence[PlaceMention], dates: Sequence[DateMention], question: bool = False
) -> tuple[EntityMention, ...]:
    """The names, in order, that are neither places nor dates. A name may hold a place: Bank of Japan."""
    taken = [[Tag(mention.start, mention.end, mention.text) for mention in kind] for kind in (places, dates)]
    return tuple([tag.mention() for tag in find_entities(text, taken[0], taken[1], question)])


def find_entities(text: Text, places: Sequence[Tag], dates: Sequence[Tag], question: bool = False) -> list[EntityTag]:
    text = text.visible()
    placed, skipped = _words_of(text, places), _words_of(text, dates)
    title = text.word_at(text.body)
    publishers = [] if question else _publishers(text)
    for publisher in publishers:
        for i in range(publisher.first, publisher.last + 1):
            skipped.add(i)
    names: list[Name] = []
    caseless: list[tuple[int, int]] = []
    for start, stop in [(0, title), (title, len(text.words))]:
        if start == stop:
            continue
        if _case_tells(text.words, start, stop, question, is_title=start == title):
            names += capitalised_names(text, start, stop, placed, skipped)
        else:
            names += caseless_names(text, start, stop, placed, skipped)
            caseless.append((start, stop))
    # A question In Title Case has no other sign of where its names end.
    guess = not question or any(word.islower() and word not in STOP_WORDS for word in text.words)
    for name in names:
        if guess and name.kind == "other" and name.first < name.last:
            name.kind = kind_of(text, name, placed)
    names += publishers
    full_names = _full_names(text, names)
    if caseless and full_names:
        names += _short_forms(text, caseless, full_names, names, placed | skipped)
    kinds = _kinds_of_words(text, names, full_names, placed, guess)
    tags: list[EntityTag] = []
    ordered = True
    for name in names:
        single = name.first == name.last
        if single and text.lowered[name.first] not in kinds and text.lowered[name.first] not in full_names:
            continue
        start, end = text.starts[name.first], text.ends[name.last]
        spelt = _spelt(text, name)
        written = text.words[name.first] if single and end - start == len(spelt) else text.string[start:end]
        key = text.lowered[name.first] if single else spelt.lower()
        full = full_names.get(key)
        ordered = ordered and (not tags or tags[-1].start < start)
        if full is None:
            tags.append(EntityTag(start, end, written, spelt, kinds[key] if single else name.kind))
        else:
            tags.append(EntityTag(start, end, written, _spelt(text, full), full.kind))
    return tags if ordered else sorted(tags, key=_START)


def _publishers(text: Text) -> list[Name]:
    """The names in credits. "AFP via France 24" is two."""
    names = []
    for first, last in credit_spans(text):
        for i in range(first, last + 2):
            if i > last or text.lowered[i] == "via" or (i > first and text.gaps[i].strip() in (",", ";", "/", "(")):
                if first < i and text.spellings[first].has_capital and text.lowered[first] not in MONTHS:
                    names.append(Name(first, i - 1, "organisation"))
                first = i + (i <= last and text.lowered[i] == "via")
    return names


def _kinds_of_words(
    text: Text, names: list[Name], full_names: _FullNames, placed: set[int], guess: bool
) -> dict[str, EntityKind]:
    """The kind of each one-word name that shortens no other. Its most telling mention decides for all."""
    kinds: dict[str, EntityKind] = {}
    guessed: set[str] = set()
    for name in names:
        word = text.lowered[name.first]
        if name.first < name.last or not name.sure or word in full_names:
            continue
        if name.kind != "other":
            kinds[word] = name.kind
        elif kinds.get(word, "other") == "other":
            kind = kinds[word] = kind_of(text, name, placed) if guess else "other"
            if kind == "organisation" and text.words[name.first].istitle():
                guessed.add(word)
    if guessed:
        # A word that the text also has in lower case is no name.
        for spelling in text.spellings:
            if not (spelling.has_capital or spelling.term_key < 0) and spelling.word in guessed:
                kinds[spelling.word] = "other"
    return kinds


def _spelt(text: Text, name: Name) -> str:
    """The name on one line, without soft hyphens."""
    if name.first == name.last:
        return text.words[name.first]
    if not name.spelt:
        written = text.string[text.starts[name.first] : text.ends[name.last]]
        plain = written.isprintable() and "  " not in written
        name.spelt = written if plain else " ".join(INVISIBLE.sub("", written).split())
    return name.spelt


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
    lower = 0
    for word in sample:
        if word.islower():
            lower += 1
            if lower * 8 >= len(sample):
                break
    if lower * 8 < len(sample):
        return len(sample) < 12 and not "".join(sample).isupper()
    # A question's first capital is only good manners.
    return any(words[i].isalpha() and not words[i].islower() for i in range(start + question, stop))


def _full_names(text: Text, names: list[Name]) -> _FullNames:
    """Each short form, in lower case, with the first full name that it could stand for."""
    full_names: _FullNames = {}
    for name in names:
        if name.first < name.last:
            words = text.lowered[name.first : name.last + 1]
            forms = _shortenings(words, name.kind)
            if name.kind != "person" and text.gaps[name.last + 1] != " ":
                forms.append(_bracketed(text, name.last + 1, words))
            for form in forms:
                if len(form) > 1 and form not in full_names:
                    full_names[form] = name
    return full_names


def _shortenings(words: list[str], kind: EntityKind) -> list[str]:
    if kind == "person":
        # In Spanish the first of two surnames is the one that is used alone.
        surnames = [word for word in words[1:-1] if word not in GIVEN_NAMES and word not in PARTICLES]
        return [word for word in (*surnames, words[-1]) if word not in SUFFIXES]
    if kind == "event":
        return words[1:] if len(words) == 2 and words[0] in EVENT_OPENERS else []
    initials = "".join([word[0] for word in words if word not in STOP_WORDS])
    if words[-1] in COMPANY_ENDINGS:
        return [initials, initials[:-1], words[0], " ".join(words[:2]), " ".join(words[:-1])]
    if kind == "organisation" and not is_common(words[0]) and words[-1] in CAPITALISED_HEADS and len(words) == 2:
        return [initials, words[0]]
    return [initials] if len(initials) > 2 or kind == "organisation" else []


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
