"""How to read a corpus, and what came of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from girsys.errors import InputError, UsageError
from girsys.formats.encodings import known_encoding
from girsys.formats.spelled_dates import DATE_ORDERS

NO_FIELD = "none"
CORPUS_FORMATS = ("jsonl", "json", "csv", "tsv", "trec", "reuters", "html", "text", "feed", "nexis", "factiva", "nitf")

Metadata = dict[str, str | list[str]]


@dataclass(frozen=True, slots=True)
class CorpusOptions:
    """Whatever is None is found from the files. A field may be nested (`meta.date`), and the text several (`a,b`).

    The field "none" leaves the id, the date or the title unread.
    """

    format: str | None = None
    id_field: str | None = None
    text_field: str | None = None
    date_field: str | None = None
    title_field: str | None = None
    encoding: str | None = None
    date_order: str | None = None
    skip_bad: bool = False

    def __post_init__(self) -> None:
        if self.format not in (None, *CORPUS_FORMATS):
            raise UsageError(f"{self.format!r} is not a corpus format; choose from {', '.join(CORPUS_FORMATS)}")
        if self.date_order not in (None, *DATE_ORDERS):
            raise UsageError(f"{self.date_order!r} is not a date order; choose from {', '.join(DATE_ORDERS)}")
        if self.encoding:
            known_encoding(self.encoding)


@dataclass(slots=True)
class Tally:
    """`read` counts every record met, so it is the documents given plus `len(skipped)`.

    `first` and `last` are the earliest and latest dates. `layouts` says how each kind of file was read.
    """

    read: int = 0
    skipped: list[InputError] = field(default_factory=list)
    dated: int = 0
    bad_dates: int = 0
    first: str = ""
    last: str = ""
    layouts: list[str] = field(default_factory=list)


class Draft(NamedTuple):
    """A document as its file has it, with nothing checked yet. `line` is None where the file has no lines to count.

    `id_kind` settles a repeated id. A `catalogue`'s names the same article again, which is left out. A `url` may have
    held two texts, and then both are kept. The user's `own` is refused, unless a record with a URL has the same text.
    """

    path: str
    line: int | None
    id: object
    text: str
    date: str = ""
    title: str = ""
    url: str = ""
    source: str = ""
    metadata: Mapping[str, str | list[str]] | None = None
    id_kind: Literal["own", "catalogue", "url"] = "own"


Drafted = Draft | InputError
