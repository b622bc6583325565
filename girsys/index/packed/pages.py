"""A document and its filter as pages, so that reading a passage costs the same in a document of any length.

Page p has the text's characters from p · PAGE on, and the mentions that start there. The first page also has the
header, as `document_to_bytes` writes it, and the last has the title's mentions. A page of mentions is a line of JSON:

    [published, scope, place spans, ids, uses, date spans, periods, datelines, entity spans, names, kinds]

It repeats nothing that the text says. A span is the gap since the previous mention's end, then a length, or
[length, text] where the text at those offsets is another. A name is 0 where it is the mention's text. A period is its
value where `Period.parse` gives it back. If the mentions are out of order, the first page has all and the rest are
empty. Indexes store these bytes, so changing them changes the index format.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Final, get_args

import orjson

from girsys.annotate.tags import Tag, Tags
from girsys.index.packed.packing import document_from_bytes, period_from_fields
from girsys.records.filter import PLACE_USES, DateMention, EntityKind, EntityMention, Filter, PlaceMention
from girsys.records.period import Period
from girsys.records.place import Place

PAGE: Final = 4096
_KINDS: Final[tuple[EntityKind, ...]] = get_args(EntityKind)
_KIND_NUMBERS: Final = {kind: number for number, kind in enumerate(_KINDS)}
_USE_NUMBERS: Final = {use: number for number, use in enumerate(PLACE_USES)}


def text_pages(document: bytes) -> list[bytes]:
    """A packed document, cut so that joining the pages gives it back."""
    text = document_from_bytes("-", document).text
    later = [text[start : start + PAGE].encode() for start in range(PAGE, len(text), PAGE)]
    return [document[: len(document) - sum([len(page) for page in later])], *later]


def mention_pages(tags: Tags, content: str, text_length: int) -> bytes:
    """One line a page of the text."""
    count = (text_length + PAGE - 1) // PAGE
    if count <= 1:
        return _page(tags, content)
    if not (_in_order(tags.places, count) and _in_order(tags.dates, count) and _in_order(tags.entities, count)):
        return _page(tags, content) + b"\n" * (count - 1)
    pages = [Tags(tags.published, tags.scope, [], [], []) for _ in range(count)]
    for place in tags.places:
        pages[_page_of(place, count)].places.append(place)
    for date in tags.dates:
        pages[_page_of(date, count)].dates.append(date)
    for entity in tags.entities:
        pages[_page_of(entity, count)].entities.append(entity)
    return b"\n".join([_page(page, content) for page in pages])


def _page_of(tag: Tag, count: int) -> int:
    return min(max(tag.start, 0) // PAGE, count - 1)


def _in_order(tags: Sequence[Tag], count: int) -> bool:
    pages = [_page_of(tag, count) for tag in tags]
    return pages == sorted(pages)


def _page(tags: Tags, content: str) -> bytes:
    fields = [
        _packed_period(tags.published),
        [place.id for place in tags.scope],
        _packed_spans(tags.places, content),
        [tag.id for tag in tags.places],
        [_USE_NUMBERS[tag.use] for tag in tags.places],
        _packed_spans(tags.dates, content),
        [_packed_period(tag.period) for tag in tags.dates],
        [int(tag.dateline) for tag in tags.dates],
        _packed_spans(tags.entities, content),
        [0 if tag.name == tag.text else tag.name for tag in tags.entities],
        [_KIND_NUMBERS[tag.kind] for tag in tags.entities],
    ]
    return orjson.dumps(fields)


def _packed_spans(tags: Sequence[Tag], content: str) -> list[object]:
    packed: list[object] = []
    end = 0
    for tag in tags:
        packed.append(tag.start - end)
        start, end = tag.start, tag.end
        packed.append(end - start if start >= 0 and content[start:end] == tag.text else [end - start, tag.text])
    return packed


def _packed_period(period: Period | None) -> object:
    if period is None:
        return None
    plain = _parsed(period.value)
    if plain and plain.first == period.first and plain.last == period.last and plain.precision == period.precision:
        return plain.value
    return period.first.toordinal(), period.last.toordinal(), period.precision, period.value


@lru_cache(maxsize=20_000)
def _parsed(value: str) -> Period | None:
    try:
        period = Period.parse(value)
    except (ValueError, OverflowError):
        return None
    return period if period.value == value else None


def filter_from_pages(
    document_id: str, pages: Sequence[bytes], text: str, start: int, end: int, place_of: Callable[[int], Place]
) -> Filter:
    """The mentions between two offsets. `text` is the document's from `start`, or from 0 if `start` is below it."""
    places: list[PlaceMention] = []
    dates: list[DateMention] = []
    entities: list[EntityMention] = []
    page: list[Any] = []
    for line in pages:
        if not line:
            continue
        page = orjson.loads(line)
        for i, first, last, words in _spans(page[2], text, start, end):
            places.append(PlaceMention(first, last, words, place_of(page[3][i]), PLACE_USES[page[4][i]]))
        for i, first, last, words in _spans(page[5], text, start, end):
            dates.append(DateMention(first, last, words, _period(page[6][i]), bool(page[7][i])))
        for i, first, last, words in _spans(page[8], text, start, end):
            name = page[9][i]
            entities.append(EntityMention(first, last, words, words if name == 0 else name, _KINDS[page[10][i]]))
    scope = tuple([place_of(place) for place in page[1]])
    return Filter(document_id, _period(page[0]), scope, tuple(places), tuple(dates), tuple(entities))


def _spans(packed: list[Any], text: str, start: int, end: int) -> list[tuple[int, int, int, str]]:
    """The number, the offsets and the text of each mention between `start` and `end`."""
    found: list[tuple[int, int, int, str]] = []
    origin, last = max(start, 0), 0
    for i in range(len(packed) // 2):
        first: int = last + packed[2 * i]
        length = packed[2 * i + 1]
        last = first + (length if isinstance(length, int) else length[0])
        if start <= first and last <= end:
            found.append(
                (i, first, last, text[first - origin : last - origin] if isinstance(length, int) else length[1])
            )
    return found


def _period(packed: Any) -> Period | None:
    if packed is None:
        return None
    return _parsed(packed) if isinstance(packed, str) else period_from_fields(*packed)
