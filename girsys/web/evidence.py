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
    spans = [(place.start, place.end, "place", place.place.label) for place in record.places]
    spans += [(date.start, date.end, "date", date.period.value) for date in record.dates if date.period]
    return [
        {"start": moved[start], "end": moved[end - 1] + 1, "kind": kind, "value": value}
        for start, end, kind, value in sorted(spans)
        if start in moved and end - 1 in moved
    ]
