"""The reader's scores, kept for the length of an experiment that ranks the same topics under many settings."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from hashlib import blake2b
from typing import Any

import numpy as np
from numpy.typing import NDArray

# By the reader's identity and the question, then by the passage's hash.
_scores: ContextVar[dict[tuple[Any, str], dict[bytes, float]] | None] = ContextVar("reader_scores", default=None)


@contextmanager
def reading_once() -> Iterator[None]:
    """Within this block, and in this thread, no passage is read twice for one question."""
    outer = _scores.get()
    token = _scores.set({} if outer is None else outer)
    try:
        yield
    finally:
        _scores.reset(token)


def read(reader: Any, question: str, passages: Sequence[str]) -> NDArray[np.float64]:
    """`reader.score(question, passages)`. Keeping scores is exact, since none depends on the other passages."""
    kept = _scores.get()
    if kept is None:
        return np.asarray(reader.score(question, passages), dtype=np.float64)
    known = kept.setdefault((reader.identity, question), {})
    keys = [blake2b(passage.encode("utf-8", "surrogatepass"), digest_size=16).digest() for passage in passages]
    if unread := {key: passage for key, passage in zip(keys, passages, strict=True) if key not in known}:
        known.update(zip(unread, map(float, reader.score(question, list(unread.values()))), strict=True))
    return np.array([known[key] for key in keys], dtype=np.float64)
