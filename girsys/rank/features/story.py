"""Where a document stands in the story: with the others in time, before them or after."""

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import Candidates, by_highest
from girsys.rank.features.table import MONTH, WEEK, Columns


def timing_features(candidates: Candidates, shares: NDArray) -> Columns:
    """`shares` are the best documents' probabilities."""
    days = candidates.forward.heads["first"]
    best = np.flatnonzero(shares * (days > 0))
    if not len(best):
        return {}
    # Positive where the good document came out later than the candidate.
    gaps = (days[best] - days[:, None]).astype(np.float32)
    others = np.tile(shares[best].astype(np.float32), (len(days), 1))
    others[best, np.arange(len(best))] = 0
    month = others / (1 + np.abs(gaps) / MONTH)
    columns = {
        "burst": by_highest(month.sum(axis=1, dtype=np.float64) / np.maximum(1 - shares, 1e-9)),
        "preceded": np.sqrt((month * (gaps < 0)).sum(axis=1, dtype=np.float64)),
        "followed": np.sqrt((others / (1 + (gaps / WEEK) ** 2) * (gaps > 0)).sum(axis=1, dtype=np.float64)),
    }
    return _with_undated(columns, days)


def onset_features(candidates: Candidates, scores: NDArray) -> Columns:
    """The first report of a big story has much good news of the subject in the next month, and none in the last."""
    days = candidates.forward.heads["first"]
    if not days.any():
        return {}
    order = np.argsort(days, kind="stable")
    dates, sums = days[order], np.append(0, np.cumsum((by_highest(scores) ** 2 * (days > 0))[order]))
    start, today, tomorrow, end = (sums[dates.searchsorted(days + gap)] for gap in (-MONTH, 0, 1, MONTH + 1))
    after, before = np.log1p((end - tomorrow).round(6)), (today - start).round(6)
    return _with_undated({"onset": after / max(after.max(), 1) / (1 + before)}, days)


def _with_undated(columns: Columns, days: NDArray) -> Columns:
    """An undated document gets the mean of each feature."""
    dated = days > 0
    return columns if dated.all() else {name: np.where(dated, c, c[dated].mean()) for name, c in columns.items()}
