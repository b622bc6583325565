"""Documents that wait to be annotated, and the annotating of them."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from girsys.annotate.annotator import Annotator, text_of
from girsys.annotate.tags import Tags
from girsys.index.packed.batch import annotations_to_bytes
from girsys.index.packed.forward_builder import ForwardBuilder
from girsys.index.packed.labels import labels_of
from girsys.index.packed.packing import (
    document_from_bytes,
    document_to_bytes,
    filter_from_bytes,
    filter_to_bytes,
    frame,
    tags_to_bytes,
    unframe,
)
from girsys.index.packed.pages import mention_pages
from girsys.index.packed.place_table import PlaceTable
from girsys.records.document import Document
from girsys.records.filter import Filter

# About half a second's work: long enough to hide the crossing to a worker, short enough to lose.
JOB_DOCUMENTS = 1000
JOB_BYTES = 1_000_000


@dataclass(frozen=True, slots=True)
class Job:
    """`given` has another tagger's filter for each document, or b"" where ours must make one. `places` are theirs.

    A `paged` job packs its filters as a folder stores them, and any other as a cluster does.
    """

    ids: list[str]
    documents: list[bytes]
    given: list[bytes]
    places: PlaceTable
    paged: bool = False

    @classmethod
    def from_bytes(cls, data: bytes) -> "Job":
        ids, documents, given, places, paged = unframe(data)
        return cls(
            json.loads(ids), unframe(documents), unframe(given), PlaceTable.from_lists(json.loads(places)), bool(paged)
        )

    def to_bytes(self) -> bytes:
        ids, places = json.dumps(self.ids).encode(), json.dumps(self.places.to_lists()).encode()
        return frame([ids, frame(self.documents), frame(self.given), places, b"paged" * self.paged])

    def digest(self) -> str:
        return hashlib.sha256(self.to_bytes()).hexdigest()

    def annotate(self, annotator: Annotator) -> bytes:
        """The annotations that `Batch.of` takes. Each text is split into words once, for taggers and terms alike."""
        forward, terms, filters, labels = ForwardBuilder(), [], [], []
        given_place = cache(self.places.place)
        documents = list(zip(map(document_from_bytes, self.ids, self.documents), self.given, strict=True))
        tagged = annotator.tag(document for document, given in documents if not given)
        for document, given in documents:
            if given:
                text, tags = text_of(document), Tags.of(filter_from_bytes(document.id, given, given_place))
            else:
                _, text, tags = next(tagged)
            forward.add(text, tags)
            terms.append(text.terms)
            filters.append(
                mention_pages(tags, text.string, len(document.text)) if self.paged else given or tags_to_bytes(tags)
            )
            labels.append(labels_of(document.source, tags))
        return annotations_to_bytes(terms, filters, forward.build(), labels)


def jobs_of(documents: Iterable[tuple[Document, Filter | None]], paged: bool = False) -> Iterator[Job]:
    job, size = Job([], [], [], PlaceTable(), paged), 0
    for document, given in documents:
        job.ids.append(document.id)
        job.documents.append(document_to_bytes(document))
        job.given.append(filter_to_bytes(given) if given else b"")
        if given:
            job.places.add_all(given)
        size += len(job.documents[-1])
        if size >= JOB_BYTES or len(job.ids) >= JOB_DOCUMENTS:
            yield job
            job, size = Job([], [], [], PlaceTable(), paged), 0
    if job.ids:
        yield job
