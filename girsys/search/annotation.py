"""Annotating documents with no index."""

from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

from girsys.annotate.annotator import Annotator
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.formats.corpora.corpus import CorpusOptions, read_corpus
from girsys.records.filter import Filter


def annotate_documents(sources: Any, gazetteer: str | PathLike[str] | None = None, **options: Any) -> Iterator[Filter]:
    """Each document's places, dates and entities. Sources and options are those of `Index.build`."""
    annotator = Annotator(Gazetteer.open(Path(gazetteer) if gazetteer else None))
    return (record for _, record in annotator.annotate(read_corpus(sources, CorpusOptions(**options))))
