import json

import pytest

from girsys import read_run
from girsys.locations import bundled
from girsys.rank.weights import load_weights

TOPICS, QRELS = bundled("topics/demo.xml"), bundled("qrels/demo.qrels")


def test_fit_writes_weights_that_a_search_takes_and_a_cross_validated_run(gir, tmp_path):
    weights, run = tmp_path / "weights.toml", tmp_path / "run"
    done = gir("fit", TOPICS, QRELS, "--config", "fast", "-o", weights, "--run", run, "--folds", 3)
    assert done.status == 0 and "cross-validated" in done.out and "nDCG@10" in done.out
    assert len(read_run(run)) > 10
    assert load_weights(str(weights))["fast"] != load_weights()["fast"]

    def scores(*more):
        return [
            hit["score"] for hit in json.loads(gir("search", "flood", "--config", "fast", "--json", *more).out)["hits"]
        ]

    assert scores("--weights", weights) != scores()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--config", "paper-b"], "gir sweep"),
        (["--folds", 1], "at least 2 folds"),
        (["-o", QRELS], "file of their own"),
    ],
)
def test_mistakes(gir, words, message):
    done = gir("fit", TOPICS, QRELS, *words)
    assert done.status == 2 and message in done.err
