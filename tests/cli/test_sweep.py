import csv
import json

import pytest

from girsys import evaluate, load_settings, read_qrels, read_topics, sweep
from girsys.locations import bundled

TOPICS, QRELS = bundled("topics/demo.xml"), bundled("qrels/demo.qrels")


def rows_of(path):
    with path.open(newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def test_the_best_config_gives_the_best_score_through_run_and_eval(gir, demo, tmp_path):
    index = ("--index", demo.store.location)
    summary = json.loads(gir("sweep", TOPICS, QRELS, *index, "--config", "paper-b", "-o", tmp_path, "--json").out)
    gir("run", TOPICS, *index, "--config", tmp_path / "best.toml", "-o", tmp_path / "run")
    (run,) = json.loads(gir("eval", QRELS, tmp_path / "run", "-m", "nDCG@1000", "--per-topic", "--json").out)["runs"]
    table, by_topic = rows_of(tmp_path / "sweep.csv"), rows_of(tmp_path / "by_topic.csv")
    assert len(table) == summary["settings"] == 1331
    assert run["means"]["nDCG@1000"] == summary["best_score"] == max(float(row["nDCG@1000"]) for row in table)
    (best,) = (row for row in by_topic if all(float(row[name]) == value for name, value in summary["best"].items()))
    assert {topic: {"nDCG@1000": float(best[topic])} for topic in run["by_topic"]} == run["by_topic"]
    assert {path.stem for path in tmp_path.glob("*.png")} == {"lambda", "alpha", "beta", "alpha-beta"}
    assert summary["start_score"] == evaluate(QRELS, demo.run(TOPICS, "paper-b"), "nDCG@1000").means["nDCG@1000"]
    held_out = evaluate(QRELS, tmp_path / "cross-validated.run", "nDCG@1000").means["nDCG@1000"]
    assert held_out == summary["cross_validated"] < summary["best_score"]


def test_flags_override_a_grid_file(gir, demo, tmp_path):
    (tmp_path / "grid.toml").write_text('k1 = [0.5, 2]\nb = "0:1:0.5"\n')
    flags = ("--grid", tmp_path / "grid.toml", "--b", "0.3", "--fields", "desc", "--fields", "desc,narr", "--no-strict")
    outcome = gir("sweep", TOPICS, QRELS, "--index", demo.store.location, "--config", "lucene", "-o", tmp_path, *flags)
    assert "cross-validated" in outcome.out
    assert [(row["k1"], row["fields"]) for row in rows_of(tmp_path / "sweep.csv")] == [
        (k1, fields) for k1 in ("0.5", "2.0") for fields in ("desc", "desc,narr")
    ]
    assert "\nb = 0.3\n" in (tmp_path / "best.toml").read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--lambda", "0.5"], "no effect in scheme joint"),
        (["-m", "Judged@5"], "picks the best"),
        (["--plot-format", "gif"], "not 'gif'"),
        (["--folds", "1"], "2 folds"),
    ],
)
def test_a_mistake_gets_one_message_and_writes_nothing(gir, demo, tmp_path, flags, message):
    outcome = gir("sweep", TOPICS, QRELS, "--index", demo.store.location, "-o", tmp_path / "out", *flags)
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert message in outcome.err
    assert not list(tmp_path.glob("out/*"))


def test_every_row_equals_a_run_and_weights_need_no_new_retrieval(demo, monkeypatch):
    """The qrels have a topic that the file lacks, and weights of 0 and 1 tie many documents."""
    topics, judged = read_topics(TOPICS)[:4], dict(list(read_qrels(QRELS).items())[:5])
    weights = {"lambda": [0, 0.3], "alpha": 1, "beta": [0, 1], "place_weight": [0, 1], "time_weight": 1}
    measures, calls, score = ["nDCG", "AP", "Q", "P@5", "num_rel", "num_rel_ret", "gm_map", "bpref"], [], demo.score
    config = load_settings("bm25", reader_depth=2)
    with monkeypatch.context() as patch:
        patch.setattr(demo, "score", lambda *given: calls.append(given) or score(*given))
        grid = {"scheme": "none,a,b,joint", "depth": [3, 1000], **weights}
        table = sweep(demo, topics, judged, config, grid, measures=measures).to_dataframe()
    assert (len(calls), len(table)) == (4 * 2 * len(topics), 2 * (1 + 4 + 4 + 2))
    for _, row in table.iterrows():
        run = demo.run(topics, config, **row.drop(measures).dropna().to_dict())
        assert evaluate(judged, run, measures).means == row[measures].to_dict()
