import pandas as pd
import pyterrier as pt
import pytest

from girsys import Reranker, Retriever, evaluate, read_qrels, read_topics
from girsys.errors import UsageError
from girsys.locations import bundled
from girsys.records.ranking import Ranking

TOPICS = read_topics(bundled("topics/demo.xml"))[:5]
QRELS = {topic.id: read_qrels(bundled("qrels/demo.qrels"))[topic.id] for topic in TOPICS}
QUERIES = pd.DataFrame([(t.id, t.description, t.narrative) for t in TOPICS], columns=["qid", "query", "narrative"])
JUDGMENTS = pd.DataFrame(
    [(topic, *judgment) for topic in QRELS for judgment in QRELS[topic].items()], columns=["qid", "docno", "label"]
)


def test_an_experiment_gives_the_figures_of_our_own_runs(demo):
    first = Retriever(demo, "terrier")
    systems = [Retriever(demo, "paper-a"), first % 10 >> Reranker(demo, "paper-b")]
    runs = [demo.run(TOPICS, "paper-a"), demo.run(TOPICS, "paper-b", rerank=demo.run(TOPICS, "terrier", depth=10))]
    table = pt.Experiment(systems, QUERIES, JUDGMENTS, ["ndcg"], validate="error")
    assert table["ndcg"].tolist() == pytest.approx([evaluate(QRELS, run, "nDCG").means["nDCG"] for run in runs])


def test_the_reranker_follows_pyterriers_own_retriever(demo, tmp_path):
    reranker = Reranker(demo)
    documents = pd.read_json(bundled("demo/documents.jsonl"), lines=True).rename(columns={"id": "docno"})
    index = pt.IterDictIndexer(str(tmp_path), meta={"docno": 60}).index(documents[["docno", "text"]].to_dict("records"))
    first = pt.rewrite.tokenise() >> pt.terrier.Retriever(index, wmodel="BM25", num_results=20)
    found = first(QUERIES)
    reranked = (first >> reranker)(QUERIES)
    expected = demo.run(TOPICS, rerank={q: Ranking.of(list(r["docno"]), r["score"]) for q, r in found.groupby("qid")})
    assert reranked["docno"].tolist() == expected.to_dataframe()["id"].tolist() != found["docno"].tolist()
    assert reranked["rank"].tolist() == (expected.to_dataframe()["rank"] - 1).tolist()
    assert set(zip(reranked["docno"], reranked["docid"], strict=True)) == set(
        zip(found["docno"], found["docid"], strict=True)
    )


def test_no_results_keep_the_columns(demo):
    empty = (Retriever(demo) >> Reranker(demo)).search("zzyzx")
    assert (len(empty), set(empty.columns)) == (0, {"qid", "query", "docno", "score", "rank"})


def test_a_grid_search_tunes_any_setting(demo):
    retriever = Retriever(demo, "lucene", depth=2)
    pt.GridSearch(retriever, {retriever: {"depth": [1, 50]}}, QUERIES, JUDGMENTS, "recall_100")
    assert retriever.get_parameter("depth") == 50


def test_a_repeated_document_is_refused(demo):
    results = Retriever(demo, depth=2)(QUERIES)
    with pytest.raises(UsageError, match="each document once"):
        Reranker(demo)(pd.concat([results, results]))
