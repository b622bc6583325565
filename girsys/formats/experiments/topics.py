"""Topic files: tagged (GeoTime, GeoCLEF, TREC), JSON, tables, or one question a line."""

import logging
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, TextIO

from girsys import limits
from girsys.errors import InputError
from girsys.formats.decoding import BLANK, FilePath, numbered_lines, open_text, peek_text, read_all
from girsys.formats.experiments.tagged_topics import TOPIC_FIELDS, tagged_topics
from girsys.formats.json_lines import json_rows, looks_like_json
from girsys.formats.json_wrappers import RecordKeys
from girsys.formats.rows import REMARK, Row, by_role, read_topic_id, shown, strictly
from girsys.formats.spelled_dates import read_date
from girsys.formats.table import Layout, find_layout, table_rows
from girsys.records.document import Topic

log = logging.getLogger(__name__)

_KEYS = frozenset(name for names in TOPIC_FIELDS.values() for name in names)
_POSITIONS = ("id", "description", "narrative", "now")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_ID_FIRST = re.compile(r'"?[\w./-]{0,60}\d[a-z]?"? ?([,;|])(?!\d{3}\b)')
# "7. Floods in Prague" has an id, and "2002 floods in Prague" has none.
_LISTED = re.compile(r"(?!(?:1\d|20)\d\d\s)((?:[A-Za-z][A-Za-z_-]{0,30})?\d{1,9})[.:)]?\s++(.+)")
_JUDGED = re.compile(r"\S++\s++(?:Q?0\s++\S++\s++-?\d.*|\S++\s++L\d)")


def read_topics(path: FilePath, encoding: str | None = None) -> list[Topic]:
    """In the file's order. Where a topic has only a title, that is its description too."""
    name = str(path)
    with open_text(path, encoding) as stream:
        rows = [(line, by_role(record, TOPIC_FIELDS), record) for line, record in strictly(_rows(stream, name))]
    if not rows:
        raise InputError("there are no topics in this file", path)
    numbered = not any("id" in fields for _, fields, _ in rows)
    if numbered:
        log.info("%s: the topics have no ids, so they are numbered from 1", name)
    topics, lines = [], dict[str, int]()
    for number, (line, fields, record) in enumerate(rows, 1):
        try:
            topic = _topic(read_topic_id(number if numbered else fields.get("id")), fields, record)
        except ValueError as error:
            raise InputError(str(error), path, line) from None
        if topic.id in lines:
            raise InputError(f"topic {topic.id} is already on line {lines[topic.id]}; give each its own id", path, line)
        lines[topic.id] = line
        topics.append(topic)
    return topics


def _topic(id: str, fields: dict[str, Any], record: dict[str, Any]) -> Topic:
    texts = []
    for role in ("description", "narrative", "title"):
        text = fields.get(role) or ""
        if not isinstance(text, str):
            raise ValueError(f"the {role} of topic {id} is {shown(text)}, not text")
        if len(text) > limits.QUESTION_CHARACTERS:
            limit = f"{limits.QUESTION_CHARACTERS:,} characters"
            raise ValueError(f"the {role} of topic {id} is longer than the limit of {limit}")
        texts.append(" ".join(re.sub("[\x00-\x1f\ud800-\udfff]", " ", text).split()))
    description, narrative, title = texts
    if not description and not title:
        has = shown([name for name, value in record.items() if value])
        raise ValueError(f"topic {id} has no question: it needs a description, query or title, and has {has}")
    return Topic(id, description or title, narrative, title, _day_of_asking(id, fields.get("now")))


def _day_of_asking(id: str, value: object) -> str | None:
    if value is None or not str(value).strip():
        return None
    try:
        day = read_date(str(value))
    except ValueError as error:
        raise ValueError(f"topic {id} has a bad day of asking: {error}") from None
    if len(day) < 10:
        raise ValueError(f"topic {id} was asked on {shown(value)}, which is not a day such as 2004-12-26")
    return day


def _rows(stream: TextIO, name: str) -> Iterator[Row]:
    head = peek_text(stream)
    if head.lstrip(BLANK).startswith("<") or re.search(r"^ *<top(?:ic)?[\s>]", head, re.I | re.M):
        return tagged_topics(read_all(stream, name, limits.LINE_CHARACTERS), name)
    if looks_like_json(head):
        return _from_json(json_rows(stream, name, RecordKeys(_KEYS, _KEYS - {"title"})))
    layout = find_layout(head, _KEYS)
    if layout.named:
        return table_rows(stream, name, layout)
    return _without_header(stream, name, head)


def _without_header(stream: TextIO, name: str, head: str) -> Iterator[Row]:
    numbered = enumerate(head.split("\n")[:200])
    lines = {number: line for number, line in numbered if line.strip(BLANK + ",;") and not REMARK.match(line)}
    texts = [line.strip(BLANK) for line in lines.values()]
    if sum(bool(_JUDGED.fullmatch(text)) for text in texts) * 2 > len(texts):
        raise InputError("this looks like judgments or a run, not topics; check the order of the arguments", name)
    marks = ["\t" if "\t" in text else (match := _ID_FIRST.match(text)) and match[1] for text in texts]
    counts = Counter(marks)
    if separator := max(counts, key=lambda mark: (counts[mark], bool(mark)), default=None):
        titled = not marks[0] and " " in texts[0] and not _LISTED.match(texts[0])
        if titled:
            log.warning("%s: %s has no id, so it is taken for the file's title", name, shown(texts[0]))
        columns = _columns(list(lines.values())[titled:], separator)
        return table_rows(stream, name, Layout(separator, columns, min(lines) + 1 if titled else 0))
    stripped = ((line, text.strip(BLANK)) for line, text in numbered_lines(stream, name))
    questions = [(line, text) for line, text in stripped if text and not REMARK.match(text)]
    listed = [(line, match) for line, text in questions if (match := _LISTED.match(text))]
    if len({match[1] for _, match in listed}) == len(questions) > 1:
        log.info("%s: the first word of each line is taken as the topic's id", name)
        return ((line, {"id": match[1], "description": match[2]}) for line, match in listed)
    return ((line, {"description": text}) for line, text in questions)


def _columns(lines: list[str], separator: str) -> tuple[str, ...]:
    """The id and the question, then perhaps a narrative (in TSV), then perhaps the day of asking."""
    rows = [line.split(separator) for line in lines]
    width = min(max(map(len, rows), default=2), 4) if separator == "\t" else 2
    lasts = [cell for row in rows if len(row) > 2 and (cell := row[-1].strip(BLANK + '"'))]
    if width < 4 and lasts and all(map(_DAY.fullmatch, lasts)):
        return ("id", "description", "now")
    return _POSITIONS[: max(width, 2)]


def _from_json(rows: Iterator[Row]) -> Iterator[Row]:
    """Also takes one object that maps ids to questions."""
    for line, record in strictly(rows):
        if record and not by_role(record, TOPIC_FIELDS) and all(re.search(r"\d", key) for key in record):
            yield from ((line, {"id": id, "description": text}) for id, text in record.items())
        else:
            yield line, record
