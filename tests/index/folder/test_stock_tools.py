"""PyTerrier's Retriever and Anserini's searcher open the engines' folders, as docs/indexes.md shows."""

import pytest

from girsys import Index
from girsys.engines.bridge import in_java, java_class

QUESTION = "Floods in São Paulo"


@pytest.fixture(scope="module", params=["in order", "long and out of order"])
def stock(request, tmp_path_factory):
    names = ["a", "b", "c"] if request.param == "in order" else ["https://example.org/é/" * 4, "🌊", "b"]
    texts = ["Floods struck São Paulo.", "The skies cleared after the flood in the north.", "the"]
    records = [{"id": name, "text": text} for name, text in zip(names, texts, strict=True)]
    with Index.build(
        [*records, *({"id": f"f{n}", "text": "Fire"} for n in range(4))], tmp_path_factory.mktemp("stock")
    ) as index:
        yield index, names


def test_pyterrier_gets_our_ids_terms_and_order(stock):
    import pandas as pd
    import pyterrier as pt

    index, names = stock
    ranking = index.score(QUESTION, "terrier").ranking
    retriever = pt.terrier.Retriever(index.info()["engines"]["terrier"], wmodel="BM25")
    terms = dict.fromkeys(index.analyze(QUESTION).description.terms, 1)
    assert (
        retriever(pd.DataFrame([{"qid": "1", "query_toks": terms}]))["docno"].tolist() == list(ranking.ids) == names[:2]
    )
    assert retriever.search("skies")["docno"].tolist() == names[1:2]
    assert retriever(pd.DataFrame([{"qid": "1", "query": "floods", "docno": names[1]}]))["docid"].tolist() == [1]


def test_anserini_gets_our_ids_terms_and_order(stock):
    index, names = stock
    ranking = index.score(QUESTION, "lucene").ranking
    with in_java():
        searcher = java_class("io.anserini.search.SimpleSearcher")(index.info()["engines"]["lucene"])
        searcher.set_analyzer(java_class("org.apache.lucene.analysis.core.WhitespaceAnalyzer")())
        hits = searcher.search(" ".join(index.analyze(QUESTION).description.terms), 10)
        assert [hit.docid for hit in hits] == list(ranking.ids) == names[:2]
        assert searcher.doc(names[1]).get("id") == names[1]
        searcher.close()


def test_they_are_offered_only_while_the_index_is_compact(index, gir):
    gir("delete", "blank", "--index", index)
    assert "after gir index --compact" in gir("info", index).out
    gir("index", "--compact", "--index", index)
    assert str(*index.glob("segment-*/terrier")) in gir("info", index).out
