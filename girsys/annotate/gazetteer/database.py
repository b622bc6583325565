"""A gazetteer's SQLite file: opening it, telling whether it is whole, and replacing it safely."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

# The layout of the file, which a reader must share.
LAYOUT = "2"


def connect(path: Path) -> sqlite3.Connection:
    """Read-only. The file is only ever replaced whole, so SQLite need not lock it."""
    return sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro&immutable=1", uri=True, check_same_thread=False)


def is_whole(path: Path) -> bool:
    """SQLite notices a file that was cut short as soon as it reads the header."""
    try:
        with closing(connect(path)) as database:
            return bool(database.execute("SELECT 1 FROM about WHERE key = 'fingerprint'").fetchone())
    except sqlite3.Error:
        return False


@contextmanager
def written_aside(path: Path) -> Iterator[Path]:
    aside = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        aside.unlink(missing_ok=True)
        yield aside
        aside.replace(path)
    finally:
        aside.unlink(missing_ok=True)


def seal(database: sqlite3.Connection, fingerprint: str) -> None:
    about = {"layout": LAYOUT, "fingerprint": fingerprint}
    database.executemany("INSERT OR REPLACE INTO about VALUES (?, ?)", about.items())
    database.commit()
