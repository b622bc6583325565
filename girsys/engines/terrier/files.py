"""What Terrier's writer and searcher agree on: the spelling of terms, and when a folder is whole."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

from girsys.engines.bridge import java_class

PREFIX = "data"
_SIZES = "sizes.json"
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
    """Terrier's files have no checksums or end marks, and it reads one that is cut short without a word."""
    sizes = {path.name: path.stat().st_size for path in sorted(folder.glob(f"{PREFIX}.*"))}
    (folder / _SIZES).write_text(json.dumps(sizes), encoding="utf-8")


def check_seal(folder: Path) -> bool:
    """Raises OSError for a damaged folder. False for an index with no terms, of which Terrier keeps no files."""
    try:
        sizes = dict(json.loads((folder / _SIZES).read_bytes()))
    except (ValueError, TypeError) as error:
        raise OSError(f"{_SIZES} cannot be read") from error
    for name, size in sizes.items():
        if not (folder / name).is_file() or (folder / name).stat().st_size != size:
            raise OSError(f"{name} is missing or has the wrong size")
    return bool(sizes)


def load(folder: Path) -> Any:
    """Call under `in_java`."""
    index = java_class("org.terrier.structures.IndexOnDisk").createIndex(str(folder), PREFIX)
    if index is None or not index.hasIndexStructure("inverted"):
        raise OSError("Terrier's files are incomplete")
    return index
