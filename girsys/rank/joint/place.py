"""How surely a document puts its subject in the question's place, from 0 to 1."""

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import Candidates
from girsys.rank.conditions import Conditions
from girsys.rank.geography import closeness
from girsys.records.filter import PLACE_USES
from girsys.records.forward_index import SCOPE

# "French tourists hurt in Bali" happened in Bali: what an adjective, or a capital for its government, says of where.
FIGURATIVE = 0.8
# Where the event must be in the place: the place is mentioned, near the subject, early, and more than others are.
SHARES = {"least": 0.04, "mentioned": 0.23, "near": 0.27, "early": 0.34, "share": 0.12}
POWER = 3.2
# A mention this many terms into the document is half as early as one that opens it.
HALF_EARLY = 20.0
# Where places are only named, all of them should be mentioned; this much remains for each one that is not.
NAMED_LEAST = 0.05
NAMED_ANY = 0.1
NAMED_POWER = 1.4
_LITERAL = [PLACE_USES.index("literal"), PLACE_USES.index("dateline")]


def place_evidence(pool: Candidates, conditions: Conditions, nearness: NDArray, breadth: float) -> NDArray[np.float64]:
    evidence = np.ones(len(pool))
    if not conditions.places and not conditions.barred_places:
        return evidence
    mentions, owners, (rows, which) = pool.forward.places.rows, pool.place_owners, pool.places
    literal = (mentions["use"] == _LITERAL[0]) | (mentions["use"] == _LITERAL[1])
    counted = np.where(literal, 1, FIGURATIVE) * (mentions["use"] != SCOPE)
    everywhere = np.maximum(pool.total(owners, counted), 1e-9)
    early = 1 / (1 + np.maximum(mentions["position"], 0) / HALF_EARLY)

    if located := [closeness(where, rows) for where in conditions.places if where.locative]:
        grades = np.max(located, axis=0)[which] * counted
        found = {
            "least": np.ones(len(pool)),
            "mentioned": pool.highest(owners, grades),
            "near": pool.highest(owners, grades * pool.at_mentions(nearness, mentions, owners, 0.5)),
            "early": pool.highest(owners, grades * early),
            "share": pool.total(owners, grades) / everywhere,
        }
        evidence *= np.sum([share * found[name] for name, share in SHARES.items()], axis=0) ** (POWER * breadth)
    if named := [closeness(where, rows)[which] for where in conditions.places if not where.locative]:
        every = np.prod([NAMED_LEAST + (1 - NAMED_LEAST) * pool.highest(owners, grades) for grades in named], axis=0)
        leading = pool.highest(owners, np.max(named, axis=0) * early)
        evidence *= ((1 - NAMED_ANY) * every + NAMED_ANY * leading) ** (NAMED_POWER * breadth)
    for where in conditions.barred_places:
        evidence *= np.maximum(1 - pool.total(owners, closeness(where, rows)[which] * counted) / everywhere, 0) ** POWER
    return evidence
