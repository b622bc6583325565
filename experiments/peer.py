"""The usual way to rank with a cross-encoder: plain BM25, then the same model on its best 30 whole documents."""

from girsys import Index, Topic, load_settings
from girsys.models.reader import open_reader
from girsys.rank.reader_cache import read
from girsys.records.ranking import Ranking

RERANKED = 30


def reranked(index: Index, topic: Topic) -> Ranking:
    """The model reads a document's first 512 tokens. The rest of the ranking stays in BM25's order."""
    ids = index.search(topic, "lucene").ranking.ids
    documents = index.store.documents(index.store.numbers(ids[:RERANKED]))
    texts = [f"{document.title} {document.text}".strip() for document in documents]
    best = Ranking.of(ids[:RERANKED], read(open_reader(load_settings().reader), topic.description, texts)).ids
    return Ranking.of((*best, *ids[RERANKED:]), range(len(ids), 0, -1))
