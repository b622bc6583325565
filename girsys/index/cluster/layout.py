"""What a document is in the cluster. Changing any of this changes the index format.

Beside its documents an index holds a few notes, which have no `number`: a row for each place that is mentioned,
a custom gazetteer, and the parts that are loaded. So one swap of an alias, or one snapshot, takes everything.
"""

import base64
import hashlib
import json
import zlib
from collections.abc import Iterator
from datetime import date
from typing import Any

import numpy as np

from girsys.index.packed.batch import Batch
from girsys.index.packed.packing import FORWARD_PARTS, document_from_bytes, document_to_bytes, forward_to_bytes
from girsys.records.document import Document
from girsys.records.forward_index import SCOPE, ForwardIndex, Ragged

FORMAT_VERSION = 1
IS_DOCUMENT = {"exists": {"field": "number"}}
DOCUMENT_FIELDS = ["id", "text", "date", "title"]

Record = dict[str, Any]


def _column(kind: str) -> dict[str, Any]:
    return {"type": kind, "index": False, "doc_values": True}


# What is not named here is only stored: the text, the title, the filter and the notes.
FIELDS = {
    "number": {"type": "long"},
    "id": {"type": "keyword"},
    "terms": {"type": "text", "analyzer": "whitespace", "index_options": "freqs", "similarity": "girsys"},
    "places": {"type": "keyword", "doc_values": False},
    "points": {"type": "geo_point"},
    "periods": {"type": "date_range", "format": "strict_date"},
    "facts": {"type": "binary", "doc_values": True},
    "load": {"type": "keyword", "doc_values": False},
    "imported": {"type": "boolean"},
    "named_places": _column("keyword"),
    **{name: _column("long") for name in ("digest", "check", "length", "first_day", "last_day")},
    **{name: _column("long") for name in ("place_mentions", "date_mentions")},
}


def number_of(document_id: str) -> int:
    """A hash, so that machines need not agree on anything. It is also the document's key in the cluster."""
    return _hash(document_id.encode(errors="replace"))


def digest_of(document: bytes, given_filter: bytes = b"") -> int:
    """Tells whether the index holds a document as it is given."""
    return _hash(document + given_filter)


def check_of(document_id: str, document: bytes, packed_filter: bytes) -> int:
    """24 bits, since the cluster adds in doubles: the sum over 500 million documents is still exact."""
    return zlib.crc32(document_id.encode() + document + packed_filter) >> 8


def is_intact(record: Record) -> bool:
    return record["check"] == check_of(record["id"], document_to_bytes(document_of(record)), record["filter"].encode())


def document_of(record: Record) -> Document:
    return Document(record["id"], record["text"], record["date"], record["title"])


def records_of(batch: Batch, load: str, imported: bool) -> Iterator[Record]:
    """`load` marks them, so that those of one run can be counted while other machines write too."""
    for i, entry in enumerate(batch.entries()):
        document, forward = document_from_bytes(batch.ids[i], batch.documents[i]), _forward_of_one(batch.forward, i)
        first, last, _ = forward.heads[0].tolist()
        places = forward.places.rows
        yield {
            "number": number_of(document.id),
            **{name: getattr(document, name) for name in DOCUMENT_FIELDS},
            "filter": batch.filters[i].decode(),
            "terms": entry.terms,
            "places": entry.places,
            "points": [(lon, lat) for lat, lon in entry.points],
            "periods": [period_of(*days) for days in entry.periods],
            "facts": base64.b64encode(forward_to_bytes(forward)).decode(),
            "load": load,
            "imported": imported,
            "named_places": list(set(places["id"].tolist())),
            "digest": digest_of(batch.documents[i], batch.filters[i] if imported else b""),
            "check": check_of(document.id, batch.documents[i], batch.filters[i]),
            "length": len(forward.terms.rows) or None,
            "first_day": first or None,
            "last_day": last or None,
            "place_mentions": int(np.count_nonzero(places["use"] != SCOPE)),
            "date_mentions": len(forward.dates.rows),
        }


def period_of(first: int, last: int) -> dict[str, str]:
    return {"gte": date.fromordinal(first).isoformat(), "lte": date.fromordinal(last).isoformat()}


def note(value: Any) -> Record:
    """As text, which no index template can take for a field."""
    return {"note": json.dumps(value, separators=(",", ":"))}


def read_note(record: Record | None) -> Any:
    return record and json.loads(record["note"])


def place_key(place_id: int) -> str:
    return f"place {place_id}"


def _hash(data: bytes) -> int:
    return int.from_bytes(hashlib.blake2b(data, digest_size=8).digest()) >> 1


def _forward_of_one(forward: ForwardIndex, i: int) -> ForwardIndex:
    """Slices, which cost a tenth of what `take` does."""
    parts: Iterator[Ragged] = (getattr(forward, name) for name in FORWARD_PARTS)
    return ForwardIndex(
        forward.heads[i : i + 1], *(Ragged(part[i], part.bounds[i : i + 2] - part.bounds[i]) for part in parts)
    )
