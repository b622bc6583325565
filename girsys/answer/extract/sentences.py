"""A sentence of a report: its words, where the question's subject stands in it, and its places and dates."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Final, NamedTuple

from girsys.annotate.tables import word_list
from girsys.answer import DATA
from girsys.answer.tokens import tokenize
from girsys.rank.frames import entries_of
from girsys.records.filter import DateMention, EntityMention, Filter, PlaceMention

_CLAUSE_WORDS: Final = word_list("clause_words.txt", DATA)
_STOPS: Final = (".", "!", "?", "…")
_CLOSING: Final = "\"'”’)]>"

Credits = Mapping[str, tuple[int, float]]


class Hit(NamedTuple):
    """A word that fills a slot of the question's subject."""

    word: int
    slot: int
    credit: float


@dataclass(frozen=True, slots=True, eq=False)
class Sentence:
    """`start` and `starts` are the offsets of the text and of its words in the document. Pauses count as words.

    `entries` are the words as the frames' lexicon has them, and `clauses` counts the clauses begun up to each word.
    """

    number: int
    text: str
    start: int
    typed: list[str]
    words: list[str]
    terms: list[str]
    entries: list[str]
    starts: list[int]
    clauses: list[int]
    hits: list[Hit]
    places: list[PlaceMention]
    dates: list[DateMention]
    entities: list[EntityMention]

    def span(self, mention: PlaceMention | DateMention) -> tuple[int, int]:
        """The mention's first word, and the one after its last."""
        return bisect_left(self.starts, mention.start), bisect_left(self.starts, mention.end)

    @property
    def is_fragment(self) -> bool:
        """Past the opening, a line with no final stop is mostly a page's link or caption, and of another story."""
        return self.number > 1 and not self.text.rstrip().rstrip(_CLOSING).endswith(_STOPS)

    def held(self, slots: int) -> list[float]:
        """The credit that it has for each slot."""
        held = [0.0] * slots
        for hit in self.hits:
            held[hit.slot] = max(held[hit.slot], hit.credit)
        return held


def split_sentences(text: str, starts: Mapping[int, int], record: Filter, credits: Credits) -> list[Sentence]:
    """`starts` has the sentences' offsets in the document by their numbers, and `text` runs from the first."""
    offsets = list(starts.values())
    sentences = []
    for i, (number, start) in enumerate(starts.items()):
        end = offsets[i + 1] - offsets[0] if i + 1 < len(offsets) else len(text)
        sentences.append(_sentence(number, text[start - offsets[0] : end], start, credits))
    for place in record.places:
        sentences[_holding(offsets, place.start)].places.append(place)
    for date in record.dates:
        sentences[_holding(offsets, date.start)].dates.append(date)
    for entity in record.entities:
        sentences[_holding(offsets, entity.start)].entities.append(entity)
    return sentences


def _holding(offsets: Sequence[int], start: int) -> int:
    return max(bisect_right(offsets, start) - 1, 0)


def _sentence(number: int, text: str, start: int, credits: Credits) -> Sentence:
    typed, words, terms, offsets, _ = tokenize(text)
    entries, hits = entries_of(words, terms), []
    for i, entry in enumerate(entries):
        if (credit := credits.get(entry) or credits.get(terms[i])) is not None:
            hits.append(Hit(i, credit[0], credit[1]))
    clauses = list(accumulate([int(word in _CLAUSE_WORDS) for word in words] + [0]))
    starts = [start + offset for offset in offsets]
    return Sentence(number, text, start, typed, words, terms, entries, starts, clauses, hits, [], [], [])
