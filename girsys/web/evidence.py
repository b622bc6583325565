"""Marking the places and dates in an answer's evidence, as they are marked in the hits' snippets."""

import re

from girsys.formats.records_json import Json
from girsys.search.index import Index

_NOT_SPACE = re.compile(r"\S")


def evidence_marks(index: Index, document_id: str, sentence: str) -> list[Json]:
    """Evidence has its spaces tidied, so it is matched to the document by the characters that are not spaces."""
    document, record = index.document(document_id)
    found = re.search(r"\s+".join(map(re.escape, sentence.split())), document.content)
    if not found:
        return []
    pairs = zip(_NOT_SPACE.finditer(document.content, *found.span()), _NOT_SPACE.finditer(sentence), strict=True)
    moved = {there.start(): here.start() for there, here in pairs}
    spans = [(mention, "place", mention.place.label) for mention in record.places]
    dated = [(mention, "date", mention.period.value) for mention in record.dates if mention.period]
    marks = sorted(
        (moved[mention.start], moved[mention.end - 1] + 1, kind, value)
        for mention, kind, value in (*spans, *dated)
        if mention.start in moved and mention.end - 1 in moved
    )
    return [dict(zip(("start", "end", "kind", "value"), mark, strict=True)) for mark in marks]
