"""Building a larger gazetteer: a copy of another, with the places of some files added."""

import hashlib
import logging
import shutil
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import TextIO

from girsys.annotate.gazetteer.database import is_whole, seal, written_aside
from girsys.annotate.gazetteer.drafts import Draft, write_drafts
from girsys.annotate.gazetteer.geonames_dump import is_dump, is_side_table, read_dump
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.gazetteer.own_table import OwnTables
from girsys.errors import InputError, StorageError, UsageError
from girsys.formats.decoding import decoded, decompressed, is_hidden, open_bytes, peek_bytes, peek_text, zip_members

log = logging.getLogger(__name__)

_REMARK_EVERY = 1_000_000


def extend_gazetteer(base: Gazetteer, sources: Sequence[Path], path: Path, encoding: str | None = None) -> int:
    """Write the new gazetteer at `path`, whole or not at all. Gives the number of places that it gained."""
    if path.exists() and not is_whole(path):
        raise UsageError(f"{path} exists and is not a gazetteer; choose another name with -o")
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with written_aside(path) as aside:
            shutil.copyfile(base.path, aside)
            with closing(sqlite3.connect(aside)) as database:
                before = _count(database)
                write_drafts(database, _drafts(base, _files(sources), encoding))
                with aside.open("rb") as stream:
                    seal(database, hashlib.file_digest(stream, "sha256").hexdigest()[:16])
                return _count(database) - before
    except sqlite3.Error as error:
        raise StorageError(f"cannot write {path} ({error}); check the free space there") from error


def _count(database: sqlite3.Connection) -> int:
    return database.execute("SELECT count(*) FROM places").fetchone()[0]


def _files(sources: Iterable[Path]) -> list[Path]:
    files = []
    for source in sources:
        if source.is_dir():
            files += [file for file in sorted(source.iterdir()) if file.is_file() and not _is_clutter(file.name)]
        else:
            files.append(source)
    return files


def _is_clutter(name: str) -> bool:
    """Each of GeoNames' archives has a readme beside the dump."""
    return is_hidden(name) or Path(name).stem.lower() == "readme"


def _streams(file: Path, encoding: str | None) -> Iterator[tuple[str, TextIO]]:
    with open_bytes(file) as stream:
        if peek_bytes(stream, str(file)).startswith(b"PK\x03\x04"):
            members = [
                (f"{file}/{name}", data) for name, data in zip_members(stream, str(file)) if not _is_clutter(name)
            ]
        else:
            members = [(str(file), stream)]
        for name, data in members:
            yield name, decoded(decompressed(data, name), name, encoding)


def _drafts(base: Gazetteer, files: list[Path], encoding: str | None) -> Iterator[Draft]:
    coded, tables, total = cache(base.coded), OwnTables(base), 0
    for file in files:
        for name, stream in _streams(file, encoding):
            head = peek_text(stream)
            if is_side_table(head):
                log.info("%s is not needed: the gazetteer has these areas already.", name)
                continue
            count = 0
            for draft in read_dump(stream, name, coded) if is_dump(head) else tables.read(stream, name):
                count += 1
                if count % _REMARK_EVERY == 0:
                    log.info("%s: %s places so far", name, f"{count:,}")
                yield draft
            if not count:
                raise InputError("there is no place in this file; give a GeoNames dump or a table of places", name)
            log.info("%s: %s places", name, f"{count:,}")
            total += count
    if not total:
        raise UsageError("there is nothing to add; give a GeoNames dump such as NL.zip, or a table of places")
