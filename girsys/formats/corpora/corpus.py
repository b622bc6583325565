"""Documents from any source, streamed, checked and counted."""

import logging
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from girsys import limits
from girsys.errors import InputError
from girsys.formats.corpora.dating import dated
from girsys.formats.corpora.options import CorpusOptions, Draft, Tally
from girsys.formats.corpora.sources import open_sources
from girsys.formats.encodings import REMEDY
from girsys.formats.rows import read_id
from girsys.records.document import Document

__all__ = ["CorpusOptions", "Tally", "read_corpus"]

log = logging.getLogger(__name__)


def read_corpus(
    sources: Any,
    options: CorpusOptions = CorpusOptions(),  # noqa: B008
    tally: Tally | None = None,
) -> Iterator[Document]:
    """Read a path, an ir_datasets id, a DataFrame, a list of those, or any iterable of dicts or Documents.

    A bad record or a repeated id raises InputError; with `skip_bad` it is logged and added to `tally.skipped`.
    """
    tally = Tally() if tally is None else tally
    seen = _SeenIds()
    for name, drafts in open_sources(sources, options):
        before = tally.read
        for item in dated(drafts, options.date_order):
            tally.read += 1
            document = item if isinstance(item, InputError) else _document(*item, seen)
            if isinstance(document, Document):
                yield document
            elif options.skip_bad:
                tally.skipped.append(document)
                log.warning("skipped %s", document)
            else:
                problem = f"{document.problem} (--skip-bad leaves out bad records and goes on)"
                raise InputError(problem, document.path, document.line)
        if tally.read == before:
            log.warning("%s holds no documents", name)


class _SeenIds:
    """Each id with where it stood, packed into byte strings: a third of the memory of a set of the ids alone."""

    def __init__(self) -> None:
        self.buckets: defaultdict[int, bytearray] = defaultdict(bytearray)
        self.sources: list[str] = []

    def add(self, id: str, source: str, line: int | None) -> None:
        bucket, key = self.buckets[hash(id) & 0xFFFF], f"\n{id} ".encode()
        if (start := bucket.find(key)) >= 0:
            number, first = map(int, bucket[start + len(key) :].split(None, 2)[:2])
            where = self.sources[number] + (f", line {first}" if first else "")
            raise ValueError(f"the id {id} is already used in {where}; give each document its own, or see --id-field")
        if not self.sources or self.sources[-1] != source:
            self.sources.append(source)
        bucket += b"%b%d %d" % (key, len(self.sources) - 1, line or 0)


def _document(draft: Draft, date: str | None, seen: _SeenIds) -> Document | InputError:
    try:
        id = read_id(draft.id, "document")
        if len(draft.text) + len(draft.title) > limits.DOCUMENT_CHARACTERS:
            raise ValueError(f"{id} is longer than the limit of {limits.DOCUMENT_CHARACTERS:,} characters; split it")
        document = Document(
            id,
            _encodable(draft.text),
            date,
            _encodable(draft.title and " ".join(draft.title.replace("\0", "").split())),
        )
        seen.add(id, draft.source, draft.line)
    except ValueError as error:
        return InputError(str(error), draft.source, draft.line)
    return document


def _encodable(text: str) -> str:
    if text.isascii():
        return text
    try:
        text.encode()
    except UnicodeEncodeError:
        if re.search("[\udc80-\udcff]", text):
            raise ValueError(f"some bytes are not in the encoding of the rest of the file. {REMEDY}") from None
        # Half an emoji, where a program cut a text short. One character for one keeps the offsets.
        return re.sub("[\ud800-\udfff]", "\ufffd", text)
    return text
