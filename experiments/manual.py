"""The measured tables in the manual. Each lies between <!-- measured: NAME --> and <!-- end -->."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).parents[1]
# Another processor may round a sum differently and so swap two documents.
TOLERANCE = 0.0021
_FIGURE = re.compile(r"\d+\.\d+")


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def write_tables(page: Path, tables: Mapping[str, str]) -> None:
    text = page.read_text(encoding="utf-8")
    for name, table in tables.items():
        if not (found := _block(name).search(text)):
            raise SystemExit(f"{page} has no <!-- measured: {name} --> and <!-- end --> to write between")
        text = text[: found.start()] + table + text[found.end() :]
    page.write_text(text, encoding="utf-8")


def stale_tables(text: str, tables: Mapping[str, str]) -> list[str]:
    """The names of those that the text lacks or has otherwise."""
    found = {name: _block(name).search(text) for name in tables}
    return [name for name, match in found.items() if not match or not _agrees(match[0], tables[name])]


def _agrees(written: str, measured: str) -> bool:
    """The same words and marks, and each figure within the tolerance."""
    pairs = zip(_FIGURE.findall(written), _FIGURE.findall(measured), strict=False)
    same_words = _FIGURE.sub("#", written) == _FIGURE.sub("#", measured)
    return same_words and all(abs(float(one) - float(other)) <= TOLERANCE for one, other in pairs)


def _block(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<=<!-- measured: {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)
