"""The rows of an .xlsx workbook, as a stream. The libraries hold a whole sheet, or all its texts, in memory."""

import datetime
import re
import struct
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

from girsys.formats.compression import damaged
from girsys.formats.corpora.readers.office import Package, relation_id

WORKBOOK = "xl/workbook.xml"
# A row's number, and its cells by their column, from 0.
Cells = tuple[int, dict[int, Any]]

_DATE_FORMATS = frozenset(map(str, (*range(14, 18), 22, *range(27, 32), 36, *range(50, 59))))
_ESCAPED = re.compile(r"_x([0-9A-F]{4})_")
_SPAN = struct.Struct("<QI")


def _text(element: Any) -> str:
    """Without the phonetic guides. Excel writes a control character as _x000D_."""
    text = "".join(part.text or "" for part in element.iter("{*}t") if not part.getparent().tag.endswith("rPh"))
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text).replace("\r\n", "\n") if "_x" in text else text


class _SharedTexts:
    """Cells name their texts by number, in any order, so the texts wait in temporary files."""

    def __init__(self, elements: Iterator[Any], texts: IO[bytes], spans: IO[bytes]):
        self.texts, self.spans = texts, spans
        start = 0
        for element in elements:
            size = texts.write(_text(element).encode(errors="surrogatepass"))
            spans.write(_SPAN.pack(start, size))
            start += size

    def __getitem__(self, number: int) -> str:
        self.spans.seek(number * _SPAN.size)
        start, size = _SPAN.unpack(self.spans.read(_SPAN.size))
        self.texts.seek(start)
        return self.texts.read(size).decode(errors="surrogatepass")


def xlsx_sheets(package: Package) -> Iterator[tuple[str, Iterator[Cells]]]:
    """Each visible sheet's name and rows. Read its rows before asking for the next."""
    targets = dict(package.relations(WORKBOOK))
    epoch, sheets = datetime.datetime(1899, 12, 30), []
    for element in package.elements(WORKBOOK, "workbookPr", "sheet"):
        if element.get("date1904") in ("1", "true"):
            epoch = datetime.datetime(1904, 1, 1)
        elif element.get("name") and element.get("state", "visible") == "visible":
            sheets.append((element.get("name"), targets.get(relation_id(element), "")))
    shared = next((name for name in package.names if name.lower() == "xl/sharedstrings.xml"), "")
    dates = _date_styles(package)
    with tempfile.TemporaryFile() as texts, tempfile.TemporaryFile() as spans:
        strings = _SharedTexts(package.elements(shared, "si"), texts, spans)
        for name, part in sheets:
            yield name, _rows(package, part, strings, dates, epoch)


def _date_styles(package: Package) -> set[str]:
    """A date is a number whose style shows days or years."""
    formats, styles = set(_DATE_FORMATS), set[str]()
    for element in package.elements("xl/styles.xml", "numFmts", "cellXfs"):
        for number, child in enumerate(element):
            if re.search("[dy]", re.sub(r'"[^"]*"|\[[^]]*]|\\.', "", child.get("formatCode", "")), re.I):
                formats.add(child.get("numFmtId"))
            elif element.tag.endswith("cellXfs") and child.get("numFmtId") in formats:
                styles.add(str(number))
    return styles


def _rows(
    package: Package, part: str, strings: _SharedTexts, dates: set[str], epoch: datetime.datetime
) -> Iterator[Cells]:
    number = 0
    for row in package.elements(part, "row"):
        cells: dict[int, Any] = {}
        column = -1
        try:
            number = int(row.get("r", number + 1))
            for cell in row.iterfind("{*}c"):
                column = _column(cell.get("r")) if cell.get("r") else column + 1
                kind, value = cell.get("t", "n"), cell.findtext("{*}v")
                if kind == "inlineStr":
                    cells[column] = _text(cell)
                elif value and kind == "n":
                    cells[column] = int(value) if value.isdigit() else float(value)
                    if cell.get("s") in dates:
                        with suppress(OverflowError):
                            cells[column] = epoch + datetime.timedelta(seconds=round(float(value) * 86_400))
                elif value and kind != "e":
                    cells[column] = strings[int(value)] if kind == "s" else value == "1" if kind == "b" else value
        except (ValueError, OSError, OverflowError, struct.error):
            raise damaged(f"row {number} has a cell that cannot be read", package.path) from None
        yield number, cells


def _column(reference: str) -> int:
    number = 0
    for letter in reference.rstrip("0123456789")[:3]:
        number = 26 * number + ord(letter.upper()) - ord("A") + 1
    return number - 1
