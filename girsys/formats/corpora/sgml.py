"""News in SGML: TREC's and Gigaword's DOC, which covers GeoTime's four layouts, and Reuters-21578's REUTERS."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TextIO

from girsys import limits
from girsys.errors import InputError
from girsys.formats.corpora.dating import date_in_id
from girsys.formats.corpora.options import NO_FIELD, CorpusOptions, Draft
from girsys.formats.corpora.pages import read_html
from girsys.formats.markup import TAG, attributes, elements, one_line, unescape, without_comments
from girsys.formats.spelled_dates import read_date

BOUND = re.compile(r"<(/?)(DOC|REUTERS)((?:\s[^<>]{0,2000}+)?)>", re.I)
_PARAGRAPH = re.compile(r"</?[Pp](?:\s[^<>]*+)?>")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
# The New York Times puts a story's filing name, such as (BC-QUAKE-JAPAN-NYT), where the dateline belongs.
_SLUG = re.compile(r"\((?:BC|AM|PM)-[^()]{0,200}+\)|\b(?:BC|AM|PM)-\S++|(?<!\S)\S{1,200}-NYT\S*+")
_BLOCK = 1 << 20


def sgml_drafts(stream: TextIO, source: str, options: CorpusOptions) -> Iterator[Draft | InputError]:
    unmet = {
        name.strip()
        for given in (options.text_field, options.date_field, options.title_field)
        if given
        for name in given.split(",")
    } - {NO_FIELD}
    for record in _records(stream, source):
        if isinstance(record, InputError):
            yield record
            continue
        line, tag, content = record
        content = without_comments(content) if "<!" in content else content
        if unmet:
            unmet -= {
                name for name in unmet if name.lower() in attributes(tag[3]) or any(elements(content, re.escape(name)))
            }
        read = _reuters if tag[2].upper() == "REUTERS" else _trec
        yield Draft(source, line, *read(attributes(tag[3]), content, options))
    if unmet:
        raise InputError(f"no document has a <{min(unmet)}>; check the field options", source)


def _records(stream: TextIO, source: str) -> Iterator[tuple[int, re.Match[str], str] | InputError]:
    opening: re.Match[str] | None = None
    parts: list[str] = []
    line, first, size, rest = 1, 1, 0, ""
    while (block := stream.read(_BLOCK)) or rest:
        # A tag cut by the end of the block waits for the next one.
        text = rest + block
        cut = text.rfind("<", max(0, len(text) - 2100)) if block else -1
        text, rest = (text, "") if cut < 0 else (text[:cut], text[cut:])
        start = 0
        for tag in BOUND.finditer(text):
            line += text.count("\n", start, tag.start())
            if opening and tag[1]:
                yield first, opening, "".join([*parts, text[start : tag.start()]])
            elif opening:
                yield InputError(f"this <{opening[2]}> is not closed before the next, on line {line}", source, first)
            elif tag[1]:
                yield InputError(f"</{tag[2]}> closes a document that was never opened", source, line)
            opening, parts, first, size = None if tag[1] else tag, [], line, 0
            line, start = line + tag[0].count("\n"), tag.end()
        line += text.count("\n", start)
        if opening:
            parts.append(text[start:])
            size += len(parts[-1])
            if size > limits.LINE_CHARACTERS:
                limit = f"{limits.LINE_CHARACTERS:,} characters"
                raise InputError(f"this <{opening[2]}> is longer than the limit of {limit}", source, first)
    if opening:
        yield InputError(f"this <{opening[2]}> is never closed: the file is cut short", source, first)


def _names(given: str | None, usual: str) -> str:
    return "|".join(re.escape(name.strip()) for name in given.split(",")) if given else usual


def _field(found: dict[str, str], content: str, given: str | None, usual: str) -> str:
    """An attribute, or the first element that holds anything; an element left open ends at the next tag."""
    if given and given.lower() in found:
        return found[given.lower()]
    for markup in elements(content, _names(given, usual)):
        unclosed = content.endswith(markup) and "<" in markup
        if text := one_line(markup.partition("<")[0] if unclosed else markup):
            return _CONTROL.sub("", text)
    return ""


def _prose(parts: Iterable[str]) -> str:
    paragraphs = (
        unescape(TAG.sub(" ", paragraph) if "<" in paragraph else paragraph).strip()
        for part in parts
        for paragraph in _PARAGRAPH.split(part)
    )
    return "\n\n".join(filter(None, paragraphs)).replace(" \n", "\n")


def _trec(found: dict[str, str], content: str, options: CorpusOptions) -> tuple[str, str, str, str]:
    id = (not options.id_field and found.get("id")) or _field(found, content, options.id_field, "DOCNO")
    id = id or _field(found, content, options.id_field, "DOCID|ID")
    title = _field(found, content, options.title_field, "HEADLINE|HL|HEAD|TITLE|TI") or found.get("title", "")
    parts = list(elements(content, _names(options.text_field, "TEXT|LP|LEADPARA|GRAPHIC")))
    if parts:
        text = _prose(parts)
    elif "</DOCHDR>" in content:  # TREC's web collections hold whole pages
        text, _, title = read_html(content.partition("</DOCHDR>")[2])
    else:
        text = _prose([_unlabelled(content)])
    dateline = " ".join(_SLUG.sub("", _field(found, content, None, "DATELINE")).split()).rstrip(" -—_")
    if dateline and text and not text.startswith(dateline):
        text = f"{dateline} -- {text}"
    date = ("" if options.date_field else date_in_id(id)) or _date(_field(found, content, options.date_field, "DATE"))
    if not date and not options.date_field:
        with suppress(ValueError):  # these tags hold free text in some of TREC's collections
            date = read_date(_date(_field(found, content, None, "DATE_TIME|DATE1|DD")))
    return id, text, date, title


def _unlabelled(content: str) -> str:
    """All but the fields that have a place of their own, for a document with no TEXT."""
    parts, start, inside = [], 0, False
    for tag in TAG.finditer(content):
        if tag[2].upper() in ("DOCNO", "DOCID", "ID", "DATE", "DATELINE", "HEADLINE", "TITLE"):
            parts.append("" if inside and tag[1] else content[start : tag.start()])
            start, inside = tag.end(), not tag[1]
    return " ".join([*parts, content[start:]])


def _date(text: str) -> str:
    """TREC's newspapers write 910514, or follow the date with their edition."""
    if re.fullmatch(r"[89]\d{5}", text):
        with suppress(ValueError):
            return read_date(text, "ymd")
    spelled = re.match(r"[A-Za-z]{3,9}\.? \d\d?, \d{4}\b", text)
    return spelled[0] if spelled else text


def _reuters(found: dict[str, str], content: str, options: CorpusOptions) -> tuple[str, str, str, str]:
    id = _field(found, content, options.id_field or "NEWID", "")
    title = _field(found, content, options.title_field, "TITLE")
    # A brief is only a title, with "Blah blah blah." for its text; an unprocessed story has neither title nor body.
    parts = list(elements(content, _names(options.text_field, "BODY"))) or ([] if title else elements(content, "TEXT"))
    text = _CONTROL.sub("", _prose(parts)).strip()
    dateline = _field(found, content, None, "DATELINE")
    # The time that follows the day is garbled in some stories.
    date = _field(found, content, options.date_field, "DATE")
    day = re.match(r"\d\d?-[A-Za-z]{3}-\d{4}", date)
    return id, f"{dateline} {text}".strip(), day[0] if day else date, title
