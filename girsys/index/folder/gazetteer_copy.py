"""An index's own gazetteer, so that it owes nothing to the machine that built it.

The copy is compressed, and SQLite reads only plain files. So it is unpacked into the cache, once, unless the cache
has that gazetteer already, as it has the standard one on most machines.
"""

import atexit
import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import zstandard

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.gazetteer.standard import is_whole
from girsys.errors import SetupError, UsageError
from girsys.locations import cache_folder

PACKED = "gazetteer.zst"
_LEVEL = 9


def pack(gazetteer: Gazetteer, folder: Path) -> None:
    """Compressing takes a second, so the result is kept beside a gazetteer that is in the cache."""
    kept = _cached(gazetteer.fingerprint).with_suffix(".zst")
    if _is_whole_copy(kept):
        shutil.copyfile(kept, folder / PACKED)
        return
    with gazetteer.path.open("rb") as plain, (folder / PACKED).open("wb") as packed:
        zstandard.ZstdCompressor(_LEVEL, write_checksum=True).copy_stream(plain, packed)
    if Gazetteer.open(gazetteer.path).fingerprint != gazetteer.fingerprint:
        raise UsageError(f"{gazetteer.path} changed while the index was being built: build the index again")
    if _cached(gazetteer.fingerprint).exists():
        with suppress(OSError):
            _write_whole(kept, folder / PACKED, shutil.copyfileobj)


def unpack(folder: Path, fingerprint: str) -> Gazetteer:
    path = _cached(fingerprint)
    if is_whole(path) and (gazetteer := Gazetteer(path)).fingerprint == fingerprint:
        return gazetteer
    copy = zstandard.ZstdDecompressor().copy_stream
    try:
        _write_whole(path, folder / PACKED, copy)
    except OSError:
        try:
            path = Path(tempfile.mkdtemp(prefix="girsys-"), path.name)
            atexit.register(shutil.rmtree, path.parent, ignore_errors=True)
            _write_whole(path, folder / PACKED, copy)
        except OSError as error:
            raise SetupError(
                f"cannot unpack the index's gazetteer into {cache_folder()} or a temporary folder ({error.strerror}): "
                "free some space, or set GIRSYS_CACHE to another folder"
            ) from error
    return Gazetteer(path)


def _cached(fingerprint: str) -> Path:
    """The standard gazetteer is compiled to the same name."""
    return cache_folder() / f"gazetteer-{fingerprint}.sqlite"


def _is_whole_copy(path: Path) -> bool:
    """Damage in the cache must not pass into an index with a fresh checksum."""
    try:
        with path.open("rb") as packed:
            unpacker = zstandard.ZstdDecompressor().decompressobj()
            while piece := packed.read(2**20):
                unpacker.decompress(piece)
            return unpacker.eof
    except (OSError, zstandard.ZstdError):
        return False


def _write_whole(path: Path, source: Path, copy: Callable[[BinaryIO, BinaryIO], object]) -> None:
    """Other processes and threads may be writing the same file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    aside = path.with_name(f".{path.name}.{os.urandom(4).hex()}.part")
    try:
        with source.open("rb") as given, aside.open("wb") as written:
            copy(given, written)
            written.flush()
            os.fsync(written.fileno())
        aside.replace(path)
    finally:
        with suppress(OSError):
            aside.unlink()
