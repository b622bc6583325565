"""The lines of qrels and runs: columns in a standard order, or under a header, or JSON."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TextIO

from girsys.errors import InputError
from girsys.formats.decoding import BLANK, numbered_lines, peek_text
from girsys.formats.json_lines import json_rows, looks_like_json
from girsys.formats.rows import REMARK, Row, by_role, field_key, pick, shown
from girsys.formats.table import find_layout, table_rows

TOPIC = ("queryid", "qid", "topicid", "topic", "query", "qno")
DOCUMENT = ("docid", "docno", "corpusid", "documentid", "document", "doc", "pid")
Roles = Mapping[str, tuple[str, ...]]


def column_rows(stream: TextIO, name: str, roles: Roles, orders: Roles, value: str) -> Iterator[Row]:
    """Each line's cells by role. `orders` gives, for an example of each line with no header, its roles.

    `value` is the role of the numbers in JSON that maps topics to documents to numbers.
    """
    head = peek_text(stream)
    if looks_like_json(head):
        return _from_json(json_rows(stream, name), roles, value)
    layout = find_layout(head, {key for keys in roles.values() for key in keys})
    if layout.named and not set(map(field_key, layout.columns)).isdisjoint(DOCUMENT):
        chosen = {pick(layout.columns, names): role for role, names in roles.items()}
        rows = table_rows(stream, name, layout)
        return (
            row if isinstance(row, InputError) else (row[0], {r: row[1].get(c, "") for c, r in chosen.items() if c})
            for row in rows
        )
    return _by_position(stream, name, head, roles, orders)


def lone_topic(name: str) -> str:
    """NTCIREVAL keeps each topic in a file of its own, named like 0001.rel or 0001.myrun.res."""
    return "_".join(Path(name).name.partition(".")[0].split())


def _from_json(rows: Iterator[Row], roles: Roles, value: str) -> Iterator[Row]:
    for row in rows:
        if isinstance(row, InputError):
            yield row
        elif all(isinstance(inner, dict) for inner in row[1].values()):
            for topic, inner in row[1].items():
                yield from ((row[0], {"topic": topic, "document": id, value: number}) for id, number in inner.items())
        else:
            yield row[0], {"topic": None} | by_role(row[1], roles)


def _splitter(lines: list[str]) -> Callable[[str], list[str]]:
    """Spaces separate the columns if they can: ids may hold commas."""

    def on(separator: str) -> Callable[[str], list[str]]:
        return lambda line: [cell.strip(BLANK + '"') for cell in line.rstrip(separator + BLANK).split(separator)]

    for separator in ";|,":
        if sum(
            separator in line and all(" " not in c and "\t" not in c for c in on(separator)(line)) for line in lines
        ) * 2 > len(lines):
            return on(separator)
    if lines and all(line.startswith('"') for line in lines):
        return lambda line: [cell.strip('"') for cell in line.split()]
    return str.split


def _by_position(stream: TextIO, name: str, head: str, roles: Roles, orders: Roles) -> Iterator[Row]:
    sample = [text for line in head.split("\n")[:200] if (text := line.strip(BLANK)) and not REMARK.match(text)]
    split = _splitter(sample)
    by_width = {len(order): (example, order) for example, order in orders.items()}
    widths = Counter(len(split(line)) for line in sample)
    width = max(widths, key=lambda width: (widths[width], width in by_width, width), default=0)
    # TREC's second column shows that these lines lack their last one, and are not of a shorter kind.
    if len(sample) > 1 and all(split(line)[1:2] in (["0"], ["Q0"]) for line in sample) and width == 3:
        width = 0
    example, order = by_width.get(width) or next(iter(by_width.values()))
    header = next((cells for cells in map(split, sample[:1]) if pick(cells, DOCUMENT) and pick(cells, TOPIC)), None)
    if header:
        keys = {key: role for role, names in roles.items() for key in names}
        example, order = " ".join(header), tuple(keys.get(field_key(cell), "") for cell in header)
    for number, line in numbered_lines(stream, name):
        line = line.strip(BLANK)
        if not line.strip(",;|") or REMARK.match(line) or line[:-1] == "sep=":
            continue
        cells = split(line)
        if len(cells) != len(order):
            problem = f"expected {len(order)} columns, as in '{example}', but found {len(cells)}: {shown(line)}"
            yield InputError(problem, name, number)
        elif cells != header:
            yield number, dict(zip(order, cells, strict=True))
