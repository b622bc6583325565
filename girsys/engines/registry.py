"""The engines by name. Java starts when the first one is opened."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from girsys.engines import jars
from girsys.engines.engine import Engine, Shard, Statistics, Writer
from girsys.engines.lucene.searcher import LuceneEngine
from girsys.engines.lucene.writer import LuceneWriter
from girsys.engines.terrier.searcher import TerrierEngine
from girsys.engines.terrier.writer import TerrierWriter
from girsys.errors import UsageError

ENGINES = ("lucene", "terrier")


def open_writer(name: str, folder: str | PathLike[str]) -> Writer:
    """`folder` is this engine's alone. It is made if it is absent, and must otherwise be empty."""
    return (LuceneWriter if _known(name) == "lucene" else TerrierWriter)(Path(folder).absolute())


def open_engine(name: str, folder: str | PathLike[str]) -> Engine:
    return open_shards(name, [Shard(Path(folder).absolute())])


def open_shards(name: str, shards: Sequence[Shard], statistics: Statistics | None = None) -> Engine:
    """Several folders as one index. Deleted documents are still returned, but `statistics` keep them out of BM25."""
    return (LuceneEngine if _known(name) == "lucene" else TerrierEngine)(shards, statistics)


def versions() -> dict[str, str]:
    """These are pinned, so asking starts no Java."""
    return {"lucene": jars.LUCENE_VERSION, "terrier": jars.TERRIER.version}


def _known(name: str) -> str:
    if name not in ENGINES:
        raise UsageError(f"there is no engine called {name!r}: choose {' or '.join(ENGINES)}")
    return name
