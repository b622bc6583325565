"""The names in an index's folder, and the locks that keep its parts on disk while someone reads them.

A part is a folder that never changes: a segment, a segment's tombstones, or the gazetteer. The manifest names the
current ones. An index of format 1 has one part, a generation.
"""

import os
import re
import shutil
import sys
import weakref
from contextlib import suppress
from pathlib import Path

if sys.platform != "win32":
    import fcntl

MANIFEST = "manifest.json"
NEXT_MANIFEST = "girsys-manifest.next"
WRITER_LOCK = "girsys-writer.lock"
JOURNAL = "girsys-journal"
PART = re.compile(r"(segment|tombstones|gazetteer|generation)-[0-9a-f]{16}")
READERS_LOCK = "readers.lock"
# Inside a segment, beside a folder for each engine.
COLUMNS = "columns"
VECTORS = "vectors"


def new_part(root: Path, kind: str) -> Path:
    part = root / f"{kind}-{os.urandom(8).hex()}"
    part.mkdir()
    (part / READERS_LOCK).touch()
    return part


def parts(root: Path) -> list[Path]:
    return [path for path in root.iterdir() if PART.fullmatch(path.name)]


def is_own(path: Path) -> bool:
    """Whether only girsys would give a file this name. A manifest has to be read to tell."""
    return path.name in (WRITER_LOCK, JOURNAL, NEXT_MANIFEST) or bool(PART.fullmatch(path.name))


class Pin:
    """Keeps writers from removing a part. It writes nothing, and ends with its process."""

    def __init__(self, part: Path):
        descriptor = os.open(part / READERS_LOCK, os.O_RDONLY)
        self.release = weakref.finalize(self, os.close, descriptor)
        # On Windows an open file cannot be removed, which is lock enough. Some network disks have no locks.
        if sys.platform != "win32":
            with suppress(OSError):
                fcntl.flock(descriptor, fcntl.LOCK_SH)
        # A writer may have removed it while this waited for the lock.
        (part / READERS_LOCK).stat()


def remove_unless_pinned(part: Path) -> None:
    lock = part / READERS_LOCK
    try:
        if sys.platform == "win32":
            lock.unlink()
        else:
            with lock.open("r+b") as file:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                lock.unlink()
    except FileNotFoundError:
        pass
    except OSError:
        return
    shutil.rmtree(part, ignore_errors=True)


def sync(path: Path) -> None:
    """Put a file, or a folder's list of names, on the disk itself. Windows can do so only for writable files."""
    if sys.platform == "win32" and path.is_dir():
        return
    descriptor = os.open(path, os.O_RDWR if sys.platform == "win32" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
