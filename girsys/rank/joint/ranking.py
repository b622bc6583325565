"""Retrieve under place and time, score, learn from the best documents, then retrieve and score once more.

The constants of this package were fitted on five topic sets together; docs/ranking.md says how.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from girsys.index.store import Store
from girsys.rank import paper
from girsys.rank.candidates import Candidates
from girsys.rank.conditions import Conditions
from girsys.rank.joint import feedback
from girsys.rank.joint.place import place_evidence
from girsys.rank.joint.subject import Subject, nearness
from girsys.rank.joint.time import time_evidence
from girsys.rank.schemes import combine
from girsys.rank.scoring import Scoring
from girsys.rank.terms import Matches, Terms, added
from girsys.records.query import Query
from girsys.records.request import Request, Scored
from girsys.settings import Settings

# The first retrieval only has to hold the documents that feedback reads.
FIRST_DEPTH = 150
PLAIN_DEPTH = 50
# What the engine multiplies BM25 by. It need only get the right documents among the candidates.
LOCATIVE_BOOST = 6.0
NAMED_BOOST = 3.0
TIME_BOOST = 4.0
ENGINE_FLOOR = 0.5
ENGINE_FEEDBACK = 0.5
ENGINE_TERMS = 12
# Fixed, so that the settings of the same names change no part and a sweep can weigh them afterwards.
_FEEDBACK_WEIGHTS = {"place_weight": 0.99, "time_weight": 0.99}


def score(store: Store, query: Query, settings: Settings, given: Scored | None) -> Scoring:
    """`given` stands in for the engines."""
    conditions = Conditions.of(query, settings)
    subject = Subject.of(store, query, conditions, settings)
    if settings.expansion == "bo1":
        query = paper.with_expansion(store, query, settings)
    elif query.expansion is None and settings.feedback and subject.words:
        first = Candidates(store, given.numbers) if given else _first_pool(store, subject, conditions, settings)
        parts = _parts(first, subject, None, conditions, settings)
        query = replace(query, expansion=feedback.related_terms(first, _scores(parts), parts["words"]))
    expansion = dict(query.expansion or ())
    related = Terms(store, expansion) if expansion else None
    if given:
        pool = Candidates(store, given.numbers)
    else:
        best = list(related.selective(expansion))[:ENGINE_TERMS] if related else []
        lesser = {term: ENGINE_FEEDBACK * subject.breadth * expansion[term] for term in best}
        depth = max(settings.depth, FIRST_DEPTH)
        pool = _retrieve(store, settings, _request(added(subject.engine_terms, lesser), depth, conditions, settings))
    parts = _parts(pool, subject, related, conditions, settings)
    if settings.feedback:
        parts["burst"] = feedback.burst(pool, _scores(parts))
        parts["subject"] = subject.score(parts)
    return Scoring(query, settings, pool, parts, subject.words, subject.terms, subject.formula)


def _first_pool(store: Store, subject: Subject, conditions: Conditions, settings: Settings) -> Candidates:
    """The best documents in the place and time, and the best on the subject from anywhere."""
    requests = [_request(subject.engine_terms, FIRST_DEPTH, conditions, settings)]
    if requests[0].floor:
        requests.append(Request(subject.engine_terms, PLAIN_DEPTH, settings.k1, settings.b))
    return _retrieve(store, settings, *requests)


def _request(terms: Mapping[str, float], depth: int, conditions: Conditions, settings: Settings) -> Request:
    request = Request(terms, depth, settings.k1, settings.b)
    if not (settings.whole_index or settings.strict) or not (conditions.places or conditions.periods):
        return request
    boost = LOCATIVE_BOOST if any(where.locative for where in conditions.places) else NAMED_BOOST
    request = replace(request, place_boost=boost, time_boost=TIME_BOOST, floor=ENGINE_FLOOR, strict=settings.strict)
    return conditions.added_to(request)


def _retrieve(store: Store, settings: Settings, *requests: Request) -> Candidates:
    found = store.retrieve([(engine, request) for engine in settings.engines for request in requests])
    return Candidates(store, np.unique(np.concatenate([scored.numbers for scored in found])))


def _scores(parts: Mapping[str, NDArray]) -> NDArray[np.float64]:
    return combine("joint", parts, _FEEDBACK_WEIGHTS)


def _parts(
    pool: Candidates, subject: Subject, related: Terms | None, conditions: Conditions, settings: Settings
) -> dict[str, NDArray[np.float64]]:
    matches = Matches(pool, subject.terms)
    parts = subject.evidence(matches, settings)
    if related:
        parts["related"] = Matches(pool, related).text_score(settings.k1, settings.b)
    constrained = settings.sentences and conditions != Conditions()
    near = nearness(matches) if constrained else np.ones(len(pool.forward.sentences.rows))
    return {
        **parts,
        "subject": subject.score(parts),
        "place": place_evidence(pool, conditions, near, subject.breadth),
        "time": time_evidence(matches, conditions, near, settings.event_dates),
    }
