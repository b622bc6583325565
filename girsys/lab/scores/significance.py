"""Whether one run differs from another by more than the choice of topics explains."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from girsys.lab.measures.formulas import Floats
from girsys.lab.measures.totals import Total, total

TESTS = {"t": "paired t-test", "randomisation": "paired randomisation test"}
CORRECTIONS = {"holm": "Holm's method", "bonferroni": "Bonferroni's method"}
CONFIDENCE = 0.95
_ROUNDING = 1e-12
_RESAMPLES = 20_000


@dataclass(frozen=True, slots=True)
class Difference:
    """A run less the baseline: the mean, its 95% interval, two-sided p, and topics won, tied and lost.

    One topic gives no interval and no p.
    """

    difference: float
    low: float | None
    high: float | None
    p: float | None
    p_corrected: float | None
    wins: int
    ties: int
    losses: int


def differences(
    baseline: Sequence[float],
    others: Sequence[Sequence[float]],
    test: str = "t",
    correction: str = "holm",
    kind: Total = "mean",
) -> list[Difference]:
    """Compare each of `others` with `baseline`, topic by topic, as one family of tests."""
    found = [_difference(np.subtract(scores, baseline), test) for scores in others]
    if kind != "mean":
        found = [_of_totals(each, baseline, scores, kind) for each, scores in zip(found, others, strict=True)]
    ranked = sorted((each.p, n) for n, each in enumerate(found) if each.p is not None)
    highest = 0.0
    for smaller, (p, n) in enumerate(ranked):
        # Holm (1979): the smallest p is multiplied by m, the next by m - 1, and none may fall below an earlier one.
        highest = max(highest, min(1.0, p * (len(ranked) - (smaller if correction == "holm" else 0))))
        found[n] = replace(found[n], p_corrected=highest)
    return found


def _of_totals(found: Difference, baseline: Sequence[float], scores: Sequence[float], kind: Total) -> Difference:
    """The difference and its interval in the units of the figures shown: sums, or geometric means."""
    start = total(baseline, kind)

    def scaled(gap: float | None) -> float | None:
        return None if gap is None else gap * len(baseline) if kind == "sum" else start * math.expm1(gap)

    return replace(found, difference=total(scores, kind) - start, low=scaled(found.low), high=scaled(found.high))


def _difference(gaps: Floats, test: str) -> Difference:
    from scipy import stats

    gaps = np.where(np.abs(gaps) < _ROUNDING, 0.0, gaps)
    centre = total(gaps.tolist())
    outcomes = int((gaps > 0).sum()), int((gaps == 0).sum()), int((gaps < 0).sum())
    if len(gaps) < 2:
        return Difference(centre, None, None, None, None, *outcomes)
    if np.ptp(gaps) < _ROUNDING:
        # With no variance, t is 0/0 or infinite.
        low, high, p = centre, centre, float(not gaps.any())
    else:
        result = stats.ttest_1samp(gaps, 0.0)
        (low, high), p = result.confidence_interval(CONFIDENCE), result.pvalue
    if test == "randomisation":
        p = stats.permutation_test(
            (gaps,), np.mean, permutation_type="samples", n_resamples=_RESAMPLES, batch=1000, random_state=0
        ).pvalue
    return Difference(centre, float(low), float(high), float(p), None, *outcomes)
