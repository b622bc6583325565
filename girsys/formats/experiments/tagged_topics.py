"""Topics in tags. One scanner reads GeoTime, GeoCLEF and TREC, since few of their files are well-formed XML."""

import re
from collections.abc import Iterator
from itertools import pairwise

from girsys.errors import InputError
from girsys.formats.markup import TAG, attributes, one_line, without_comments
from girsys.formats.rows import Row, by_role, field_key

TOPIC_FIELDS = {
    "id": ("id", "qid", "queryid", "topicid", "questionid", "num", "number", "identifier", "topicnumber", "topic"),
    "description": ("description", "desc", "question", "query", "text", "querytext"),
    "narrative": ("narrative", "narr"),
    "title": ("title",),
    "now": ("now", "asked", "askedon", "askedat", "querydate", "querytime", "queryissuetime", "questiondate"),
}
_FIELDS = frozenset(name for names in TOPIC_FIELDS.values() for name in names)
# Some of TREC's labels lack their colon. Such a one stands alone on the line of its tag.
_LABEL = re.compile(r"^(?:number|topic|title|description|narrative) ?: ?", re.I)
_BARE_LABEL = re.compile(r"\A[ \t]*+(?:description|narrative)[ \t]*+\n(?=\s*+\S)", re.I)
# NTCIR-8's file has its CDATA marks escaped, and some lack a bracket.
_CDATA_MARK = re.compile(r"^<!\[CDATA\[ ?| ?\]\]?>$")
_ENGLISH = ("", "en", "eng", "english")


def tagged_topics(text: str, name: str) -> Iterator[Row]:
    """Each topic's fields, in English where they come in several languages."""
    text = without_comments(text)
    bounds = [tag for tag in TAG.finditer(text) if tag[2].lower() in ("top", "topic")]
    if not bounds:
        raise InputError("there is no <TOPIC> or <top> in this file; is it a file of topics?", name)
    closed = any(tag[1] for tag in bounds) or bounds[0][2].lower() == "topic"
    line, counted, inside = 1, 0, False
    for tag, following in pairwise([*bounds, None]):
        assert tag
        line, counted = line + text.count("\n", counted, tag.start()), tag.start()
        if tag[1] and not inside:
            raise InputError(f"</{tag[2]}> closes a topic that was never opened", name, line)
        inside = not tag[1]
        if inside and closed and not following and not tag[0].endswith("/>"):
            raise InputError("the last topic is never closed: the file is cut short", name, line)
        if inside:
            content = text[tag.end() : following.start() if following else None]
            fields = attributes(tag[3]) | _fields(content)
            if not by_role(fields, TOPIC_FIELDS).keys() & {"description", "title"}:
                fields["description"] = _bare_text(content)
            yield line, fields


def _bare_text(content: str) -> str:
    """The text of a topic that has no fields, as in TREC's clinical tracks, less its id and its day."""
    labelled = "|".join((*TOPIC_FIELDS["id"], *TOPIC_FIELDS["now"], *TOPIC_FIELDS["narrative"]))
    return one_line(re.sub(rf"<(?:{labelled})(?:\s[^<>]*+)?>[^<]*+", " ", content, flags=re.I))


def _fields(content: str) -> dict[str, str]:
    tags = list(TAG.finditer(content))
    closers = {tag[2].lower() for tag in tags if tag[1]}
    fields: dict[str, str] = {}
    english = set()
    position = 0
    while position < len(tags):
        tag = tags[position]
        position += 1
        prefix, _, rest = tag[2].lower().rpartition("-")
        key = field_key(rest if len(prefix) == 2 else tag[2])
        if tag[1] or key not in _FIELDS or tag[0].endswith("/>"):
            continue
        # Classic TREC closes no field: each ends where the next tag begins.
        if tag[2].lower() in closers:
            while position < len(tags) and field_key(tags[position][2].rpartition("-")[2]) not in _FIELDS:
                position += 1
        text = one_line(
            _BARE_LABEL.sub("", content[tag.end() : tags[position].start() if position < len(tags) else None])
        )
        found = attributes(tag[3])
        language = prefix if len(prefix) == 2 else found.get("lang", found.get("xml:lang", ""))
        in_english = language.lower().partition("-")[0] in _ENGLISH
        if key not in fields or (in_english and key not in english):
            fields[key] = _LABEL.sub("", _CDATA_MARK.sub("", text))
        if in_english:
            english.add(key)
    return fields
