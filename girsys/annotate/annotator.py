"""The three taggers joined: a document becomes its filter."""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from girsys.annotate.dates.tagger import find_dates, publication_date
from girsys.annotate.entities.tagger import find_entities
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.places.scope import scope_of
from girsys.annotate.places.tagger import PlaceTagger
from girsys.annotate.tags import Tags
from girsys.annotate.text import Text
from girsys.records.document import Document
from girsys.records.filter import Filter

# Each tagger goes over this many characters before the next begins, which keeps its tables in the processor's cache.
_GROUP = 50_000


@contextmanager
def few_collections() -> Iterator[None]:
    """For a process that only annotates or indexes. That makes many small objects and few cycles, so frequent garbage
    collections would only rescan the caches."""
    usual = gc.get_threshold()
    gc.set_threshold(1_000_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def text_of(document: Document) -> Text:
    return Text(document.content, len(document.text))


class Annotator:
    def __init__(self, gazetteer: Gazetteer):
        self._places = PlaceTagger(gazetteer)

    def annotate(self, documents: Iterable[Document]) -> Iterator[tuple[Text, Filter]]:
        """Each document's words and its filter, in order."""
        return ((text, tags.filter(document.id)) for document, text, tags in self.tag(documents))

    def tag(self, documents: Iterable[Document]) -> Iterator[tuple[Document, Text, Tags]]:
        group, size = [], 0
        for document in documents:
            group.append(document)
            size += len(document.text) + 1
            if size >= _GROUP:
                yield from self._tag(group)
                group, size = [], 0
        yield from self._tag(group)

    def _tag(self, documents: list[Document]) -> Iterator[tuple[Document, Text, Tags]]:
        texts = list(map(text_of, documents))
        published = list(map(publication_date, texts, (document.published for document in documents)))
        dates = list(map(find_dates, texts, published))
        places = list(map(self._places.find, texts))
        entities = list(map(find_entities, texts, places, dates))
        tags = list(map(Tags, published, map(scope_of, places), places, dates, entities))
        return zip(documents, texts, tags, strict=True)
