"""What was read, in words: the line after a build, and the preview of a dry run."""

import re
from collections.abc import Iterable, Iterator

from girsys.formats.corpora.options import Tally
from girsys.records.document import Document

_PREVIEWED = 3
_WIDTH = 300
_LAYOUTS_SHOWN = 5


def reading_report(tally: Tally) -> str:
    """How many documents there were, how many had a date, and which fields were used."""
    documents = tally.read - len(tally.skipped)
    period = f" ({tally.first}{f' to {tally.last}' if tally.last != tally.first else ''})" if tally.dated else ""
    counts = [f"{documents:,} document{'' if documents == 1 else 's'}", f"{tally.dated:,} dated{period}"]
    if tally.bad_dates:
        counts.append(f"{tally.bad_dates:,} with an impossible or unreadable date")
    more = len(tally.layouts) - _LAYOUTS_SHOWN
    layouts = tally.layouts[:_LAYOUTS_SHOWN] + [f"and in {more} other ways"] * (more > 0)
    return "\n".join([f"Found {', '.join(counts)}.", *(f"  {layout}" for layout in layouts)])


def preview(documents: Iterable[Document], tally: Tally) -> Iterator[str]:
    """The first few documents as they would be stored, then the report on all. `tally` is that of their reading."""
    for number, document in enumerate(documents):
        if number < _PREVIEWED:
            yield _described(document)
    yield reading_report(tally)
    yield f"{len(tally.skipped):,} would be skipped. " * bool(tally.skipped) + "Nothing was written."


def _described(document: Document) -> str:
    fields = {"id": document.id, "date": document.date or "(none)", "title": document.title}
    fields |= {"url": document.url, "source": document.source, "text": document.text or "(none)"}
    lines = [f"{name:<9}{_one_line(value)}" for name, value in fields.items() if value]
    for number, (name, value) in enumerate(document.metadata.items()):
        joined = value if isinstance(value, str) else "; ".join(value)
        lines.append(f"{'' if number else 'metadata':<9}{_one_line(f'{name}: {joined}')}")
    return "\n".join(lines) + "\n"


def _one_line(text: str) -> str:
    """Without control characters, which a terminal would obey."""
    start = re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text[:_WIDTH]).strip()
    return start if len(text) <= _WIDTH else f"{start}... ({len(text):,} characters)"
