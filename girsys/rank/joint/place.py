"""How surely a document puts its subject in the question's place."""

import numpy as np
from numpy.typing import NDArray

from girsys.rank.conditions import Conditions
from girsys.rank.geography import closeness
from girsys.rank.pool import Pool

# literal, adjectival, government, dateline, scope
USES = [1.0, 0.8, 0.8, 1.0, 1.0]
FAR = 0.5
SHARE = 0.4
UNPLACED = 0.1
NAMED = 0.6
ALL = 0.3


def place_evidence(pool: Pool, conditions: Conditions, nearness: NDArray) -> NDArray[np.float64]:
    evidence = np.ones(len(pool))
    if not conditions.places and not conditions.barred_places:
        return evidence
    mentions, owners, (rows, which) = pool.facts.places.rows, pool.place_owners, pool.places
    weights = np.take(USES, mentions["use"]) * (FAR + (1 - FAR) * pool.at_mentions(nearness, mentions, owners, 0.5))
    everywhere = pool.total(owners, weights)

    def share(grades: NDArray) -> NDArray[np.float64]:
        return pool.total(owners, weights * grades) / np.maximum(everywhere, 1e-9)

    for locative in (True, False):
        graded = [closeness(where, rows)[which] for where in conditions.places if where.locative == locative]
        if not graded:
            continue
        named = [pool.highest(owners, weights * grades) for grades in graded]
        every = ALL if locative else 1.0
        found = every * np.prod([0.2 + 0.8 * n for n in named], axis=0) + (1 - every) * np.max(named, axis=0)
        found = found * (1 - SHARE + SHARE * share(np.max(graded, axis=0)))
        found = np.where(everywhere > 0, found, UNPLACED)
        evidence *= found if locative else 1 - NAMED * (1 - found)
    for where in conditions.barred_places:
        evidence *= 1 - share(closeness(where, rows)[which])
    return evidence
