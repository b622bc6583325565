"""JSON objects from a stream: one a line, pretty-printed one after another, or in an array of any length."""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from girsys import limits
from girsys.errors import InputError
from girsys.formats.decoding import BLANK, FilePath, numbered_lines, open_text, peek_text
from girsys.formats.rows import REMARK, Row, field_key, shown, strictly

_WRAPPERS = frozenset(
    {"documents", "docs", "articles", "data", "records", "items", "results", "rows", "corpus"}
    | {"topics", "queries", "questions"}
)
_OPENS_LIST = re.compile(r'\s*+(?:\{\s*+"(\w++)"\s*+:\s*+)?\[\s*+(?=[{\]])')
_BETWEEN = re.compile(f"[{BLANK},]*+")
_PREAMBLE = re.compile(f"(?:[{BLANK}]++|(?:{REMARK.pattern}).*+)*+")
_BLOCK = 1 << 18
_decode = json.JSONDecoder(strict=False).raw_decode


def read_json_lines(path: FilePath, encoding: str | None = None) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each object in a JSON Lines or JSON file, with the line on which it starts."""
    with open_text(path, encoding) as stream:
        yield from strictly(json_rows(stream, str(path)))


def looks_like_json(head: str) -> bool:
    return bool(re.match(r'\{\s*+["}]|\[\s*+(?:[{"]|\]\s*+$)', head[_skip(_PREAMBLE, head, 0) :]))


def _skip(pattern: re.Pattern[str], text: str, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match else start


def json_rows(stream: TextIO, name: str) -> Iterator[Row]:
    head = peek_text(stream)
    start = _skip(_PREAMBLE, head, 0)
    opening = _OPENS_LIST.match(head, start)
    if opening and (not opening[1] or field_key(opening[1]) in _WRAPPERS):
        return _streamed(stream, name, opening.end(), "]}" if opening[1] else "]")
    first, second, *_ = [*head[start:].split("\n", 2), ""]
    spread = first.startswith("{") and not first.rstrip(BLANK + ",").endswith("}") and second.lstrip()[:1] == '"'
    return _streamed(stream, name, start, "") if spread or first.rstrip() == "{" else _by_line(stream, name)


def _too_deep(value: Any) -> bool:
    level = [value]
    for _ in range(limits.NESTING):
        inner = (item.values() if isinstance(item, dict) else item for item in level)
        level = [item for items in inner for item in items if isinstance(item, dict | list)]
        if not level:
            return False
    return True


def _rows(value: Any, brackets: int, name: str, line: int) -> Iterator[Row]:
    if not isinstance(value, dict):
        yield InputError(f'expected a JSON object such as {{"id": ..., "text": ...}}, not {shown(value)}', name, line)
    elif brackets > limits.NESTING and _too_deep(value):
        yield _problem(RecursionError(), name, line)
    else:
        yield line, value


def _problem(error: Exception, name: str, line: int) -> InputError:
    if isinstance(error, RecursionError):
        return InputError(f"the JSON is nested deeper than the limit of {limits.NESTING} levels", name, line)
    cause = error.msg.removesuffix(" at").removesuffix(" starting") if isinstance(error, json.JSONDecodeError) else ""
    return InputError(f"this is not valid JSON ({cause or 'a number is too long'}); mend the record", name, line)


def _by_line(stream: TextIO, name: str) -> Iterator[Row]:
    for number, line in numbered_lines(stream, name):
        line = line.strip(BLANK)
        if line.startswith(("#", "//", "```")):
            continue
        start, brackets = 0, line.count("{") + line.count("[")
        # Joining files that lack a last newline puts two objects on a line.
        while start < len(line):
            try:
                value, start = _decode(line, start)
            except (ValueError, RecursionError) as error:
                yield _problem(error, name, number)
                break
            if type(value) is dict and brackets <= limits.NESTING:
                yield number, value
            else:
                yield from _rows(value if isinstance(value, dict) else line, brackets, name, number)
                if not isinstance(value, dict):
                    break
            if start < len(line):
                start = _skip(_BETWEEN, line, start)


def _streamed(stream: TextIO, name: str, skip: int, closing: str) -> Iterator[Row]:
    """Values that may span lines. Bad syntax ends the file, as there is no telling where the next value starts."""
    line = 1 + stream.read(skip).count("\n")
    text, start, ended = "", 0, False
    while True:
        end = _skip(_BETWEEN, text, start)
        line, start = line + text.count("\n", start, end), end
        if closing and text.startswith("]", start):
            rest = (text[start + 1 :] + stream.read(limits.LINE_CHARACTERS)).strip(BLANK + "`")
            if rest and not (closing == "]}" and rest.endswith("}") and not re.search(r"[\[}]\s*+\{", rest)):
                raise InputError("more follows the list of records; put it in a file of its own", name, line)
            return
        if ended and start == len(text):
            if closing:
                raise InputError("the JSON array is never closed: the file is cut short", name, line)
            return
        try:
            value, end = _decode(text, start)
        except (ValueError, RecursionError) as error:
            at = getattr(error, "pos", start)
            cut = "Unterminated" in str(error) or at > len(text) - 20
            if ended or not cut:
                raise _problem(error, name, line + text.count("\n", start, at)) from None
            if len(text) - start > limits.LINE_CHARACTERS:
                problem = f"the record is longer than the limit of {limits.LINE_CHARACTERS:,} characters"
                raise InputError(problem, name, line) from None
            # Doubling keeps the retries on a long record linear in all.
            more = stream.read(max(_BLOCK, len(text) - start))
            text, start, ended = text[start:] + more, 0, not more
            continue
        yield from _rows(value, text.count("{", start, end) + text.count("[", start, end), name, line)
        line, start = line + text.count("\n", start, end), end


def unwrapped(rows: Iterator[Row], fields: frozenset[str]) -> Iterator[Row]:
    """Open objects that have none of `fields` and hold records: {"status": 1, "articles": [...]} or {id: record}."""
    for row in rows:
        if isinstance(row, InputError) or not fields.isdisjoint(map(field_key, row[1])):
            yield row
            yield from rows
            return
        line, record = row
        lists = [value for key, value in record.items() if field_key(key) in _WRAPPERS and isinstance(value, list)]
        if len(lists) == 1 and all(isinstance(item, dict) for item in lists[0]):
            yield from ((line, item) for item in lists[0])
        elif record and all(
            isinstance(item, dict) and not fields.isdisjoint(map(field_key, item)) for item in record.values()
        ):
            yield from ((line, {"id": key, **item}) for key, item in record.items())
        else:
            yield row
