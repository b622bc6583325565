"""How well a document tells of the question's subject, and where in the document it does."""

import numpy as np
from numpy.typing import NDArray

from girsys.rank.fusion import by_highest
from girsys.rank.schemes import Parts
from girsys.rank.terms import Matches, statements
from girsys.records.query import Query
from girsys.settings import Settings

LOCATIVE_WORDS = 0.1
NAMED_WORDS = 0.5
TIME_WORDS = 0.05
NEXT_SENTENCE = 0.5
SHARES = {"text": 0.45, "sentence": 0.15, "phrase": 0.05, "lead": 0.05, "related": 0.3}
FLOOR = 0.02


def subject_terms(query: Query, settings: Settings) -> dict[str, float]:
    weights: dict[str, float] = {}
    for statement, weight in statements(query, settings):
        worded = [(statement.what, 1.0)]
        for where in statement.where:
            if where.relation != "outside":
                worded.append((where.terms, LOCATIVE_WORDS if where.locative else NAMED_WORDS))
        worded += [(when.terms, TIME_WORDS) for when in statement.when if not when.excluded]
        for terms, share in worded:
            for term in terms:
                weights[term] = weights.get(term, 0) + weight * share
    return {term: weight for term, weight in weights.items() if weight}


def subject_evidence(matches: Matches, settings: Settings) -> dict[str, NDArray[np.float64]]:
    pool = matches.pool
    text = by_highest(matches.bm25(settings.k1, settings.b).sum(axis=1))
    if not settings.sentences:
        return {"text": text, "sentence": text, "phrase": text, "lead": text}
    first = pool.facts.sentences.bounds[pool.sentence_owners] == np.arange(len(pool.sentence_owners))
    title = pool.facts.sentences.rows["position"] >= pool.facts.heads["title"][pool.sentence_owners]
    return {
        "text": text,
        "sentence": pool.highest(pool.sentence_owners, matches.cover),
        "phrase": _phrases(matches),
        "lead": pool.highest(pool.sentence_owners, matches.cover * (first | title)),
    }


def subject_score(parts: Parts) -> NDArray[np.float64]:
    return FLOOR + sum(share * parts[name] for name, share in SHARES.items())


def nearness(matches: Matches) -> NDArray[np.float64]:
    """For each sentence, how close it is to the subject: 1 for its document's best sentence."""
    pool, cover = matches.pool, matches.cover
    owners = pool.sentence_owners
    best = pool.highest(owners, cover)[owners]
    return matches.spread(np.divide(cover, best, out=np.ones(len(cover)), where=best > 0), NEXT_SENTENCE)


def _phrases(matches: Matches) -> NDArray[np.float64]:
    """The share of the question's neighbouring terms that are neighbours in the document too."""
    shares = matches.terms.shares
    pairs = np.minimum(shares[:-1], shares[1:])
    follows = (np.diff(matches.rows) == 1) & (np.diff(matches.which) == 1) & (np.diff(matches.owners) == 0)
    found = np.zeros((len(matches.pool), len(pairs)))
    found[matches.owners[:-1][follows], matches.which[:-1][follows]] = 1
    return (found * pairs).sum(axis=1) / (pairs.sum() or 1)
