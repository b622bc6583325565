"""The embedder: a sentence encoder that turns passages and questions into unit vectors."""

import json
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from girsys.models.hub import POOLING
from girsys.models.network import Network
from girsys.models.pinned import DEFAULT_EMBEDDER
from girsys.models.threads import in_parallel


class Embedder(Network):
    """`dimensions` is the length of its vectors."""

    most_tokens = 256

    def embed(self, texts: Sequence[str]) -> np.ndarray:
        """A row of float32 for each text, which does not depend on the other texts."""
        return np.array(in_parallel(self._vector, texts), np.float32).reshape(len(texts), self.dimensions)

    def _vector(self, text: str) -> np.ndarray:
        states = np.atleast_2d(self._run(text)[0])
        pooled = states[0] if self._pools_first_token else states.mean(axis=0)
        return pooled / np.linalg.norm(pooled)

    @cached_property
    def _pools_first_token(self) -> bool:
        """What sentence-transformers' own file says. Without one, the tokens are averaged."""
        path = self.source.folder / POOLING
        return path.is_file() and bool(json.loads(path.read_bytes()).get("pooling_mode_cls_token"))

    def _build(self) -> bytes:
        from girsys.models.bert import encoder

        return encoder(self.source)

    def _try_out(self) -> None:
        self.dimensions = len(self._vector("Today."))
        if self.dimensions <= 2:
            raise ValueError("it is a classifier, and not a sentence encoder")


def open_embedder(name: str = DEFAULT_EMBEDDER) -> Embedder:
    """By hub id or folder. Raises ModelUnavailable if it cannot be had, and SetupError if it is damaged."""
    return Embedder.open(name)
