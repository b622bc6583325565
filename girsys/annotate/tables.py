"""Reading the word lists and tables in `data/`. A line that starts with # is a comment."""

from functools import cache
from pathlib import Path

# The modules that are compiled cannot go by their own paths.
PACKAGE = Path(__file__).parent
DATA = PACKAGE / "data"


def _lines(name: str, folder: Path) -> list[str]:
    lines = (folder / name).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line.strip() and not line.startswith("#")]


@cache
def word_list(name: str, folder: Path = DATA) -> frozenset[str]:
    """The words of a file, however they are spread over its lines."""
    return frozenset(word for line in _lines(name, folder) for word in line.split())


def table(name: str, folder: Path = DATA) -> list[list[str]]:
    """The rows of a tab-separated file."""
    return [line.split("\t") for line in _lines(name, folder)]
