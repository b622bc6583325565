"""CSV and TSV as people save them: any usual separator, a title above the header, empty rows, stray quotes."""

import csv
import re
from collections import Counter, deque
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TextIO

from girsys import limits
from girsys.errors import InputError
from girsys.formats.decoding import BLANK, numbered_lines
from girsys.formats.rows import REMARK, Row, field_key, shown

SEPARATORS = "\t,;|"
_SAMPLE_ROWS = 30


@dataclass(frozen=True, slots=True)
class Layout:
    """`skip` counts the lines before the first row of data. `named` says that the header has expected names."""

    separator: str
    columns: tuple[str, ...]
    skip: int
    named: bool = False


def _sample(lines: Sequence[str], separator: str) -> list[tuple[int, list[str]]]:
    """The first rows that hold anything, each with the line on which it ends."""
    csv.field_size_limit(limits.LINE_CHARACTERS)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows = ((reader.line_num, [cell.strip(BLANK) for cell in row]) for row in reader)
    return list(islice((row for row in rows if any(row[1])), _SAMPLE_ROWS))


def find_layout(head: str, keys: Collection[str] = ()) -> Layout:
    """The header is the early row with most of `keys`, or else the first that is as full as the usual row."""
    lines = [f"{line}\n" for line in head.split("\n")[:2000]]
    stated = re.match(r'"?sep=(.)"?\s*$', lines[0], re.I)
    if stated and stated[1] in SEPARATORS:
        lines[0] = "\n"
    candidates = []
    for separator in SEPARATORS:
        rows = _sample(lines, separator)
        width, regular = (Counter(len(cells) for _, cells in rows).most_common(1) or [(0, 0)])[0]
        fullest = 0
        for end, cells in rows:
            filled = sum(map(bool, cells))
            known = len({field_key(cell) for cell in cells if len(cell) < 100}.intersection(keys))
            # In a row of data, a cell or two may happen to read "text" or "title".
            named = known > 1 or (known == 1 and len(cells) == width and filled > fullest)
            fullest = max(fullest, filled)
            full = len(cells) == width and 2 * filled > width - 1 and (filled > 1 or width == 1)
            merit = (known if named else 0, full and not cells[0].startswith("# "), width > 1, regular, -end, width)
            candidates.append((merit, Layout(separator, tuple(cells), end, named)))
            if named and filled > 1:
                break
    return max(candidates, key=lambda pair: pair[0])[1] if candidates else Layout(",", (), 0)


def table_rows(stream: TextIO, name: str, layout: Layout) -> Iterator[Row]:
    """A row with fewer cells than the header lacks the last columns."""
    columns = layout.columns
    repeated = [column for column, count in Counter(map(str.lower, columns)).items() if column and count > 1]
    if repeated:
        raise InputError(f"two columns are named {shown(repeated[0])}; rename one", name, layout.skip)
    width = max((number for number, column in enumerate(columns, 1) if column), default=0)
    lines = islice(numbered_lines(stream, name), layout.skip, None)
    for line, cells in _split(lines, layout.separator, len(columns)):
        if cells is None:
            problem = 'a quoted cell is not closed, or has a quote inside it that is not doubled ("")'
            yield InputError(problem, name, line)
            continue
        cells = [cell.strip(BLANK) for cell in cells]
        if any(cells[width:]):
            problem = f"the row has {len(cells)} cells for {width} columns"
            yield InputError(f"{problem}; put quotes around cells that hold {layout.separator!r}", name, line)
        elif len(cells) == 1 < len(columns) and REMARK.match(cells[0]):
            continue
        elif any(cells) and tuple(cells) != columns:  # joined files repeat their header
            yield line, {column: cell for column, cell in zip(columns, cells, strict=False) if column}


def _split(lines: Iterator[tuple[int, str]], separator: str, width: int) -> Iterator[tuple[int, list[str] | None]]:
    """Rows as cells, or None where the quoting is broken. The lines that a stray quote swallowed are read again."""
    again: deque[tuple[int, str]] = deque()
    taken: list[tuple[int, str]] = []

    def following() -> Iterator[str]:
        yield taken[0][1]
        size = 0
        while size <= limits.DOCUMENT_CHARACTERS and (item := again.popleft() if again else next(lines, None)):
            taken.append(item)
            size += len(item[1])
            yield item[1]

    csv.field_size_limit(limits.LINE_CHARACTERS)
    reread = 0
    while item := again.popleft() if again else next(lines, None):
        number, text = item
        if '"' not in text:
            yield number, text.split(separator)
            continue
        taken[:] = [item]
        # A line that was given back twice may not swallow others, which keeps the whole linear.
        source = following() if reread < 2 or not again else iter([text])
        reread = reread if again else 0
        try:
            cells = next(csv.reader(source, delimiter=separator, strict=True, skipinitialspace=True))
        except csv.Error:
            cells = None
        # Programs write TSV with no quoting at all, so there a quote may be only a quote.
        whole = separator == "\t" and width > 1 and all(line.count("\t") == width - 1 for _, line in taken)
        if cells is None or (whole and (len(taken) > 1 or len(cells) != width)):
            reread += len(taken) > 1
            again.extendleft(reversed(taken[1:]))
            cells = text.split("\t") if separator == "\t" and text.count("\t") == width - 1 else None
        yield number, cells
