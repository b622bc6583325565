"""Records to bytes and back. Indexes store these bytes, so changing them changes the index format."""

import struct
from collections.abc import Callable, Sequence
from datetime import date
from functools import lru_cache
from itertools import accumulate, pairwise

import numpy as np
import orjson
from numpy.typing import NDArray

from girsys.annotate.tags import Tags
from girsys.records.document import Document
from girsys.records.filter import DateMention, EntityMention, Filter, PlaceMention
from girsys.records.forward_index import DATE, ENTITY, HEAD, PLACE, SENTENCE, TERM, ForwardIndex, Ragged
from girsys.records.period import Period, Precision
from girsys.records.place import Place

# The ragged parts of ForwardIndex, in the order of its fields.
FORWARD_PARTS: dict[str, np.dtype] = {
    "terms": TERM,
    "sentences": SENTENCE,
    "places": PLACE,
    "dates": DATE,
    "entities": ENTITY,
}


def frame(parts: Sequence[bytes]) -> bytes:
    """Several byte strings as one: their number, their lengths, then themselves."""
    return b"".join((struct.pack(f"<{len(parts) + 1}I", len(parts), *map(len, parts)), *parts))


def unframe(data: bytes) -> list[bytes]:
    (count,) = struct.unpack_from("<I", data)
    bounds = accumulate(struct.unpack_from(f"<{count}I", data, 4), initial=4 * count + 4)
    return [data[start:end] for start, end in pairwise(bounds)]


def bounds_of(counts: Sequence[int] | NDArray) -> NDArray[np.int64]:
    bounds = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=bounds[1:], dtype=np.int64)
    return bounds


def document_to_bytes(document: Document) -> bytes:
    """All but the id. A line of JSON comes first only if there is a URL, a source or metadata."""
    plain = f"{document.date or ''} {len(document.title)} {document.title}{document.text}".encode()
    if document.url or document.source or document.metadata:
        return orjson.dumps([document.url, document.source, dict(document.metadata)]) + b"\n" + plain
    return plain


def has_fields(data: bytes) -> bool:
    return data.startswith(b"[")


def document_from_bytes(document_id: str, data: bytes) -> Document:
    fields = []
    if has_fields(data):
        line, _, data = data.partition(b"\n")
        fields = orjson.loads(line)
    published, title_length, rest = data.decode().split(" ", 2)
    cut = int(title_length)
    return Document(document_id, rest[cut:], published or None, rest[:cut], *fields)


def filter_to_bytes(record: Filter) -> bytes:
    return tags_to_bytes(Tags.of(record))


def tags_to_bytes(tags: Tags) -> bytes:
    """A filter without its id, as JSON arrays. A place is only its id: a PlaceTable holds the rest."""
    fields = [
        _period_fields(tags.published),
        [place.id for place in tags.scope],
        [(tag.start, tag.end, tag.text, tag.id, tag.use) for tag in tags.places],
        [(tag.start, tag.end, tag.text, _period_fields(tag.period), tag.dateline) for tag in tags.dates],
        [(tag.start, tag.end, tag.text, tag.name, tag.kind) for tag in tags.entities],
    ]
    return orjson.dumps(fields)


def filter_from_bytes(document_id: str, data: bytes, place_of: Callable[[int], Place]) -> Filter:
    return filter_from_lists(document_id, orjson.loads(data), place_of)


def filter_within(fields: list, start: int, end: int) -> list:
    """A packed filter's lists, with only the mentions that lie inside these offsets."""
    inside = [[row for row in rows if start <= row[0] and row[1] <= end] for rows in fields[2:]]
    return [*fields[:2], *inside]


def filter_from_lists(document_id: str, fields: list, place_of: Callable[[int], Place]) -> Filter:
    published, scope, places, dates, entities = fields
    return Filter(
        document_id,
        published and period_from_fields(*published),
        tuple(map(place_of, scope)),
        tuple([PlaceMention(start, end, text, place_of(place), use) for start, end, text, place, use in places]),
        tuple(
            [
                DateMention(start, end, text, p and period_from_fields(*p), dateline)
                for start, end, text, p, dateline in dates
            ]
        ),
        tuple([EntityMention(*row) for row in entities]),
    )


def _period_fields(period: Period | None) -> tuple[int, int, str, str] | None:
    return (period.first.toordinal(), period.last.toordinal(), period.precision, period.value) if period else None


@lru_cache(maxsize=20_000)
def period_from_fields(first: int, last: int, precision: Precision, value: str) -> Period:
    return Period(date.fromordinal(first), date.fromordinal(last), precision, value)


def forward_to_bytes(forward: ForwardIndex) -> bytes:
    """The forward index of any number of documents."""
    parts = [forward.heads.tobytes()]
    for name in FORWARD_PARTS:
        part: Ragged = getattr(forward, name)
        parts += (part.rows.tobytes(), part.counts.astype("<u4").tobytes())
    return frame(parts)


def forward_from_bytes(pieces: Sequence[bytes]) -> ForwardIndex:
    """Results of `forward_to_bytes`, end to end."""
    parts = [b"".join(part) for part in zip(*map(unframe, pieces), strict=True)] or [b""] * (1 + 2 * len(FORWARD_PARTS))
    ragged = (
        Ragged(np.frombuffer(rows, dtype), bounds_of(np.frombuffer(counts, "<u4")))
        for dtype, rows, counts in zip(FORWARD_PARTS.values(), parts[1::2], parts[2::2], strict=True)
    )
    return ForwardIndex(np.frombuffer(parts[0], HEAD), *ragged)
