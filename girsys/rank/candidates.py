"""The documents being ranked, with the arrays that several kinds of evidence share."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from girsys.index.store import Store
from girsys.records.forward_index import ForwardIndex, PlaceRows, Ragged


def by_highest(scores: NDArray) -> NDArray[np.float64]:
    """Scores divided by the highest. One below zero, which Terrier gives for a very common term, becomes zero."""
    positive = np.maximum(scores, 0, dtype=np.float64)
    highest = positive.max(initial=0)
    return positive / highest if highest else positive


class Candidates:
    """A document is a position in `numbers`, and a sentence a row of `forward.sentences`. All is fetched on demand."""

    def __init__(self, store: Store, numbers: NDArray[np.int64], forward: ForwardIndex | None = None):
        self.store, self.numbers, self._forward = store, numbers, forward

    def __len__(self) -> int:
        return len(self.numbers)

    def take(self, documents: NDArray) -> "Candidates":
        return Candidates(
            self.store, self.numbers[documents], None if self._forward is None else self._forward.take(documents)
        )

    @property
    def forward(self) -> ForwardIndex:
        if self._forward is None:
            self._forward = self.store.forward(self.numbers)
        return self._forward

    @cached_property
    def place_owners(self) -> NDArray[np.intp]:
        return self.forward.places.owners()

    @cached_property
    def date_owners(self) -> NDArray[np.intp]:
        return self.forward.dates.owners()

    @cached_property
    def sentence_owners(self) -> NDArray[np.intp]:
        return self.forward.sentences.owners()

    @cached_property
    def sentence_starts(self) -> NDArray[np.int64]:
        """Each sentence's first row in `forward.terms`."""
        return self.forward.sentences.rows["position"] + self.forward.terms.bounds[self.sentence_owners]

    @cached_property
    def sentence_terms(self) -> Ragged:
        terms = self.forward.terms.rows
        return Ragged(terms, np.append(self.sentence_starts, len(terms)))

    @cached_property
    def in_title(self) -> NDArray[np.bool_]:
        """For each sentence."""
        return self.forward.sentences.rows["position"] >= self.forward.heads["title"][self.sentence_owners]

    @cached_property
    def in_lead(self) -> NDArray[np.bool_]:
        """For each sentence, whether it is the first or the title."""
        return (self.forward.sentences.rows["position"] == 0) | self.in_title

    @cached_property
    def places(self) -> tuple[PlaceRows, NDArray[np.intp]]:
        """The distinct places, and which of them each row of `forward.places` names."""
        ids, which = np.unique(self.forward.places.rows["id"], return_inverse=True)
        return self.store.place_rows(ids), which

    def at_mentions(self, by_sentence: NDArray, mentions: NDArray, owners: NDArray, unplaced: float) -> NDArray:
        """The value of each mention's sentence; `unplaced` for a mention that has no offsets."""
        rows = np.where(mentions["sentence"] < 0, -1, self.forward.sentences.bounds[owners] + mentions["sentence"])
        return np.append(by_sentence, unplaced)[rows]

    def spread(self, by_sentence: NDArray) -> NDArray[np.float64]:
        """Each sentence's value, or half a neighbour's if that is more. A title passes its own to the first one."""
        owners, spread = self.sentence_owners, by_sentence.copy()
        passed = 0.5 * ((owners[1:] == owners[:-1]) & ~self.in_title[1:])
        np.maximum(spread[1:], by_sentence[:-1] * passed, out=spread[1:])
        np.maximum(spread[:-1], by_sentence[1:] * passed, out=spread[:-1])
        titles = np.flatnonzero(self.in_title)
        np.maximum.at(spread, self.forward.sentences.bounds[owners[titles]], by_sentence[titles])
        return spread

    def total(self, owners: NDArray, values: NDArray) -> NDArray[np.float64]:
        """Each document's sum of the values that it owns."""
        return np.bincount(owners, values, len(self)).astype(np.float64, copy=False)

    def highest(self, owners: NDArray, values: NDArray) -> NDArray[np.float64]:
        """Each document's highest value, or 0."""
        best = np.zeros(len(self))
        np.maximum.at(best, owners, values.astype(np.float64, copy=False))
        return best
