"""What users bring: documents, topics and judgments."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from girsys.records.period import Period

# topic id -> document id -> grade
Qrels = dict[str, dict[str, int]]


class _JoinedOnce:
    """A slot that is no field, so that it is not compared, copied or pickled."""

    __slots__ = ("_content",)
    _content: str


@dataclass(frozen=True, slots=True)
class Document(_JoinedOnce):
    """A text with its publication date, which is written 2004-12-26, 2004-12 or 2004.

    `source` is its publisher, and `metadata` the corpus's other fields, each as text or as a list of texts.
    """

    id: str
    text: str
    date: str | None = None
    title: str = ""
    url: str = ""
    source: str = ""
    metadata: Mapping[str, str | list[str]] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if not self.id:
            raise ValueError("a document needs an id")
        if isinstance(self.date, datetime.date):
            object.__setattr__(self, "date", self.date.isoformat()[:10])
        if self.date is not None and Period.parse(self.date).precision not in ("day", "month", "year"):
            raise ValueError(f"{self.date!r} is not a publication date such as 2004-12-26")

    @property
    def content(self) -> str:
        """What is searched. The title comes last, so that an offset means the same here as in `text`."""
        if not self.title:
            return self.text
        if not hasattr(self, "_content"):
            object.__setattr__(self, "_content", f"{self.text}\n\n{self.title}")
        return self._content

    @property
    def published(self) -> Period | None:
        return Period.parse(self.date) if self.date else None


@dataclass(frozen=True, slots=True)
class Topic:
    """`now` is the day on which it was asked, from which "this week" counts."""

    id: str
    description: str
    narrative: str = ""
    title: str = ""
    now: str | None = None
