"""How much of a question's subject each document and sentence holds, from the forward index alone."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from girsys.answer.question import Question
from girsys.rank.candidates import Candidates
from girsys.rank.frames import terms_in
from girsys.rank.terms import find_keys
from girsys.records.forward_index import term_key


class Cover:
    def __init__(self, question: Question, documents: Candidates):
        self.documents, self._trigger = documents, question.trigger
        self._shares = np.array([slot.share for slot in question.slots])
        forms = sorted((term_key(term), *credit) for term, credit in question.credits.items() if " " not in term)
        keys, slots, credits = np.array(forms, np.float64).reshape(-1, 3).T
        rows, which = find_keys(documents.forward.terms.rows, keys.astype(np.uint32))
        found = [
            (rows, slots.astype(np.intp)[which], credits[which]),
            *_phrases(question, documents.forward.terms.rows),
        ]
        rows, self._slots, self._credits = map(np.concatenate, zip(*found, strict=True))
        self._sentences = self._sentences_of(rows)

    @cached_property
    def held(self) -> NDArray[np.float64]:
        """For each document, its credit for each slot."""
        return self._best(self.documents.sentence_owners[self._sentences], len(self.documents))

    @property
    def by_document(self) -> NDArray[np.float64]:
        return self.held @ self._shares

    @property
    def by_passage(self) -> NDArray[np.float64]:
        """For each document, the most that one sentence has together with the one before, the first and the title."""
        documents, owners = self.documents, self.documents.sentence_owners
        own = self._best(self._sentences, len(owners))
        leading = np.zeros((len(documents), len(self._shares)))
        np.maximum.at(leading, owners[documents.in_lead], own[documents.in_lead])
        held, follows = np.maximum(own, leading[owners]), (owners[1:] == owners[:-1])[:, None]
        np.maximum(held[1:], own[:-1] * follows, out=held[1:])
        return documents.highest(owners, held @ self._shares)

    @cached_property
    def by_sentence(self) -> NDArray[np.float64]:
        """The predicate counts twice, since the names are mostly all through a report."""
        shares = self._shares.copy()
        if self._trigger >= 0:
            shares[self._trigger] += 0.25
        return self._best(self._sentences, len(self.documents.sentence_owners)) @ shares

    def sentences_with(self, terms: Iterable[str]) -> NDArray[np.bool_]:
        found = np.zeros(len(self.documents.sentence_owners), bool)
        keys = np.unique(np.array([term_key(term) for term in terms], np.uint32))
        found[self._sentences_of(find_keys(self.documents.forward.terms.rows, keys)[0])] = True
        return found

    def _sentences_of(self, rows: NDArray[np.intp]) -> NDArray[np.intp]:
        return np.searchsorted(self.documents.sentence_starts, rows, side="right") - 1

    def _best(self, owners: NDArray[np.intp], count: int) -> NDArray[np.float64]:
        table = np.zeros((count, len(self._shares)))
        np.maximum.at(table, (owners, self._slots), self._credits)
        return table


def _phrases(question: Question, text: NDArray[np.uint32]) -> Iterator[tuple[NDArray, NDArray, NDArray]]:
    """The rows, slot and credit of each phrase of two terms, such as "forest fire"."""
    for entry, (slot, credit) in question.credits.items():
        if len(terms := terms_in(entry)) == 2:
            rows = np.flatnonzero(text[:-1] == term_key(terms[0]))
            rows = rows[text[rows + 1] == term_key(terms[1])]
            yield rows, np.full(len(rows), slot), np.full(len(rows), credit)
