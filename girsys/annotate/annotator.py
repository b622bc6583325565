"""The three taggers joined: a document becomes its filter."""

from girsys.annotate.dates.tagger import publication_date, tag_dates
from girsys.annotate.entities.tagger import tag_entities
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.places.scope import scope_of
from girsys.annotate.places.tagger import PlaceTagger
from girsys.annotate.text import Text
from girsys.records.document import Document
from girsys.records.filter import Filter


class Annotator:
    def __init__(self, gazetteer: Gazetteer):
        self._places = PlaceTagger(gazetteer)

    def annotate(self, document: Document, text: Text | None = None) -> Filter:
        """Pass `text` if `Text(document.content, len(document.text))` is already at hand."""
        if text is None:
            text = Text(document.content, len(document.text))
        published = publication_date(text, document.published)
        places = self._places.tag(text)
        dates = tag_dates(text, published)
        return Filter(document.id, published, scope_of(places), places, dates, tag_entities(text, places, dates))
