from math import log

import numpy as np
import pytest

from girsys.fit.choices import Choice, fit_choices, yes_or_no
from girsys.fit.folds import story_folds
from girsys.fit.listwise import Example, Listwise
from girsys.rank.features.table import Features


def test_topics_about_one_story_share_a_fold():
    folds = story_folds([{"a", "b"}, {"x"}, {"b", "c"}, {"y"}, {"c"}, {"z"}, set()], 2)
    assert folds[0] == folds[2] == folds[4]
    assert sorted(map(folds.count, (0, 1))) == [3, 4]


def test_logistic_regression_finds_the_odds():
    choices = [yes_or_no({"bias": 1.0}, n % 4 > 0, n // 400) for n in range(800)]
    assert fit_choices("t", choices, 2).tables["t"]["bias"] == pytest.approx(log(3), abs=0.02)


def test_a_folds_weights_know_nothing_of_it():
    choices = [Choice([{"x": 1.0}, {}], [fold == 0, fold == 1], fold) for fold in (0, 1) for _ in range(20)]
    without_first, without_second = (weights["t"]["x"] for weights in fit_choices("t", choices, 2).held_out)
    assert without_first < -1 and without_second > 1


def examples():
    """Relevant documents have more `text` and the right place. `early` is noise."""
    chance, made = np.random.default_rng(1), []
    for _ in range(40):
        columns = {
            "text": chance.random(20),
            "early": chance.random(20),
            "place_inside": 1.0 * (chance.random(20) > 0.5),
        }
        merit = columns["text"] + columns["place_inside"]
        made.append(Example(Features(columns, {"short": 1}), 1 * (merit >= np.sort(merit)[-2]), np.ones(20)))
    return made


def test_listwise_weighs_what_matters():
    table = Listwise(examples(), ["text", "early", "place_inside*short"]).fit(np.ones(40, bool), {})
    assert table["text"] > 5 * abs(table.get("early", 0)) and table["place_inside*short"] > 0


def test_a_few_topics_move_a_table_little():
    start = {"sharpness": 2.0, "text": 1.0, "early": 3.0}
    table = Listwise(examples(), ["text", "early"]).fit(np.arange(40) < 1, start)
    assert table["early"] == pytest.approx(3, abs=0.5) and table["text"] > 1
