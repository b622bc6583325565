import numpy as np
import pytest

from girsys.errors import UsageError
from girsys.lab.scores.evaluation import Evaluation
from girsys.lab.sweeps.result import Sweep
from girsys.settings import load_settings

START = Evaluation(("AP",), {"0": {"AP": 0.5}})


def over_alpha(scores, folds=5):
    topics = tuple(map(str, range(len(scores[0]))))
    base = load_settings("paper-b", alpha=0.6)
    return Sweep(
        base, ("alpha",), [(0.0,), (0.5,), (1.0,)], topics, {"AP": np.array(scores, dtype=float)}, folds, START
    )


def test_cross_validation_never_lets_a_topic_choose_for_itself():
    result = over_alpha([[1, 0.25], [0.5, 0.5], [0, 0.75]])
    assert (result.best.alpha, result.best_score) == (0, 0.625)
    assert result.cross_validated == (0 + 0.25) / 2
    assert result.to_json()["folds"][0] == {"topics": ["0"], "chosen": {"alpha": 1.0}}


def test_topics_are_dealt_into_folds_in_turn():
    folds = over_alpha(np.zeros((3, 5)), folds=2).to_json()["folds"]
    assert [fold["topics"] for fold in folds] == [["0", "2", "4"], ["1", "3"]]


def test_among_equals_the_setting_nearest_the_config_wins():
    assert over_alpha([[1, 1], [1, 1], [1, 1]]).best.alpha == 0.5


def test_one_topic_cannot_be_cross_validated():
    result = over_alpha([[1], [0], [0]])
    assert result.cross_validated is None
    assert "needs two topics" in repr(result)


def test_scores_by_topic_exist_only_for_settings_tried():
    result = over_alpha([[1, 0.25], [0.5, 0.5], [0, 0.75]])
    assert result.evaluation(alpha=1).scores("AP") == {"0": 0, "1": 0.75}
    for untried in ({"alpha": 0.3}, {"k1": 5}):
        with pytest.raises(UsageError, match="did not try"):
            result.evaluation(**untried)


def test_plots_cut_through_the_best_setting():
    rows = [(alpha, beta) for alpha in (0.0, 1.0) for beta in (0.0, 0.5, 1.0)]
    scores = {"AP": np.array([[0.5], [0.1], [0.2], [0.3], [0.9], [0.4]])}
    result = Sweep(load_settings("paper-b"), ("alpha", "beta"), rows, ("1",), scores, 5, START)
    figures = result.plots()
    held, tuned, start = (list(line.get_ydata()) for line in figures["beta"].axes[0].lines)
    assert (held, tuned, start) == ([0.3, 0.9, 0.4], [0.5, 0.9, 0.4], [0.5, 0.5])
    assert figures["alpha-beta"].axes[0].images[0].get_array().tolist() == [[0.5, 0.3], [0.1, 0.9], [0.2, 0.4]]
    assert result._repr_html_().count("<img") == 3


def test_a_new_sweep_removes_the_last_one_s_files_and_no_others(tmp_path):
    earlier = ("k1.png", "k1.svg", "alpha.png", "beta.pdf", "alpha-beta.png", "cross-validated.run")
    for name in (*earlier, "mine.png", "depth.png"):
        (tmp_path / name).write_text("old")
    (tmp_path / "sweep.csv").write_text("k1,alpha,beta,AP\n")
    over_alpha([[1], [0], [0]]).write(tmp_path, "pdf,svg")
    left = {path.name for path in tmp_path.iterdir() if path.suffix not in (".csv", ".json", ".toml")}
    assert left == {"alpha.pdf", "alpha.svg", "mine.png", "depth.png"}
    pdf = (tmp_path / "alpha.pdf").read_bytes()
    assert pdf.startswith(b"%PDF") and b"/Type3" not in pdf
    assert "<svg" in (tmp_path / "alpha.svg").read_text("utf-8")
