import math
import random

import ir_measures
import pytest
from pyNTCIREVAL import Labeler, metrics

from girsys.errors import UsageError
from girsys.lab.scores.evaluation import evaluate

# The run finds a grade 1 at rank 2 and a grade 2 at rank 4, and misses the other grade 2.
QRELS = {"1": {"a": 2, "b": 1, "c": 2, "x": 0}}
RUN = {"1": {"x": 4.0, "b": 3.0, "unjudged": 2.0, "a": 1.0}}
IDEAL = 2 + 2 / math.log2(3) + 1 / 2


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        ("nDCG", (1 / math.log2(3) + 2 / math.log2(5)) / IDEAL),
        ("nDCG@2", (1 / math.log2(3)) / (2 + 2 / math.log2(3))),
        ("MSnDCG", (1 / math.log2(3) + 2 / math.log2(5)) / IDEAL),
        ("JKnDCG", (1 + 2 / 2) / (2 + 2 + 1 / math.log2(3))),
        ("AP", (1 / 2 + 2 / 4) / 3),
        ("AP@3", (1 / 2) / 3),
        ("AP(rel=2)", (1 / 4) / 2),
        ("Q", ((1 + 1) / (2 + 4) + (2 + 3) / (4 + 5)) / 3),
        ("Q@2", ((1 + 1) / (2 + 4)) / 2),
        ("P@3", 1 / 3),
        ("P@100", 2 / 100),
        ("P", 2 / 4),
        ("R@3", 1 / 3),
        ("R", 2 / 3),
        ("R(rel=2)@4", 1 / 2),
        ("RR", 1 / 2),
        ("RR@1", 0),
        ("Unjudged@3", 1 / 3),
        ("Unjudged@10", 1 / 4),
        ("Judged@2", 1),
        ("Rprec", 1 / 3),
        ("Success@2", 1),
        ("map", (1 / 2 + 2 / 4) / 3),
        ("P_3", 1 / 3),
        ("recall.3", 1 / 3),
        ("ndcg_cut_2", (1 / math.log2(3)) / (2 + 2 / math.log2(3))),
    ],
)
def test_worked_example(measure, expected):
    assert evaluate(QRELS, RUN, measure).means == {measure: pytest.approx(expected)}


def test_a_log_base_beyond_the_depth_means_no_discount():
    assert evaluate(QRELS, RUN, "JKnDCG", log_base=1000).means["JKnDCG"] == pytest.approx(3 / 5)


def test_gains_reach_plain_ndcg():
    expected = (0.5 / math.log2(3) + 3 / math.log2(5)) / (3 + 3 / math.log2(3) + 0.5 / 2)
    assert evaluate(QRELS, RUN, "nDCG", gains=[0.5, 3]).means["nDCG"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("measure", "options", "message"),
    [
        ("nDGC@10", {}, "unknown measure 'nDGC@10'"),
        ("ERR@10", {}, "unknown measure"),
        ("nDCG@ten", {}, "unknown measure"),
        ("Success(depth=3)", {}, "unknown measure"),
        ("P@0", {}, "from 1 to"),
        ("Success@99999999999999", {}, "from 1 to"),
        ("AP(rel=0)", {}, "rel in"),
        ([], {}, "at least one measure"),
        ("Q", {"gains": [1]}, "grade 2, but gains stop at grade 1"),
        ("Q", {"gains": [2, 1]}, "never falling"),
        ("Q", {"gains": [1, math.nan]}, "never falling"),
        ("JKnDCG", {"log_base": 1}, "above 1"),
    ],
)
def test_refusals(measure, options, message):
    with pytest.raises(UsageError, match=message):
        evaluate(QRELS, RUN, measure, **options)


def random_topic(seed):
    rng = random.Random(seed)
    documents = [f"d{n}" for n in range(60)]
    judged = {document: rng.choice([0, 0, 1, 2, 3]) for document in rng.sample(documents, rng.randint(1, 40))}
    return judged | {"d0": 1}, {document: rng.randint(0, 9) for document in rng.sample(documents, rng.randint(1, 50))}


@pytest.mark.parametrize("seed", range(30))
def test_ntcir_measures_agree_with_pyntcireval(seed):
    judged, scores = random_topic(seed)
    gains, base = [[1, 2, 3], [1, 3, 7], [0.5, 0.5, 4]][seed % 3], [2, 2.5, 10, 1000][seed % 4]
    cutoff = [1, 5, 20, 1000, 7][seed % 5]
    labeler = Labeler(judged)
    ranked = labeler.label(sorted(scores, key=lambda document: (scores[document], document), reverse=True))
    levels = labeler.compute_per_level_doc_num(4)
    expected = {
        "Q": metrics.QMeasure(levels, gains, 1).compute(ranked),
        f"Q@{cutoff}": metrics.QMeasure(levels, gains, 1, cutoff).compute(ranked),
        f"JKnDCG@{cutoff}": metrics.nDCG(levels, gains, base, cutoff).compute(ranked),
        f"MSnDCG@{cutoff}": metrics.MSnDCG(levels, gains, cutoff).compute(ranked),
    }
    found = evaluate({"1": judged}, {"1": scores}, expected, gains=gains, log_base=base)
    assert found.means == pytest.approx(expected, abs=1e-12)


def test_trec_measures_agree_with_trec_eval_on_tied_scores():
    qrels, run = ({str(seed): random_topic(seed)[side] for seed in range(40)} for side in (0, 1))
    qrels["0"] = {"d1": 0, "d2": -1}
    run = {topic: {document: float(score) for document, score in scores.items()} for topic, scores in run.items()}
    names = ["nDCG", "nDCG@7", "AP", "AP@7", "AP(rel=2)", "P@3", "P(rel=3)@9", "R@20", "RR", "RR(rel=2)", "Bpref"]
    found = evaluate(qrels, run, names)
    for name in names:
        official = ir_measures.pytrec_eval.iter_calc([ir_measures.parse_measure(name)], qrels, run)
        assert found.scores(name) == {metric.query_id: metric.value for metric in official}


def test_ntcireval_sample(shared_data):
    folder = shared_data / "formats" / "ntcireval"
    printed = dict(
        line.replace(" ", "").split("=")[:2] for line in (folder / "expected.txt").read_text().split("\n")[2:-2]
    )
    ours = {name: name for name in ("RR", "AP", "Q-measure", "AP@1000", "Q@1000", "MSnDCG@1000", "P@1000")}
    ours["nDCG@1000"] = "JKnDCG@1000"
    means = evaluate(folder / "sample.rel", folder / "sample.res", ours.values(), gains=[1, 2, 3]).means
    assert {name: f"{means[our]:.4f}" for name, our in ours.items()} == {name: printed[name] for name in ours}
