"""Topics in any of the forms that a run takes."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from girsys.index.store import Store
from girsys.records.document import Topic
from girsys.records.query import Query

Question = str | Topic | Query


def read_questions(topics: str | PathLike[str] | Iterable[Question], store: Store) -> list[Topic | Query]:
    """From a file of topics or of query XML, or from a list. Bare questions are numbered from 1."""
    if not isinstance(topics, str | PathLike):
        return [Topic(str(n), topic) if isinstance(topic, str) else topic for n, topic in enumerate(topics, 1)]
    from girsys.formats.experiments.topics import read_topics
    from girsys.formats.filters.query_xml import holds_queries
    from girsys.query.edited import load_queries

    path = Path(topics)
    return list(load_queries(path, store.gazetteer) if holds_queries(path) else read_topics(path))
