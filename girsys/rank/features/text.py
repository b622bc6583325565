"""How well a document's words tell of the subject."""

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import by_highest
from girsys.rank.features.table import Columns, discount
from girsys.rank.joint.subject import Subject
from girsys.rank.terms import Matches, Terms
from girsys.settings import Settings

# With this k1, and b = 1, BM25 is close to a term's share of the document.
_SLOWLY = 3


def text_features(matches: Matches, subject: Subject, settings: Settings) -> Columns:
    candidates, terms, held = matches.candidates, matches.terms, matches.held
    saturated, coverage = matches.saturated(settings.k1, settings.b), weighted(held, terms.shares)
    columns = {
        "text": by_highest(weighted(saturated, terms.values)),
        "strongest": saturated[:, subject.predicate + subject.names > 0].max(axis=1, initial=0),
        "head": weighted(saturated, subject.heads),
        "any_head": weighted(held, subject.heads),
        "coverage": coverage,
        "whole": coverage**4,
        "predicate": weighted(held, subject.predicate),
    }
    if subject.names.any():
        columns["name"] = weighted(held, subject.names)
    if settings.sentences:
        offsets = matches.rows - candidates.forward.terms.bounds[matches.owners]
        offsets[candidates.in_title[matches.sentences]] = 0
        pairs = np.minimum(terms.shares[:-1], terms.shares[1:])
        columns |= {
            "sentence": matches.best_cover,
            "lead": candidates.highest(candidates.sentence_owners, matches.cover * candidates.in_lead),
            "early": weighted(matches.best(matches.credit * discount(offsets)), terms.shares),
            "phrase": weighted(matches.followed[:, :-1], pairs) / (pairs.sum() or 1),
        }
    # The released name for the mean of these.
    words = [columns[name] for name in ("text", "sentence", "lead", "phrase") if name in columns]
    return columns | {"words": np.mean(words, axis=0)}


def feedback_features(related: Matches, own: Terms, settings: Settings) -> Columns:
    """BM25 of the feedback's terms and of those that the question lacks, their density, and their share in a lead."""
    candidates = related.candidates
    saturated, values = related.saturated(settings.k1, settings.b), related.terms.values
    text = by_highest(weighted(saturated, values))
    new = by_highest(weighted(saturated, values * ~related.terms.among(own.credits)))
    dense = by_highest(weighted(related.saturated(_SLOWLY, 1), values))
    lead = by_highest(candidates.highest(candidates.sentence_owners, related.cover_in(candidates.in_lead)))
    return {
        "related": text,
        "related_any": np.sqrt(text),
        "related_new": new,
        "related_dense": dense,
        "related_lead": lead,
    }


def nearness(matches: Matches) -> NDArray[np.float64]:
    """For each sentence, how close it is to the subject: 1 for its document's best sentence."""
    best = matches.best_cover[matches.candidates.sentence_owners]
    return matches.candidates.spread(np.divide(matches.cover, best, out=np.ones(len(best)), where=best > 0))


def weighted(table: NDArray, weights: NDArray) -> NDArray[np.float64]:
    """Each row's weighted sum. BLAS would round a row by its place in the table, and so break ties."""
    return np.einsum("ij,j->i", table, weights)
