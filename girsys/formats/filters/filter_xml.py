"""Documents' filters as XML. schema/filters.xsd defines it."""

import logging
from collections.abc import Iterable, Iterator
from typing import TextIO, get_args

from girsys.formats.filters.period_xml import PERIOD_ATTRIBUTES, period_attributes, read_period
from girsys.formats.filters.place_xml import (
    PLACE_ATTRIBUTES,
    PlaceReader,
    Resolver,
    UnknownPlace,
    enclosing_elements,
    place_element,
)
from girsys.formats.filters.record_xml import Element, Source, attributes, escape, nested, read_records, write_records
from girsys.records.filter import PLACE_USES, DateMention, EntityKind, EntityMention, Filter, PlaceMention
from girsys.records.period import Period
from girsys.records.place import Place

_log = logging.getLogger(__name__)
_SPAN = ("start", "end", "text")
_PLACE = (*PLACE_ATTRIBUTES, *_SPAN, "use")
_DATE = ("role", *PERIOD_ATTRIBUTES, *_SPAN, "dateline")
_ENTITY = ("type", "name", *_SPAN)
_ENTITY_KINDS: tuple[EntityKind, ...] = get_args(EntityKind)
_PARTS = {"geographic": "place", "temporal": "date", "entities": "entity"}


def write_filters(filters: Iterable[Filter], stream: TextIO) -> None:
    write_records("filters", map(_lines, filters), stream)


def read_filters(source: Source, resolver: Resolver | None = None) -> Iterator[Filter]:
    """The filters in an open stream, a file, or the XML files under a folder.

    `resolver`, such as a Gazetteer, completes the places that have only an id or a name. Another tagger knows places
    that it lacks: those with no coordinates are left out, with one warning.
    """
    places, unknown = PlaceReader(resolver), _Unknown()
    for record in read_records(source, "filters", "filter"):
        yield _filter(record, places, unknown)
    if unknown.first:
        _log.warning("Unknown places left out: %d. The first is at %s.", unknown.count, unknown.first)


class _Unknown:
    count = 0
    first = ""


def _lines(filter: Filter) -> list[str]:
    places = [place_element(place, "scope") for place in filter.scope]
    for mention in filter.places:
        use = "" if mention.use == "literal" else f' use="{mention.use}"'
        places.append(place_element(mention.place, "mentioned", _span(mention) + use))
    places += enclosing_elements((*filter.scope, *(mention.place for mention in filter.places)))
    dates = [f'<date role="published"{period_attributes(filter.published)}/>'] if filter.published else []
    for date in filter.dates:
        value = period_attributes(date.period) if date.period else ""
        dates.append(f'<date role="mentioned"{_span(date)}{value}{attributes(dateline=date.dateline or None)}/>')
    entities = [f'<entity{_span(e)} type="{e.kind}" name="{escape(e.name)}"/>' for e in filter.entities]
    parts = [*nested("geographic", places), *nested("temporal", dates), *nested("entities", entities)]
    return nested("filter", parts, attributes(id=filter.id))


def _span(mention: PlaceMention | DateMention | EntityMention) -> str:
    offsets = f' start="{mention.start}" end="{mention.end}"' if mention.start >= 0 else ""
    return f'{offsets} text="{escape(mention.text)}"'


def _filter(record: Element, reader: PlaceReader, unknown: _Unknown) -> Filter:
    record.expect(("id",), _PARTS)
    if not (id := record.get("id").strip(" ")):
        raise record.error("<filter> needs the id of its document")
    for part in record.children:
        part.expect(tags=(_PARTS[part.tag],))
    places, dates, entities = ([item for part in record.all(tag) for item in part.children] for tag in _PARTS)
    scope, mentions = _places(places, reader, unknown)
    published, mentioned = _dates(dates)
    return Filter(id, published, scope, mentions, mentioned, tuple(map(_entity, entities)))


def _places(
    elements: list[Element], reader: PlaceReader, unknown: _Unknown
) -> tuple[tuple[Place, ...], tuple[PlaceMention, ...]]:
    reader.begin(elements)
    scope, mentions = [], []
    for element in elements:
        element.expect(_PLACE, text=True)
        role = element.choice("role", ("scope", "mentioned", "enclosing"))
        if role == "enclosing":
            continue
        try:
            place = reader.read(element)
        except UnknownPlace as error:
            unknown.count, unknown.first = unknown.count + 1, unknown.first or str(error)
            continue
        if role == "scope":
            scope.append(place)
        else:
            use = element.choice("use", PLACE_USES) or "literal"
            mentions.append(PlaceMention(*_read_span(element, place.name), place, use))
    return tuple(scope), tuple(mentions)


def _dates(elements: list[Element]) -> tuple[Period | None, tuple[DateMention, ...]]:
    published, mentions = None, []
    for element in elements:
        element.expect(_DATE, text=True)
        period = read_period(element)
        if element.choice("role", ("published", "mentioned")) != "published":
            span = _read_span(element, element.get("value"))
            mentions.append(DateMention(*span, period, element.flag("dateline", False)))
        elif published or not period:
            raise element.error("a filter has at most one publication date, which needs a value such as 2004-12-26")
        else:
            published = period
    return published, tuple(mentions)


def _entity(element: Element) -> EntityMention:
    element.expect(_ENTITY, text=True)
    start, end, text = _read_span(element, element.get("name"))
    if not (name := element.get("name") or text):
        raise element.error("<entity> needs a name")
    if element.get("type").lower() == "organization":
        element.values["type"] = "organisation"
    return EntityMention(start, end, text, name, element.choice("type", _ENTITY_KINDS) or "other")


def _read_span(element: Element, name: str) -> tuple[int, int, str]:
    start, end = element.integer("start", -1), element.integer("end", -1)
    text = element.get("text") if "text" in element.values else element.text.strip() or name
    if start in (None, -1) and end in (None, -1):
        return -1, -1, text
    if start is None or end is None or not 0 <= start <= end:
        raise element.error("give both start and end, with start not after end, or give neither")
    return start, end, text
