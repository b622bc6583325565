"""How to read a corpus, and what came of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from girsys.errors import InputError, UsageError
from girsys.formats.encodings import known_encoding
from girsys.formats.spelled_dates import DATE_ORDERS

NO_FIELD = "none"
CORPUS_FORMATS = ("jsonl", "json", "csv", "tsv", "trec", "reuters", "html", "text")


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
    """`read` counts every record met, so it is the documents given plus `len(skipped)`."""

    read: int = 0
    skipped: list[InputError] = field(default_factory=list)


class Draft(NamedTuple):
    """A document as its source has it, with nothing checked yet. `line` is None where a whole file is one."""

    source: str
    line: int | None
    id: object
    text: str
    date: str = ""
    title: str = ""
