"""Which fields of a record hold its id, text, date and title."""

import datetime
import logging
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import Any, NamedTuple

from girsys import limits
from girsys.errors import InputError
from girsys.formats.corpora.options import NO_FIELD, CorpusOptions, Draft
from girsys.formats.rows import Row, field_key, pick, shown

log = logging.getLogger(__name__)

# Best first, as `field_key` spells them.
_USUAL = {
    "id": ("id", "docno", "docid", "documentid", "articleid", "pid", "uid", "uuid", "guid", "identifier"),
    "text": ("text", "contents", "content", "body", "fulltext", "articletext", "bodytext", "maintext", "passage"),
    "date": (
        *("date", "published", "publicationdate", "publisheddate", "publishdate", "pubdate", "datepublished"),
        *("publishedat", "datepublish", "dct", "datetime", "timestamp", "createdat", "created", "pubtime", "year"),
    ),
    "title": ("title", "headline", "heading"),
}
# These serve only in a source that has none of the usual names.
_LAST_RESORTS = {
    "id": ("url", "link", "uri"),
    "text": ("article", "story", "document", "abstract", "description", "summary"),
}
_DATE_LIKE = re.compile(r"(?:\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|(?:\d\d? \w+|\w+ \d\d?,) \d{4}|Timestamp|datetime).{0,24}$")
_SAMPLE = 100
_ALL_NAMES = frozenset(chain(*_USUAL.values(), *_LAST_RESORTS.values()))


class _Choice(NamedTuple):
    id: str | None
    text: tuple[str, ...]
    date: str | None
    title: str | None


def expected_keys(options: CorpusOptions) -> frozenset[str]:
    given = (options.id_field, options.text_field, options.date_field, options.title_field)
    return _ALL_NAMES | {field_key(part) for name in given if name for part in (name, *re.split("[,.]", name))}


def _flat(record: Mapping[Any, Any], depth: int = 3) -> dict[str, Any]:
    flat = {}
    for key, value in record.items():
        if isinstance(value, dict) and value and depth:
            flat.update({f"{key}.{inner}": item for inner, item in _flat(value, depth - 1).items()})
        else:
            flat[str(key)] = value
    return flat


def _find(fields: Iterable[str], names: Iterable[str], given: str | None) -> str | None:
    fields = list(fields)
    if given:
        return given if given in fields else pick(fields, [field_key(given)])
    inner = (f"{holder}{name}" for holder in ("metadata", "meta", "source") for name in names)
    nested = [field for field in fields if "." in field]
    # MongoDB exports {"_id": {"$oid": ...}}, and some APIs {"headline": {"main": ...}}.
    boxed = (f"{name}{box}" for name in names for box in ("oid", "date", "main", "rendered"))
    return pick(fields, names) or pick(nested, chain(inner, boxed))


class _Chooser:
    """The fields of one source. Its records may differ: a date, say, may first appear far down the file."""

    def __init__(self, fields: list[str], options: CorpusOptions):
        self.options = options
        self.names = {
            role: names if _find(fields, names, None) else (*names, *_LAST_RESORTS.get(role, ()))
            for role, names in _USUAL.items()
        }
        self.choices: dict[tuple[str, ...], _Choice] = {}

    def choose(self, fields: tuple[str, ...]) -> _Choice:
        if choice := self.choices.get(fields):
            return choice
        options, names = self.options, self.names
        text = _find(fields, names["text"], options.text_field)
        parts = [text] if text else [_find(fields, (), part.strip()) for part in (options.text_field or "").split(",")]
        choice = _Choice(
            _find(fields, names["id"], options.id_field),
            tuple(part for part in parts if part),
            _find(fields, names["date"], options.date_field),
            _find(fields, names["title"], options.title_field),
        )
        if len(self.choices) < 1000:
            self.choices[fields] = choice
        return choice


def drafts_of_rows(
    rows: Iterator[Row], source: str, prefix: str, options: CorpusOptions, said: set[str]
) -> Iterator[Draft | InputError]:
    """Records with no id field are named `prefix` and their number. `said` holds the remarks already made."""
    sample = list(islice(rows, _SAMPLE))
    fields = tuple(dict.fromkeys(key for row in sample if isinstance(row, tuple) for key in _flat(row[1])))
    chooser = _Chooser(list(fields), options)
    usual = chooser.choose(fields)
    if fields:
        _confirm(usual, fields, source, options)
        _announce(usual, source, prefix, said)
        if not usual.date and not options.date_field:
            _suggest_date(sample, source, said)
    dated, titled = bool(usual.date), bool(usual.title)
    for number, row in enumerate(chain(sample, rows), 1):
        if isinstance(row, InputError):
            yield row
            continue
        line, record = row
        if dict in map(type, record.values()):
            record = _flat(record)
        id, texts, date, title = chooser.choose(tuple(record))
        dated, titled = dated or bool(date), titled or bool(title)
        try:
            if not texts:
                raise ValueError(f"the record has no {' or '.join(usual.text) or 'text'} field")
            text = record[texts[0]]
            if len(texts) > 1 or type(text) is not str:
                text = "\n\n".join(filter(None, (_text(record[name], name) for name in texts)))
            yield Draft(
                source,
                line,
                record[id] if id else None if usual.id else f"{prefix}{number}",
                text,
                _date(record[date]) if date else "",
                _text(record[title], title) if title and title not in texts else "",
            )
        except ValueError as error:
            yield InputError(str(error), source, line)
    for role, given, found in (("date", options.date_field, dated), ("title", options.title_field, titled)):
        if fields and given not in (None, NO_FIELD) and not found:
            raise _missing(role, given, fields, source)


def _missing(role: str, given: str | None, fields: tuple[str, ...], source: str) -> InputError:
    listed = ", ".join(shown(field) for field in fields[:30])
    problem = f"there is no field {given!r}" if given else f"no field looks like the {role}"
    return InputError(f"{problem}; pass --{role}-field with one of {listed}", source)


def _confirm(choice: _Choice, fields: tuple[str, ...], source: str, options: CorpusOptions) -> None:
    given = options.text_field
    if not choice.text or (given and not _find(fields, (), given) and len(choice.text) <= given.count(",")):
        raise _missing("text", given, fields, source)
    if options.id_field not in (None, NO_FIELD) and not choice.id:
        raise _missing("id", options.id_field, fields, source)


def _announce(choice: _Choice, source: str, prefix: str, said: set[str]) -> None:
    chosen = {"id": choice.id, "text": " + ".join(choice.text), "date": choice.date, "title": choice.title}
    remark = ", ".join(f"{role} from {shown(name)}" if name else f"no {role} field" for role, name in chosen.items())
    if remark not in said:
        said.add(remark)
        numbering = "" if choice.id else f"; the documents are named {prefix}1, {prefix}2... (see --id-field)"
        log.info("%s: %s%s", source, remark, numbering)


def _suggest_date(sample: list[Row], source: str, said: set[str]) -> None:
    """It may be the date of something else, so the user decides."""
    values = (item for row in sample[:10] if isinstance(row, tuple) for item in _flat(row[1]).items())
    name = next((name for name, value in values if _DATE_LIKE.match(shown(value).strip("'"))), None)
    if name and (remark := f"{shown(name)} holds dates; if they are publication dates, pass --date-field") not in said:
        said.add(remark)
        log.warning("%s: %s", source, remark)


def _absent(value: object) -> bool:
    """None, or one of pandas' ways to say it."""
    return (
        value is None or (isinstance(value, float) and value != value) or type(value).__name__ in ("NAType", "NaTType")
    )


def _text(value: object, name: str) -> str:
    if isinstance(value, str):
        return value
    if _absent(value):
        return ""
    if isinstance(value, list | tuple) and all(isinstance(part, str) for part in value):
        return "\n\n".join(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return str(value)
    if isinstance(value, bytes) and len(value) <= 4 * limits.DOCUMENT_CHARACTERS:
        return value.decode("utf-8", "surrogateescape")
    raise ValueError(f"the field {shown(name)} holds {shown(value)}, not text")


def _date(value: object) -> str:
    if isinstance(value, str):
        return value
    return "" if _absent(value) else value.isoformat()[:10] if isinstance(value, datetime.date) else str(value)
