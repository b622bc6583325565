"""How well a document's words tell of the subject."""

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import by_highest
from girsys.rank.features.table import Columns, discount
from girsys.rank.joint.subject import Subject
from girsys.rank.terms import Matches
from girsys.settings import Settings


def text_features(matches: Matches, subject: Subject, settings: Settings) -> Columns:
    candidates, shares, held = matches.candidates, matches.terms.shares, matches.held
    text, coverage = by_highest(matches.bm25(settings.k1, settings.b).sum(axis=1)), (held * shares).sum(axis=1)
    lengths = candidates.forward.terms.counts
    columns = {
        "text": text,
        "any": np.sqrt(text),
        "coverage": coverage,
        "exact": ((held == 1) * shares).sum(axis=1),
        "whole": coverage**4,
        "predicate": (held * subject.predicate).sum(axis=1),
        "length": lengths / (lengths + (candidates.store.mean_length or 1)),
    }
    if subject.names.any():
        columns["name"] = (held * subject.names).sum(axis=1)
    if settings.sentences:
        owners, positions = candidates.sentence_owners, candidates.forward.sentences.rows["position"]
        offsets = matches.rows - candidates.forward.terms.bounds[matches.owners]
        offsets[candidates.in_title[matches.sentences]] = 0
        pairs = np.minimum(shares[:-1], shares[1:])
        columns |= {
            "sentence": candidates.highest(owners, matches.cover),
            "lead": candidates.highest(owners, matches.cover * ((positions == 0) | candidates.in_title)),
            "early": (matches.best(matches.credit * discount(offsets)) * shares).sum(axis=1),
            "phrase": (matches.followed[:, :-1] * pairs).sum(axis=1) / (pairs.sum() or 1),
        }
    # The released name for the mean of these.
    words = [columns[name] for name in ("text", "sentence", "lead", "phrase") if name in columns]
    return columns | {"words": np.mean(words, axis=0)}


def nearness(matches: Matches) -> NDArray[np.float64]:
    """For each sentence, how close it is to the subject: 1 for its document's best sentence."""
    owners, cover = matches.candidates.sentence_owners, matches.cover
    best = matches.candidates.highest(owners, cover)[owners]
    return matches.candidates.spread(np.divide(cover, best, out=np.ones(len(cover)), where=best > 0))
