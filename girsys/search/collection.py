"""An index as the analyzer sees it: its vocabulary, and how its documents use a name."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from girsys.index.store import Span, Store
from girsys.query.collection import Passage
from girsys.records.forward_index import term_key
from girsys.records.request import Request

# Enough to put the documents that have the name before those that have only its context.
_NAME_WEIGHT = 3.0
_COMPARED = 20


class IndexedCollection:
    """Implements `girsys.query.collection.Collection`."""

    def __init__(self, store: Store):
        self._store = store

    @property
    def size(self) -> int:
        return self._store.size

    def frequencies(self, terms: Sequence[str]) -> list[int]:
        return self._store.document_frequencies(terms).tolist() if terms else []

    def similar_terms(self, term: str) -> list[tuple[str, int]]:
        return self._store.similar_terms(term)

    def passages(self, name: Sequence[str], context: Collection[str], count: int) -> list[Passage]:
        numbers = self._best(dict.fromkeys(context, 1.0) | dict.fromkeys(name, _NAME_WEIGHT), count)
        forward, keys = self._store.forward(numbers), [term_key(term) for term in name]
        spans: list[Span] = []
        places = []
        for i, number in enumerate(numbers.tolist()):
            terms, sentences = forward.terms[i], forward.sentences[i]
            starts = (int(at) for at in np.flatnonzero(terms == keys[0]))
            at = next((at for at in starts if terms[at : at + len(keys)].tolist() == keys), None)
            if at is not None:
                sentence = sentences[np.searchsorted(sentences["position"], at, side="right") - 1]
                spans.append((number, int(sentence["start"]), int(sentence["end"])))
                places.append(tuple(map(self._store.place, np.unique(forward.places[i]["id"]).tolist())))
        if not spans:
            return []
        mentions = (
            tuple(replace(it, start=it.start - start, end=it.end - start) for it in found.places)
            for (_, start, _), found in zip(spans, self._store.mentions(spans), strict=True)
        )
        return list(map(Passage, self._store.texts(spans), mentions, places))

    def coverage(self, groups: Sequence[Collection[str]]) -> float:
        weights = [self._shares(sorted(set(group))) for group in groups]
        # Each group has the same weight in the request, however many terms it has.
        numbers = self._best({term: 1 / len(group) ** 0.5 for group in weights for term in group}, _COMPARED)
        if not len(numbers):
            return 0.0
        terms = self._store.forward(numbers).terms
        held = [set(terms[i].tolist()) for i in range(len(numbers))]
        keyed = [{term_key(term): share for term, share in group.items()} for group in weights]
        return max(min(sum(group[key] for key in keys.intersection(group)) for group in keyed) for keys in held)

    def _shares(self, terms: list[str]) -> dict[str, float]:
        idf = np.log(1 + self.size / (1 + self._store.document_frequencies(terms)))
        return dict(zip(terms, (idf / (idf.sum() or 1)).tolist(), strict=True))

    def _best(self, terms: dict[str, float], count: int) -> NDArray[np.int64]:
        return self._store.retrieve([("lucene", Request(terms, count, ties_by_id=True))])[0].numbers
