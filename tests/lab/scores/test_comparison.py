import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.multitest import multipletests

from girsys.errors import UsageError
from girsys.lab.scores.comparison import compare
from girsys.lab.scores.significance import Difference, differences


def test_a_difference_worked_by_hand():
    # Gaps of 0.1, 0.2 and 0.3: t = 0.2 / (0.1 / √3) = 3.464 on 2 degrees of freedom, whose 97.5% point is 4.303.
    (found,) = differences([0.5, 0.5, 0.5], [[0.6, 0.7, 0.8]])
    assert (found.difference, found.low, found.high) == pytest.approx((0.2, -0.0484, 0.4484), abs=1e-4)
    assert found.p == found.p_corrected == pytest.approx(0.0742, abs=1e-4)


@pytest.mark.parametrize("correction", ["holm", "bonferroni"])
def test_corrections_agree_with_statsmodels(correction):
    rng = np.random.default_rng(1)
    baseline = rng.random(20)
    others = [baseline + rng.normal(shift, 0.1, 20) for shift in (0.05, 0.0, 0.1, 0.05, -0.04, 0.01)]
    expected = multipletests([stats.ttest_rel(other, baseline).pvalue for other in others], method=correction)[1]
    assert [each.p_corrected for each in differences(baseline, others, "t", correction)] == pytest.approx(expected)


def test_randomisation_counts_the_sign_patterns():
    (found,) = differences([0, 0, 0, 0], [[0.1, 0.2, 0.3, 0.4]], "randomisation")
    assert found.p == 2 / 16


def test_no_variance_and_one_topic_give_no_nan():
    assert differences([0.3, 0.5], [[0.1 + 0.2, 0.5]]) == [Difference(0, 0, 0, 1, 1, 0, 2, 0)]
    assert differences([0, 0.5], [[0.5, 1]]) == [Difference(0.5, 0.5, 0.5, 0, 0, 2, 0, 0)]
    assert differences([0.5], [[0.25]]) == [Difference(-0.25, None, None, None, None, 0, 0, 1)]


QRELS = {topic: {"a": 1} for topic in "1234"}
FIRST, SECOND = {"a": 2, "b": 1}, {"a": 1, "b": 2}


def test_runs_are_set_against_the_first():
    runs = {"old": {"1": SECOND, "2": SECOND, "3": FIRST, "4": FIRST}, "new": {"1": FIRST, "2": FIRST, "3": FIRST}}
    result = compare(QRELS, runs, ["RR", "Unjudged@2"])
    assert list(result.differences) == ["new"]
    assert list(result.differences["new"]) == ["RR"]
    found = result.differences["new"]["RR"]
    assert (found.difference, found.wins, found.ties, found.losses) == (0, 2, 1, 1)
    assert result.to_dataframe().query("measure == 'RR'")["value"].tolist() == [0.75, 0.75]


def test_a_tiny_p_is_not_shown_as_zero():
    runs = {"old": dict.fromkeys(QRELS, SECOND), "new": dict.fromkeys(QRELS, FIRST)}
    assert "<0.0001" in compare(QRELS, runs, "RR").to_text()


def test_files_of_one_name_stay_apart(tmp_path):
    paths = [tmp_path / folder / "run" for folder in ("x", "y", "x")]
    for path in paths:
        path.parent.mkdir(exist_ok=True)
        path.write_text("1 Q0 a 1 1.0 r\n")
    assert list(compare(QRELS, paths, "AP").evaluations) == [str(paths[0]), str(paths[1]), f"{paths[0]} (3)"]


@pytest.mark.parametrize(
    ("runs", "options", "message"), [([], {}, "at least one run"), ([{"1": FIRST}], {"test": "z"}, "unknown test")]
)
def test_refusals(runs, options, message):
    with pytest.raises(UsageError, match=message):
        compare(QRELS, runs, **options)


def test_differences_are_in_the_units_of_sums_and_geometric_means():
    runs = {"old": {"1": {"b": 1}, "2": {"b": 1}, "3": SECOND, "4": SECOND}, "new": dict.fromkeys(QRELS, FIRST)}
    result = compare(QRELS, runs, "num_rel_ret,R,gm_map")
    count, recall, geometric = result.differences["new"].values()
    assert (count.difference, count.low, count.p) == (2, pytest.approx(4 * recall.low), recall.p)
    assert geometric.difference == pytest.approx(1 - (0.00001 * 0.5) ** 0.5)
    assert geometric.low < geometric.difference < geometric.high
    assert "the sum for num_rel_ret; the geometric mean for gm_map" in result.to_text()


def test_a_paper_s_table_marks_the_best_and_the_significant():
    runs = {"old": dict.fromkeys(QRELS, SECOND), "new": dict.fromkeys(QRELS, FIRST)}
    result = compare(QRELS, runs | {"mixed": runs["old"] | {"1": FIRST}}, "RR,R,NumRet")
    assert result.to_markdown(digits=2).splitlines()[2:5] == [
        "| old | 0.50 | **1.00** | 8 |",
        "| new | **1.00**† | **1.00** | 8 |",
        "| mixed | 0.62 | **1.00** | 8 |",
    ]
    assert r"new & \textbf{1.0000}\rlap{$^\dagger$} & \textbf{1.0000} & 8 \\" in result.to_latex()
    assert "| mixed | 0.6250† |" in result.to_markdown(significance=0.5)
