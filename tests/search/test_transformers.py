import copy
import multiprocessing
import pickle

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
    reranker = Reranker(demo, "paper-b")
    documents = pd.read_json(bundled("demo/documents.jsonl"), lines=True).rename(columns={"id": "docno"})
    index = pt.IterDictIndexer(str(tmp_path), meta={"docno": 60}).index(documents[["docno", "text"]].to_dict("records"))
    first = pt.rewrite.tokenise() >> pt.terrier.Retriever(index, wmodel="BM25", num_results=20)
    found = first(QUERIES)
    reranked = (first >> reranker)(QUERIES)
    expected = demo.run(
        TOPICS, "paper-b", rerank={q: Ranking.of(list(r["docno"]), r["score"]) for q, r in found.groupby("qid")}
    )
    assert reranked["docno"].tolist() == expected.to_dataframe()["id"].tolist() != found["docno"].tolist()
    assert reranked["rank"].tolist() == (expected.to_dataframe()["rank"] - 1).tolist()
    assert set(zip(reranked["docno"], reranked["docid"], strict=True)) == set(
        zip(found["docno"], found["docid"], strict=True)
    )


def test_no_results_keep_the_columns(demo):
    empty = (Retriever(demo, "lucene") >> Reranker(demo, "paper-b")).search("zzyzx")
    assert (len(empty), set(empty.columns)) == (0, {"qid", "query", "docno", "score", "rank"})


def test_a_grid_search_tunes_any_setting(demo):
    retriever = Retriever(demo, "lucene", depth=2)
    pt.GridSearch(retriever, {retriever: {"depth": [1, 50]}}, QUERIES, JUDGMENTS, "recall_100")
    assert retriever.get_parameter("depth") == 50


def test_a_repeated_document_is_refused(demo):
    results = Retriever(demo, "lucene", depth=2)(QUERIES)
    with pytest.raises(UsageError, match="each document once"):
        Reranker(demo, "paper-b")(pd.concat([results, results]))


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda stage: pickle.loads(pickle.dumps(stage))])
def test_a_copy_ranks_the_same_and_has_its_own_settings(demo, clone):
    first = Retriever(demo, "lucene", depth=5)
    pipeline = first >> pt.text.get_text(demo, "title") >> Reranker(demo, "paper-b")
    pd.testing.assert_frame_equal(clone(pipeline)(QUERIES), pipeline(QUERIES))
    other = clone(first)
    assert other == first
    other.set_parameter("num_results", 3)
    assert other != first
    assert (first.get_parameter("depth"), other.get_parameter("depth")) == (5, 3)


def test_a_spawned_process_runs_a_pipeline(demo):
    pipeline = Retriever(demo, "lucene") % 3 >> pt.text.get_text(demo, "text")
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pd.testing.assert_frame_equal(pool.apply_async(pipeline, (QUERIES,)).get(300), pipeline(QUERIES))


def test_inspection(demo, monkeypatch):
    # To link a schematic to its manual, PyTerrier would download that manual's index.
    monkeypatch.setattr(pt.documentation, "url_for_class", lambda _: None)
    stage = Retriever(demo, "lucene", k1=2.5)
    assert {each.name: each.value for each in pt.inspect.transformer_attributes(stage)}["k1"] == 2.5
    changed = pt.inspect.transformer_apply_attributes(stage, b=0.2)
    assert (repr(changed), repr(stage)) == (
        "girsys.Retriever(lucene, k1=2.5, b=0.2)",
        "girsys.Retriever(lucene, k1=2.5)",
    )
    with pytest.raises(pt.inspect.InspectError, match="no setting"):
        pt.inspect.transformer_apply_attributes(stage, wmodel="DPH")
    pipeline = stage >> pt.text.get_text(demo, "text") >> Reranker(demo, "paper-b")
    assert pt.inspect.transformer_inputs(pipeline) == [["qid", "query"]]
    assert pt.inspect.transformer_outputs(pipeline, list(QUERIES)) == list(pipeline(QUERIES))
    assert "girsys Reranker" in pt.schematic.draw(pipeline)


def test_text_is_loaded_by_docno_and_after_any_cut(demo):
    pipeline = (Retriever(demo, "lucene") >> pt.text.get_text(demo) >> pt.RankCutoff(2)).compile()
    assert isinstance(pipeline[1], pt.RankCutoff)
    found = pipeline(QUERIES)
    documents = [demo.document(docno)[0] for docno in found["docno"]]
    assert found[["text", "title", "date"]].to_numpy().tolist() == [[d.text, d.title, d.date] for d in documents] != []
    with pytest.raises(UsageError, match="no document 'absent'"):
        pt.text.get_text(demo, "text")(pd.DataFrame({"docno": ["absent"]}))
    with pytest.raises(UsageError, match="no field 'body'"):
        pt.text.get_text(demo, "body")


def test_equal_first_stages_run_once_and_saved_runs_stay_apart(demo, monkeypatch, tmp_path):
    systems = [Retriever(demo, "lucene") >> Reranker(demo, config) for config in ("paper-a", "paper-b")]
    retrievals, score = [], demo.score
    monkeypatch.setattr(demo, "score", lambda *given: retrievals.append(len(given) == 2) or score(*given))
    pt.Experiment(systems, QUERIES, JUDGMENTS, ["map"], plan="tree")
    assert sum(retrievals) == len(QUERIES)
    pt.Experiment([systems[0][0], Retriever(demo, "terrier")], QUERIES, JUDGMENTS, ["map"], save_dir=str(tmp_path))
    assert len(list(tmp_path.glob("*.res.gz"))) == 2


def test_rerankers_give_features_and_are_tuned_in_folds(demo):
    a, b = Reranker(demo, "paper-a"), Reranker(demo, "paper-b")
    first = Retriever(demo, "lucene", num_results=5)
    assert {len(features) for features in (first >> a**b)(QUERIES)["features"]} == {2}
    _, chosen = pt.KFoldGridSearch(first >> b, {b: {"lambda": [0.1, 1]}}, [QUERIES[:2], QUERIES[2:]], JUDGMENTS)
    assert (len(chosen), b.get_parameter("lambda")) == (2, 0.5)
