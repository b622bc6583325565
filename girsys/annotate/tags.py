"""What the taggers find in a text: a filter's contents in plain classes.

A frozen record takes longer to make than its mention takes to find, so indexing packs these and makes none.
"""

from typing import final

from girsys.records.filter import DateMention, EntityKind, EntityMention, Filter, PlaceMention, PlaceUse
from girsys.records.period import Period
from girsys.records.place import Place


class Tag:
    __slots__ = ("end", "start", "text")

    def __init__(self, start: int, end: int, text: str):
        self.start, self.end, self.text = start, end, text


@final
class PlaceTag(Tag):
    __slots__ = ("id", "place", "use")

    def __init__(self, start: int, end: int, text: str, place: Place, use: PlaceUse):
        self.start, self.end, self.text, self.place, self.use = start, end, text, place, use
        self.id = place.id

    def mention(self) -> PlaceMention:
        return PlaceMention(self.start, self.end, self.text, self.place, self.use)


@final
class DateTag(Tag):
    __slots__ = ("dateline", "period")

    def __init__(self, start: int, end: int, text: str, period: Period | None, dateline: bool):
        self.start, self.end, self.text, self.period, self.dateline = start, end, text, period, dateline

    def mention(self) -> DateMention:
        return DateMention(self.start, self.end, self.text, self.period, self.dateline)


@final
class EntityTag(Tag):
    __slots__ = ("kind", "name")

    def __init__(self, start: int, end: int, text: str, name: str, kind: EntityKind):
        self.start, self.end, self.text, self.name, self.kind = start, end, text, name, kind

    def mention(self) -> EntityMention:
        return EntityMention(self.start, self.end, self.text, self.name, self.kind)


@final
class Tags:
    __slots__ = ("dates", "entities", "places", "published", "scope")

    def __init__(
        self,
        published: Period | None,
        scope: tuple[Place, ...],
        places: list[PlaceTag],
        dates: list[DateTag],
        entities: list[EntityTag],
    ):
        self.published, self.scope, self.places, self.dates, self.entities = published, scope, places, dates, entities

    @classmethod
    def of(cls, record: Filter) -> "Tags":
        return Tags(
            record.published,
            record.scope,
            [PlaceTag(m.start, m.end, m.text, m.place, m.use) for m in record.places],
            [DateTag(m.start, m.end, m.text, m.period, m.dateline) for m in record.dates],
            [EntityTag(m.start, m.end, m.text, m.name, m.kind) for m in record.entities],
        )

    def filter(self, document_id: str) -> Filter:
        return Filter(
            document_id,
            self.published,
            self.scope,
            tuple([place.mention() for place in self.places]),
            tuple([date.mention() for date in self.dates]),
            tuple([entity.mention() for entity in self.entities]),
        )
