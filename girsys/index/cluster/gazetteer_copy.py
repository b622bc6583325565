"""A custom gazetteer travels with its index, so that every machine reads questions as the documents were read."""

import base64
import hashlib
import logging
import tempfile
import zlib
from pathlib import Path
from typing import Any

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.gazetteer.standard import standard_fingerprint
from girsys.errors import StorageError, UsageError
from girsys.index.cluster.bulk import Action, write_all
from girsys.index.cluster.connection import Connection
from girsys.index.cluster.generation import Generation
from girsys.index.cluster.layout import note, read_note
from girsys.locations import cache_folder

log = logging.getLogger(__name__)

_PIECE_BYTES = 4_000_000
_CONTENTS = "gazetteer"


def describe(gazetteer: Gazetteer) -> dict[str, Any]:
    """The standard one is not copied: every girsys has it, and its ids hold from one release to the next."""
    return {"fingerprint": gazetteer.fingerprint, "standard": gazetteer.fingerprint == standard_fingerprint()}


def require_same(connection: Connection, generation: Generation, gazetteer: Gazetteer) -> None:
    kept, given = generation.about["gazetteer"], describe(gazetteer)
    if kept["fingerprint"] != given["fingerprint"] and not (kept["standard"] and given["standard"]):
        raise UsageError(
            f"{connection.address} was begun with another gazetteer: give every load and part the same one, "
            "or index everything again with --overwrite"
        )


def upload(connection: Connection, generation: Generation, gazetteer: Gazetteer) -> None:
    if generation.about["gazetteer"]["standard"] or connection.get(generation.index, [_CONTENTS])[0]:
        return
    keys = []
    with gazetteer.path.open("rb") as file:
        while piece := file.read(_PIECE_BYTES):
            # Named by its contents, as two machines' files of one gazetteer need not agree byte for byte.
            keys.append(_key(piece))
            packed = base64.b64encode(zlib.compress(piece, 1)).decode()
            write_all(connection, generation, [Action("create", keys[-1], note(packed))])
    write_all(connection, generation, [Action("create", _CONTENTS, note(keys))])


def download(connection: Connection, generation: Generation) -> Gazetteer:
    """Fetched into the cache once."""
    if generation.about["gazetteer"]["standard"]:
        return Gazetteer.open()
    missing = StorageError(f"{connection.address} lacks its gazetteer: load it again with the same --gazetteer")
    keys = read_note(connection.get(generation.index, [_CONTENTS])[0])
    if not keys:
        raise missing
    path = cache_folder() / f"cluster-gazetteer-{hashlib.sha256(' '.join(keys).encode()).hexdigest()[:16]}.sqlite"
    if not path.is_file():
        log.info("Fetching the index's gazetteer into %s. This is done once.", path.parent)
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            aside = Path(folder, path.name)
            with aside.open("wb") as file:
                for key in keys:
                    if not (packed := read_note(connection.get(generation.index, [key])[0])):
                        raise missing
                    file.write(zlib.decompress(base64.b64decode(packed)))
            aside.replace(path)
    return Gazetteer.open(path)


def _key(piece: bytes) -> str:
    return f"gazetteer {hashlib.sha256(piece).hexdigest()}"
