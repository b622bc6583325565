"""A request with one condition, answered by searches for BM25 alone.

Lucene skips most postings when it ranks by BM25, and none when it ranks by a function of it. But one condition leaves
three groups of documents, each in BM25's order: those that meet it and have a term, those that only have a term, and
those that only meet it.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from girsys.engines.engine import in_order
from girsys.records.request import Request, Scored


def has_three_groups(request: Request) -> bool:
    one_condition = bool(request.places or request.boxes) != bool(request.periods)
    return one_condition and bool(request.terms) and request.floor > 0 and request.depth > 0 and _boost(request) > 1


def by_groups(request: Request, search: Callable[[Request], Scored]) -> Scored:
    """What `search` gives for the request. A group is passed over if its best document would miss the depth."""

    def scored(part: Request, boost: float = 1.0) -> Scored:
        numbers, scores = search(part)
        return in_order(numbers.tolist(), ((scores + np.float32(request.floor)) * np.float32(boost)).tolist())

    def is_open(found: Scored, best: Callable[[], float]) -> bool:
        return len(found.scores) < request.depth or found.scores[-1] <= best()

    bare = replace(request, floor=0.0, place_boost=1.0, time_boost=1.0)
    anywhere = replace(bare, places=(), boxes=(), periods=(), strict=False)
    found = scored(replace(bare, strict=True), _boost(request))
    if not request.strict and is_open(found, lambda: scored(replace(anywhere, depth=1)).scores.max(initial=0)):
        found = _best(found, scored(anywhere), request.depth)
    if is_open(found, lambda: 1.001 * request.floor * _boost(request)):
        found = _best(found, search(replace(request, terms={})), request.depth)
    return found


def _boost(request: Request) -> float:
    return request.time_boost if request.periods else request.place_boost


def _best(found: Scored, more: Scored, depth: int) -> Scored:
    """`more` undervalues the documents of an earlier group. Each of those is in `found`, or is beaten by all there."""
    new = ~np.isin(more.numbers, found.numbers)
    numbers, scores = np.append(found.numbers, more.numbers[new]), np.append(found.scores, more.scores[new])
    best = np.lexsort((numbers, -scores))[:depth]
    return Scored(numbers[best], scores[best])
