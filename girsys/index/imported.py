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
from girsys.index.packing import filter_from_bytes, filter_to_bytes
from girsys.index.place_table import PlaceTable
from girsys.records.document import Document
from girsys.records.filter import DateMention, EntityMention, Filter, PlaceMention
from girsys.records.place import Place

log = logging.getLogger(__name__)

Mention = TypeVar("Mention", PlaceMention, DateMention, EntityMention)


class ImportedFilters:
    """Filters may come in any order and number, so they wait in a temporary database on disk."""

    def __init__(self, path: str | Path, gazetteer: Gazetteer):
        self._path, self._gazetteer = path, gazetteer
        self._places = PlaceTable()
        self._database = sqlite3.connect("")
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
            (self._misplaced, "mentions whose text is not at their offsets, kept without offsets"),
        ):
            if count:
                log.warning("%s: %s: %s", self._path, remark, f"{count:,}")

    def close(self) -> None:
        self._database.close()

    def _load(self) -> tuple[int, str]:
        """Read the whole file, so that a fault in it shows before any work. Gives the count and one id."""
        from girsys.formats.filter_xml import read_filters

        total, last = 0, ""
        try:
            self._database.execute("CREATE TABLE filters (id TEXT PRIMARY KEY, data BLOB)")
            for record in read_filters(self._path):
                total, last = total + 1, record.id
                for place in (*(mention.place for mention in record.places), *record.scope):
                    if place.id not in self._places:
                        self._places.add(self._completed(place))
                self._database.execute("INSERT INTO filters VALUES (?, ?)", (record.id, filter_to_bytes(record)))
        except sqlite3.IntegrityError:
            raise InputError(f"there are two filters for the document {last!r}: keep one", self._path) from None
        except sqlite3.OperationalError as error:
            raise StorageError(f"cannot hold the filters in the temporary folder ({error}): free space") from None
        if not total:
            raise InputError("there is no filter here; `gir annotate` prints examples", self._path)
        return total, last

    def _completed(self, place: Place) -> Place:
        """Other taggers seldom list every enclosing area, and a search for Africa depends on them."""
        known = self._known(place)
        if known and set(place.within) <= set(known.within):
            population, radius = place.population or known.population, place.radius_km or known.radius_km
            return replace(place, within=known.within, population=population, radius_km=radius)
        areas = [self._completed(area) for area in place.within]
        # A place in a region or on a river need not be in all that encloses these.
        beyond = [outer for area in areas if area.kind not in ("region", "feature") for outer in area.within]
        return replace(place, within=tuple(dict.fromkeys((*areas, *beyond))))

    def _known(self, place: Place) -> Place | None:
        try:
            known = self._gazetteer.place(place.id)
        except KeyError:
            return None
        # Only GeoNames' ids mean the same to everyone.
        return known if place.id > 0 or known.name == place.name else None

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
        found = content[mention.start : mention.end]
        if mention.start < 0 or found == mention.text:
            return mention
        if mention.end <= len(content) and (not mention.text or _letters(found) == _letters(mention.text)):
            return mention
        self._misplaced += 1
        return replace(mention, start=-1, end=-1)


def _letters(text: str) -> str:
    """XML cannot carry control characters, and changes line ends."""
    return "".join(filter(str.isalnum, text)).casefold()
