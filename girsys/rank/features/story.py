"""Where a document stands in the story: with the others in time, before them, or looking back or ahead."""

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import Candidates, by_highest
from girsys.rank.features.table import MONTH, WEEK, Columns
from girsys.rank.lexicon import listed_terms
from girsys.rank.terms import Matches, find_keys
from girsys.records.forward_index import term_key


def timing_features(candidates: Candidates, shares: NDArray) -> Columns:
    """`shares` are the best documents' probabilities. An undated document gets the mean of each feature."""
    days = candidates.forward.heads["first"]
    dated = days > 0
    best = np.flatnonzero(shares * dated)
    if not len(best):
        return {}
    # Positive where the good document came out later than the candidate.
    gaps = (days[best] - days[:, None]).astype(np.float32)
    others = np.tile(shares[best].astype(np.float32), (len(days), 1))
    others[best, np.arange(len(best))] = 0
    month = others / (1 + np.abs(gaps) / MONTH)
    week = others / (1 + (gaps / WEEK) ** 2)
    columns = {
        "burst": by_highest(month.sum(axis=1, dtype=np.float64) / np.maximum(1 - shares, 1e-9)),
        "preceded": np.sqrt((month * (gaps < 0)).sum(axis=1, dtype=np.float64)),
        "echo": np.sqrt((week * (gaps < 0)).sum(axis=1, dtype=np.float64)),
        "followed": np.sqrt((week * (gaps > 0)).sum(axis=1, dtype=np.float64)),
        "same_day": np.sqrt((others * (gaps == 0)).sum(axis=1, dtype=np.float64)),
        "later": (others * (gaps < 0)).sum(axis=1, dtype=np.float64),
    }
    return {name: np.where(dated, column, column[dated].mean()) for name, column in columns.items()}


def wording_features(matches: Matches) -> Columns:
    """Whether the sentence that tells most of the subject has such a word, which the question lacks."""
    candidates, columns = matches.candidates, {}
    owners = candidates.sentence_owners
    best = np.flatnonzero((matches.cover == candidates.highest(owners, matches.cover)[owners]) & (matches.cover > 0))
    best = best[np.diff(owners[best], prepend=-1) > 0]
    text = candidates.sentence_terms.take(best)
    for name in ("aftermath", "prospect"):
        keys = np.array(sorted(map(term_key, listed_terms(name).difference(matches.terms.frequencies))), np.uint32)
        rows, _ = find_keys(text.rows, keys)
        counts = candidates.total(owners[best], np.diff(np.searchsorted(rows, text.bounds)))
        columns[name] = 1 - 0.5**counts
    return columns
