"""The names in an index's folder, and the locks that keep a generation on disk while someone reads it.

A generation is a complete, unchanging copy of the index. The manifest names the current one.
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
WRITER_LOCK = "girsys-writer.lock"
JOURNAL = "girsys-journal"
GENERATION = re.compile(r"generation-[0-9a-f]{16}")
# Inside a generation, beside a folder for each engine.
COLUMNS = "columns"
GAZETTEER = "gazetteer"
READERS_LOCK = "readers.lock"


def new_generation(root: Path) -> Path:
    generation = root / f"generation-{os.urandom(8).hex()}"
    generation.mkdir()
    (generation / READERS_LOCK).touch()
    return generation


def generations(root: Path) -> list[Path]:
    return [path for path in root.iterdir() if GENERATION.fullmatch(path.name)]


def is_own(path: Path) -> bool:
    """Whether only girsys would give a file this name. A manifest has to be read to tell."""
    return path.name in (WRITER_LOCK, JOURNAL) or bool(GENERATION.fullmatch(path.name))


class Pin:
    """Keeps writers from removing a generation. It writes nothing, and ends with its process."""

    def __init__(self, generation: Path):
        descriptor = os.open(generation / READERS_LOCK, os.O_RDONLY)
        self.release = weakref.finalize(self, os.close, descriptor)
        # On Windows an open file cannot be removed, which is lock enough. Some network disks have no locks.
        if sys.platform != "win32":
            with suppress(OSError):
                fcntl.flock(descriptor, fcntl.LOCK_SH)
        # A writer may have removed it while this waited for the lock.
        (generation / READERS_LOCK).stat()


def remove_unless_pinned(generation: Path) -> None:
    lock = generation / READERS_LOCK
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
    shutil.rmtree(generation, ignore_errors=True)


def sync(path: Path) -> None:
    """Put a file, or a folder's list of names, on the disk itself. Windows can do so only for writable files."""
    if sys.platform == "win32" and path.is_dir():
        return
    descriptor = os.open(path, os.O_RDWR if sys.platform == "win32" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
