from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from girsys.lab.measures.names import parse_measures
from girsys.lab.scores.evaluation import evaluate
from girsys.lab.sweeps import ranks, weight_grid
from girsys.rank.schemes import WEIGHTS, combine
from girsys.records.ranking import Ranking

PARTS = ("text", "subject", "place", "time", "entities", "description", "narrative", "qa")
MEASURES = ("nDCG", "nDCG@3", "AP", "AP(rel=2)@5", "Q", "Q@4", "JKnDCG", "P@5", "P", "R@4", "RR", "RR@2")
MEASURES += ("ERR@5", "RBP", "bpref", "NumRet", "num_rel_ret", "gm_map", "Unjudged@3")
# Few values make many ties. Some differ only in double precision, and one is too small for single.
VALUES = [0.0, -0.0, 0.1, 0.2, 0.3, 0.1 + 0.2, 0.5, 1.0, 1 + 1e-9, 1e-60, 1e-42, -0.5, -2.0, 17.0]


@st.composite
def topics(draw):
    ids = draw(st.permutations(["a", "ab", "b", "B", "é", "1", "10", "2", "d9", "d10", "z", "_"]))[
        : draw(st.integers(0, 20))
    ]
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    parts = {name: rng.choice(VALUES, len(ids)) for name in PARTS}
    judged = {id: int(rng.integers(-1, 4)) for id in [*ids[::2], "not-retrieved"]}
    return ids, parts, judged


@given(topics(), st.sampled_from(sorted(WEIGHTS)), st.integers(1, 16), st.sampled_from([1, 20, 999]), st.booleans())
def test_every_figure_equals_ranking_then_evaluating(topic, scheme, depth, block, sort):
    ids, parts, judged = topic
    axes = dict(zip(WEIGHTS[scheme], [(0.0, 0.3, 1.0), (0.1, 1.0), (0.0, 0.5)], strict=False))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(weight_grid, "_BLOCK", block)
        patch.setattr(ranks, "_MOST_TO_COUNT", 0 if sort else 99)
        found = weight_grid.score_weights(ids, parts, judged, scheme, axes, parse_measures(MEASURES), depth)
    run = {}
    for n, values in enumerate(product(*axes.values())):
        ranking = Ranking.of(ids, combine(scheme, parts, dict(zip(axes, values, strict=True))))
        run[str(n)] = Ranking(ranking.ids[:depth], ranking.scores[:depth])
    expected = evaluate(dict.fromkeys(run, judged), run, MEASURES)
    assert found.tolist() == [list(expected.scores(measure).values()) for measure in MEASURES]


@pytest.mark.parametrize("judged_every", [4, 150])
def test_long_rankings_equal_trec_eval_to_the_last_bit(judged_every):
    rng = np.random.default_rng(0)
    ids = [f"d{n}" for n in range(4500)]
    parts = {name: rng.random(4500).round(2) for name in PARTS}
    judged = {id: int(rng.integers(0, 4)) for id in ids[::judged_every]}
    names, axes = ["nDCG@1000", "nDCG", "AP"], {"place_weight": (0.7,), "time_weight": (0.4,)}
    found = weight_grid.score_weights(ids, parts, judged, "joint", axes, parse_measures(names), 4500)
    run = {"1": Ranking.of(ids, combine("joint", parts, {"place_weight": 0.7, "time_weight": 0.4}))}
    assert found[:, 0].tolist() == list(evaluate({"1": judged}, run, names).means.values())
