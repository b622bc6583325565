"""What `gir index` is asked for, whether the index is a folder or lies in a cluster."""

from dataclasses import dataclass, field
from pathlib import Path

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.errors import UsageError
from girsys.formats.corpora.corpus import CorpusOptions


@dataclass(frozen=True, slots=True, kw_only=True)
class BuildOptions:
    corpus: CorpusOptions = field(default_factory=CorpusOptions)
    append: bool = False
    overwrite: bool = False
    gazetteer: Gazetteer | str | Path | None = None
    filters: str | Path | None = None
    workers: int | None = None
    part: str | None = None
    vectors: bool | str | Path = False  # True for the default embedder, or a model's name or folder

    def __post_init__(self) -> None:
        if self.append and self.overwrite:
            raise UsageError("choose one of --append and --overwrite")
