"""What Terrier's writer and searcher agree on: the spelling of terms, and when a folder is whole."""

import hashlib
import json
import re
import zlib
from pathlib import Path
from typing import Any

from girsys.engines.bridge import java_class

PREFIX = "data"
_CHECKSUMS = "checksums.json"
_KEY_BYTES = 60  # the lexicon's keys have a fixed width
# Terrier sorts its lexicon as UTF-16 and searches it as UTF-8. Past this point the two orders differ.
_MISSORTED = re.compile("[\ud800-\U0010ffff]")


def spelled(term: str) -> str:
    """The term itself, or a digest for the rare one that the lexicon would lose."""
    encoded = term.encode(errors="surrogatepass")
    if len(encoded) <= _KEY_BYTES and not _MISSORTED.search(term):
        return term
    return "_" + hashlib.blake2b(encoded, digest_size=16).hexdigest()


def seal(folder: Path) -> None:
    """Terrier's files have no checksums, and a damaged one gives wrong hits or a search that never ends."""
    checksums = {path.name: _checksum(path) for path in sorted(folder.glob(f"{PREFIX}.*"))}
    (folder / _CHECKSUMS).write_text(json.dumps(checksums), encoding="utf-8")


def check_seal(folder: Path) -> bool:
    """Raises OSError for a damaged folder. False for an index with no terms, of which Terrier keeps no files."""
    try:
        checksums = dict(json.loads((folder / _CHECKSUMS).read_bytes()))
    except (ValueError, TypeError) as error:
        raise OSError(f"{_CHECKSUMS} cannot be read") from error
    for name, checksum in checksums.items():
        if not (folder / name).is_file() or _checksum(folder / name) != checksum:
            raise OSError(f"{name} is missing or has changed")
    return bool(checksums)


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as stream:
        while block := stream.read(2**20):
            checksum = zlib.crc32(block, checksum)
    return checksum


def load(folder: Path) -> Any:
    """Call under `in_java`."""
    index = java_class("org.terrier.structures.IndexOnDisk").createIndex(str(folder), PREFIX)
    if index is None or not index.hasIndexStructure("inverted"):
        raise OSError("Terrier's files are incomplete")
    return index
