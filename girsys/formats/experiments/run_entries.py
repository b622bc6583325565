"""The lines of a run, in TREC's columns or NTCIR's XML, as they stand in the file."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple, TextIO

from girsys.errors import InputError
from girsys.formats.decoding import BLANK, peek_text
from girsys.formats.experiments.columns import DOCUMENT, TOPIC, column_rows, lone_topic
from girsys.formats.markup import TAG, attributes, without_comments
from girsys.formats.rows import read_id, read_topic_id, shown

TREC_COLUMNS = ("topic", "", "document", "rank", "score", "name")
_ROLES = {
    "topic": TOPIC,
    "document": DOCUMENT,
    "rank": ("rank", "position"),
    "score": ("score", "sim", "similarity"),
    "name": ("name", "run", "runid", "runname", "tag", "system"),
}
_ORDERS = {
    "topic Q0 document rank score name": TREC_COLUMNS,
    "topic document rank": ("topic", "document", "rank"),
    "document": ("document",),
}
_LARGEST_SCORE = 3.4028235e38


class Entry(NamedTuple):
    """One retrieved document or, with `document` empty, the opening of a topic in XML."""

    line: int
    topic: str
    document: str = ""
    rank: int | None = None
    score: float | None = None
    name: str = ""


def is_xml(stream: TextIO) -> bool:
    return peek_text(stream).lstrip(BLANK).startswith("<")


def _number(cells: Mapping[str, Any], role: str) -> float | None:
    if role not in cells:
        return None
    text = str(cells[role])
    try:
        number = math.nan if "_" in text else float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        number = math.nan
    if not abs(number) <= _LARGEST_SCORE or (role == "rank" and number % 1):
        kind = "whole number" if role == "rank" else "finite number"
        raise ValueError(f"the {role} {shown(text)} is not a {kind}")
    return number


def entry_of(cells: Mapping[str, Any], topic: object, name: str, line: int) -> Entry | InputError:
    try:
        ids = read_topic_id(topic), read_id(cells.get("document"), "document")
        rank, score = _number(cells, "rank"), _number(cells, "score")
    except ValueError as error:
        return InputError(str(error), name, line)
    return Entry(line, *ids, None if rank is None else int(rank), score, str(cells.get("name", "")))


def trec_entries(stream: TextIO, name: str) -> Iterator[Entry | InputError]:
    lone = lone_topic(name)
    for row in column_rows(stream, name, _ROLES, _ORDERS, "score"):
        yield row if isinstance(row, InputError) else entry_of(row[1], row[1].get("topic", lone), name, row[0])


def ntcir_entries(text: str, name: str) -> Iterator[Entry | InputError]:
    text = without_comments(text)
    topic, line, counted, seen = None, 1, 0, False
    for tag in TAG.finditer(text):
        gap = text[counted : tag.start()]
        if "<document" in gap.lower()[1:]:
            at = line + gap.count("\n", 0, gap.lower().index("<document", 1))
            yield InputError("a DOCUMENT tag is not closed with />", name, at)
        line, counted = line + gap.count("\n"), tag.start()
        kind = tag[2].upper()
        if kind == "TOPIC" and tag[1]:
            topic = None
        elif kind == "TOPIC":
            topic, seen = attributes(tag[3]).get("id", ""), True
            try:
                yield Entry(line, read_id(topic, "topic"))
            except ValueError as error:
                yield InputError(str(error), name, line)
            topic = None if tag[0].endswith("/>") else topic
        elif kind == "DOCUMENT" and not tag[1]:
            found = attributes(tag[3])
            if topic is None:
                yield InputError("this DOCUMENT is outside any TOPIC; is the file a run?", name, line)
            else:
                yield entry_of({**found, "document": found.get("docid")}, topic, name, line)
    if topic is not None or (seen and "<topic_set" in text.lower() and "</topic_set" not in text.lower()):
        yield InputError("the XML is never closed: the file is cut short", name, line)
    elif not seen:
        yield InputError("there is no TOPIC in this XML; is the file a run?", name)
