"""Retrieve under place and time, score, learn from the best documents, and do it once more."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from girsys.index.store import Store
from girsys.rank import paper
from girsys.rank.conditions import Conditions
from girsys.rank.fusion import by_highest
from girsys.rank.joint import feedback, subject
from girsys.rank.joint.place import place_evidence
from girsys.rank.joint.time import time_evidence
from girsys.rank.pool import Pool
from girsys.rank.qa import qa_terms
from girsys.rank.schemes import combine
from girsys.rank.scoring import Scoring
from girsys.rank.terms import Matches, Terms, added
from girsys.records.query import Query
from girsys.records.request import Request, Scored
from girsys.settings import Settings

FIRST_DEPTH = 200
LOCATIVE_BOOST = 4.0
NAMED_BOOST = 2.0
TIME_BOOST = 3.0
ENGINE_FLOOR = 0.1
ENGINE_FEEDBACK = 0.5
FIRST_WEIGHTS = {"place_weight": 0.9, "time_weight": 0.9}


def score(store: Store, query: Query, settings: Settings, given: Scored | None) -> Scoring:
    """`given` stands in for the engines."""
    conditions = Conditions.of(query, settings)
    weights = subject.subject_terms(query, settings)
    if settings.qa_expansion and query.qa:
        weights = added(weights, qa_terms(query.qa, settings.qa_weight))
    terms = Terms(store, weights)

    def candidates(bag: Mapping[str, float], depth: int) -> Pool:
        return Pool(store, given.numbers if given else _retrieve(store, bag, depth, conditions, settings))

    if settings.expansion == "bo1":
        query = paper.with_expansion(store, query, settings)
    elif query.expansion is None and settings.feedback and weights:
        first = candidates(weights, FIRST_DEPTH)
        scores = combine("joint", _parts(first, terms, {}, conditions, settings), FIRST_WEIGHTS)
        query = replace(query, expansion=feedback.related_terms(first, scores))
    related = dict(query.expansion or ())
    lesser = {term: ENGINE_FEEDBACK * weight for term, weight in related.items()}
    pool = candidates(added(weights, lesser), max(settings.depth, FIRST_DEPTH))
    return Scoring(query, settings, pool, _parts(pool, terms, related, conditions, settings), weights)


def _retrieve(
    store: Store, terms: Mapping[str, float], depth: int, conditions: Conditions, settings: Settings
) -> NDArray[np.int64]:
    request = Request(terms, depth, settings.k1, settings.b)
    if (settings.whole_index or settings.strict) and (conditions.places or conditions.periods):
        boost = LOCATIVE_BOOST if any(where.locative for where in conditions.places) else NAMED_BOOST
        request = replace(request, place_boost=boost, time_boost=TIME_BOOST, floor=ENGINE_FLOOR, strict=settings.strict)
        request = conditions.added_to(request)
    found = store.retrieve([(engine, request) for engine in settings.engines])
    return np.unique(np.concatenate([scored.numbers for scored in found]))


def _parts(
    pool: Pool, terms: Terms, related: Mapping[str, float], conditions: Conditions, settings: Settings
) -> dict[str, NDArray[np.float64]]:
    matches = Matches(pool, terms)
    nearness = subject.nearness(matches) if settings.sentences else np.ones(len(pool.sentence_owners))
    parts = subject.subject_evidence(matches, settings)
    parts["related"] = by_highest(Matches(pool, Terms(pool.store, related)).bm25(settings.k1, settings.b).sum(axis=1))
    return {
        **parts,
        "subject": subject.subject_score(parts),
        "place": place_evidence(pool, conditions, nearness),
        "time": time_evidence(pool, conditions, nearness, settings.event_dates),
    }
