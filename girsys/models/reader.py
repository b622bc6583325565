"""The reader: a cross-encoder that scores how well each passage answers a question."""

from collections.abc import Sequence

import numpy as np

from girsys.models.network import Network
from girsys.models.pinned import DEFAULT_READER
from girsys.models.threads import in_parallel

# The question is read again with every passage, and a pasted page would leave no room for them.
_QUESTION_WORDS = 64


class Reader(Network):
    def score(self, question: str, passages: Sequence[str]) -> np.ndarray:
        """A logit for each passage, which does not depend on the other passages."""
        question = " ".join(question.split(maxsplit=_QUESTION_WORDS)[:_QUESTION_WORDS])
        distinct = sorted(set(passages), key=len, reverse=True)
        logits = dict(zip(distinct, in_parallel(lambda text: self._logit(question, text), distinct), strict=True))
        return np.array([logits[passage] for passage in passages], np.float32)

    def _logit(self, question: str, passage: str) -> float:
        labels = self._run(question, passage).ravel()
        return labels[0] if len(labels) == 1 else labels[1] - labels[0]

    def _build(self) -> bytes:
        from girsys.models.bert import cross_encoder

        return cross_encoder(self.source)

    def _try_out(self) -> None:
        if (count := self._run("When?", "Today.").size) > 2:
            raise ValueError(f"it is not a cross-encoder, as it gives {count} numbers for a pair")


def open_reader(name: str = DEFAULT_READER) -> Reader:
    """By hub id or folder. Raises ModelUnavailable if it cannot be had, and SetupError if it is damaged."""
    return Reader.open(name)
