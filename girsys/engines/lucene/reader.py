"""The Lucene indexes of an index's segments, open as one."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from girsys.engines.bridge import Visits, in_java, java_class, reading
from girsys.engines.engine import Shard, common_folder
from girsys.engines.lucene.fields import TERMS

FROM_READER = "(Lorg/apache/lucene/index/IndexReader;)V"
BY_SCORE = "(Lorg/apache/lucene/search/Query;I)Lorg/apache/lucene/search/TopDocs;"


class LuceneReader:
    """Lucene's numbers run on from one folder to the next, as the store's do."""

    def __init__(self, shards: Sequence[Shard]):
        self._folder = common_folder(shards)
        self._visits = Visits(self._folder)
        readers = []
        for shard in shards:
            with reading(shard.folder), in_java():
                shard.folder.stat()  # Lucene would make a missing folder
                readers.append(java_class("org.apache.lucene.index.DirectoryReader").open(directory_of(shard.folder)))
        with in_java():
            multiple = len(readers) > 1
            self._reader = java_class("org.apache.lucene.index.MultiReader")(readers, True) if multiple else readers[0]
            self._size: int = self._reader.maxDoc()
            search_class("IndexSearcher").setMaxClauseCount(2**31 - 1)
            analyzer = java_class("org.apache.lucene.analysis.core.KeywordAnalyzer")()
            self._parser = java_class("org.apache.lucene.queryparser.classic.QueryParser")(TERMS, analyzer)

    def close(self) -> None:
        if self._visits.close():
            with reading(self._folder), in_java():
                self._reader.close()


def directory_of(folder: Path) -> Any:
    return java_class("org.apache.lucene.store.FSDirectory").open(java_class("java.nio.file.Paths").get(str(folder)))


def search_class(name: str) -> Any:
    return java_class(f"org.apache.lucene.search.{name}")
