"""Filters that another tagger made, matched to their documents."""

import logging
import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TypeVar

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.errors import InputError, StorageError
from girsys.formats.filters.filter_xml import read_filters
from girsys.formats.points import point_place
from girsys.index.packed.packing import filter_from_bytes, filter_to_bytes
from girsys.index.packed.place_table import PlaceTable
from girsys.records.document import Document
from girsys.records.filter import DateMention, EntityMention, Filter, PlaceMention
from girsys.records.place import Place

log = logging.getLogger(__name__)

# How far from its stated offsets a mention is looked for.
_DRIFT = 1000

Mention = TypeVar("Mention", PlaceMention, DateMention, EntityMention)


class ImportedFilters:
    """Filters may come in any order and number, so they wait in a temporary database on disk."""

    def __init__(self, path: str | Path, gazetteer: Gazetteer):
        self._path, self._gazetteer = path, gazetteer
        self._places = PlaceTable()
        self._database = sqlite3.connect("")
        self._areas: dict[tuple[int, str], Place] = {}
        self._misplaced = 0

    def pair(self, documents: Iterable[Document]) -> Iterator[tuple[Document, Filter | None]]:
        """Each document with its filter, or with None where the file has none for it."""
        total, example = self._load()
        place_of = cache(self._places.place)
        matched, lacking, first_lacking = 0, 0, ""
        for document in documents:
            row = self._database.execute("SELECT data FROM filters WHERE id = ?", (document.id,)).fetchone()
            if row:
                matched += 1
                yield document, self._fit(filter_from_bytes(document.id, row[0], place_of), document)
            else:
                lacking, first_lacking = lacking + 1, first_lacking or document.id
                yield document, None
        if lacking and not matched:
            problem = f"no filter has the id of a document: filters have ids such as {example!r}"
            raise InputError(f"{problem}, and documents such as {first_lacking!r}", self._path)
        for count, remark in (
            (lacking, f"documents with no filter there, annotated by girsys (the first is {first_lacking})"),
            (total - matched, "filters with no document in the corpus, left out"),
            (self._misplaced, "mentions whose text is not at their offsets, moved to it or left without any"),
        ):
            if count:
                log.warning("%s: %s: %s", self._path, remark, f"{count:,}")

    def close(self) -> None:
        self._database.close()

    def _load(self) -> tuple[int, str]:
        """Read the whole file, so that a fault in it shows before any work. Gives the count and one id."""
        total, last = 0, ""
        try:
            self._database.execute("CREATE TABLE filters (id TEXT PRIMARY KEY, data BLOB)")
            for record in map(self._completed, read_filters(self._path, self._gazetteer)):
                total, last = total + 1, record.id
                self._places.add_all(record)
                self._database.execute("INSERT INTO filters VALUES (?, ?)", (record.id, filter_to_bytes(record)))
        except sqlite3.IntegrityError:
            raise InputError(f"there are two filters for the document {last!r}: keep one", self._path) from None
        except sqlite3.OperationalError as error:
            raise StorageError(f"cannot hold the filters in the temporary folder ({error}): free space") from None
        if not total:
            raise InputError("there is no filter here; `gir annotate` prints examples", self._path)
        return total, last

    def _completed(self, record: Filter) -> Filter:
        places = (m if (place := self._settled(m.place)) is m.place else replace(m, place=place) for m in record.places)
        return replace(record, scope=tuple(map(self._settled, record.scope)), places=tuple(places))

    def _settled(self, place: Place) -> Place:
        """Fit a place that the gazetteer lacks among those that it has."""
        try:
            known = self._gazetteer.place(place.id)
        except KeyError:
            known = None
        if known and known.name == place.name:
            return place
        # The file may give the id of one of the gazetteer's own places to another.
        place_id = point_place(place.lat, place.lon, place.name, place.kind).id if known else place.id
        # Other taggers seldom list every enclosing area, and a search for Africa depends on them.
        # A place in a region or on a river, though, need not be in all that encloses these.
        areas = [self._areas.get((area.id, area.name)) or self._settle_area(area) for area in place.within]
        beyond = [outer for area in areas if area.kind not in ("region", "feature") for outer in area.within]
        return replace(place, id=place_id, within=tuple(dict.fromkeys((*areas, *beyond))))

    def _settle_area(self, area: Place) -> Place:
        return self._areas.setdefault((area.id, area.name), self._settled(area))

    def _fit(self, record: Filter, document: Document) -> Filter:
        content = document.content
        return replace(
            record,
            published=record.published or document.published,
            places=tuple(self._placed(mention, content) for mention in record.places),
            dates=tuple(self._placed(mention, content) for mention in record.dates),
            entities=tuple(self._placed(mention, content) for mention in record.entities),
        )

    def _placed(self, mention: Mention, content: str) -> Mention:
        """Offsets that count bytes, or another version of the text, would put evidence in the wrong sentence."""
        start, end, text = mention.start, mention.end, mention.text
        if start < 0 or (end <= len(content) and _stands_at(mention, content)):
            return mention
        self._misplaced += 1
        before, after = content.rfind(text, max(0, start - _DRIFT), end), content.find(text, start, end + _DRIFT)
        nearest = min((at for at in (before, after) if at >= 0 and text), key=lambda at: abs(at - start), default=-1)
        return replace(mention, start=nearest, end=nearest + len(text) if nearest >= 0 else -1)


def _stands_at(mention: PlaceMention | DateMention | EntityMention, content: str) -> bool:
    start, end = mention.start, mention.end
    found = content[start:end]
    # XML cannot carry control characters, so only letters and digits are compared.
    if found == mention.text or _letters(found) == _letters(mention.text):
        return True
    # Where the file gave no text, the name or the value stands in for it, and any whole words will do.
    if isinstance(mention, DateMention):
        name = mention.period.value if mention.period else ""
    else:
        name = mention.place.name if isinstance(mention, PlaceMention) else mention.name
    whole = found[:1].isalnum() and not (
        content[max(0, start - 1) : start].isalnum() or content[end : end + 1].isalnum()
    )
    return mention.text == name and whole and name not in content[max(0, start - _DRIFT) : end + _DRIFT]


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).casefold()
