"""Turning texts and their filters into the arrays of Facts."""

from bisect import bisect_right
from functools import lru_cache
from itertools import accumulate

import numpy as np

from girsys.annotate.terms import term_of, terms_of
from girsys.annotate.text import Text
from girsys.index.packing import FACT_PARTS, bounds_of
from girsys.records.facts import HEAD, SCOPE, Facts, Ragged, term_key
from girsys.records.filter import PLACE_USES, Filter
from girsys.records.period import PRECISIONS

_USES = {use: number for number, use in enumerate(PLACE_USES)}
_PRECISIONS = {precision: number for number, precision in enumerate(PRECISIONS)}
_NOWHERE = (-1, -1)


@lru_cache(maxsize=50_000)
def _name_keys(name: str) -> tuple[int, ...]:
    words = name.split()
    # Most names are plain words, for which a Text would cost more than all the rest.
    terms = filter(None, map(term_of, words)) if all(map(str.isalpha, words)) else terms_of(name)
    return tuple(map(term_key, terms))


class FactsBuilder:
    """Rows gather in plain lists and become arrays once, since numpy is slow on a document's few rows."""

    def __init__(self) -> None:
        self._heads: list[tuple[int, int, int]] = []
        self._rows: dict[str, list] = {name: [] for name in FACT_PARTS}
        self._counts: dict[str, list[int]] = {name: [] for name in FACT_PARTS}

    def add(self, text: Text, record: Filter) -> list[str]:
        """Add a document and return its terms."""
        by_word = list(map(term_of, text.words))
        terms = list(filter(None, by_word))
        # How many terms stand before each word. A stop word shares the position of the next term.
        positions = list(accumulate(map(bool, by_word), initial=0))
        ends, openings = text.ends, text.openings

        def locate(offset: int) -> tuple[int, int]:
            if offset < 0 or not ends:
                return _NOWHERE
            word = bisect_right(ends, offset)
            return positions[word], bisect_right(openings, word) - 1

        published = record.published
        days = (published.first.toordinal(), published.last.toordinal()) if published else (0, 0)
        self._heads.append((*days, positions[text.word_at(text.body)]))
        sentences = [(*span, positions[word]) for span, word in zip(text.sentence_spans(), openings, strict=True)]
        places = [(m.place.id, *locate(m.start), _USES[m.use]) for m in record.places]
        places += [(place.id, *_NOWHERE, SCOPE) for place in record.scope]
        dates = [
            (p.first.toordinal(), p.last.toordinal(), *locate(m.start), _PRECISIONS[p.precision], m.dateline)
            for m in record.dates
            if (p := m.period)
        ]
        entities = sorted({key for m in record.entities for key in _name_keys(m.name)})
        parts: tuple[list, ...] = (terms, sentences, places, dates, entities)
        for name, rows in zip(FACT_PARTS, parts, strict=True):
            self._rows[name] += rows
            self._counts[name].append(len(rows))
        return terms

    def build(self) -> Facts:
        terms = self._rows["terms"]
        keys = {term: term_key(term) for term in set(terms)}
        rows = {**self._rows, "terms": map(keys.__getitem__, terms)}
        parts = (
            Ragged(np.fromiter(rows[name], kind), bounds_of(self._counts[name])) for name, kind in FACT_PARTS.items()
        )
        return Facts(np.array(self._heads, HEAD), *parts)
