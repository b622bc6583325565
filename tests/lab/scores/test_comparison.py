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
