"""Documents cut into passages, and the passages' vectors."""

import textwrap
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from girsys.index.packed.batch import Batch
from girsys.index.packed.packing import bounds_of, document_from_bytes, frame, unframe
from girsys.records.document import Document
from girsys.records.forward_index import Ragged

# With a title, about the 128 to 256 word pieces on which small embedders are trained.
PASSAGE_CHARACTERS = 700
_TITLE_CHARACTERS = 200


def passages_of(document: Document, sentences: NDArray) -> list[str]:
    """Runs of whole sentences, each after the title. `sentences` are the document's rows in the forward index."""
    title = document.title[:_TITLE_CHARACTERS]
    runs = list(_runs(document.text, sentences))
    return [f"{title}. {run}" if title else run for run in runs] or ([title] if title else [])


def _runs(text: str, sentences: NDArray) -> Iterator[str]:
    spans: list[list[int]] = []
    for start, end in sentences[sentences["start"] < len(text)][["start", "end"]].tolist():
        if spans and end - spans[-1][0] <= PASSAGE_CHARACTERS:
            spans[-1][1] = end
        else:
            spans.append([start, end])
    for start, end in spans:
        long = end - start > 2 * PASSAGE_CHARACTERS
        yield from textwrap.wrap(text[start:end], PASSAGE_CHARACTERS) if long else [text[start:end]]


def embed(batch: Batch, model: str) -> bytes:
    """The vectors of a batch's passages, as `vectors_from_bytes` takes them."""
    from girsys.models.embedder import open_embedder

    documents = map(document_from_bytes, batch.ids, batch.documents)
    passages = [passages_of(document, batch.forward.sentences[i]) for i, document in enumerate(documents)]
    texts = [text for each in passages for text in each]
    vectors = np.asarray(open_embedder(model).embed(texts) if texts else [], "<f4")
    return frame([bounds_of(list(map(len, passages))).tobytes(), vectors.tobytes()])


def vectors_from_bytes(data: bytes) -> Ragged:
    packed_bounds, rows = unframe(data)
    bounds = np.frombuffer(packed_bounds, np.int64)
    return Ragged(np.frombuffer(rows, "<f4").reshape(bounds[-1], -1 if rows else 0), bounds)
