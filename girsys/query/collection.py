"""What reading a question needs to know of the documents that it will search."""

from collections.abc import Collection as Items
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from girsys.records.filter import PlaceMention
from girsys.records.place import Place


class Passage(NamedTuple):
    """A sentence with its places, whose offsets count from its start, and the places of its whole document."""

    text: str
    mentions: tuple[PlaceMention, ...]
    places: tuple[Place, ...]


class Collection(Protocol):
    @property
    def size(self) -> int: ...

    def frequencies(self, terms: Sequence[str]) -> list[int]:
        """How many documents have each term."""

    def similar_terms(self, term: str) -> list[tuple[str, int]]:
        """The terms within two edits, each with its document frequency."""

    def passages(self, name: Sequence[str], context: Items[str], count: int) -> list[Passage]:
        """Sentences that have every term of `name`, from the documents that best match it and the context."""

    def coverage(self, groups: Sequence[Items[str]]) -> float:
        """The most, by idf, that any one document has of the group of terms that it has least of."""
