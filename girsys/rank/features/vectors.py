"""How near a document's nearest passage is to the question, by their vectors."""

from collections.abc import Sequence

import numpy as np

from girsys.rank.candidates import Candidates
from girsys.rank.features.table import Columns
from girsys.records.request import Scored


def vector_features(candidates: Candidates, nearest: Sequence[Scored]) -> Columns:
    """A candidate that the vector search did not return is given the lowest cosine of those that it did."""
    cosines = {number: cosine for found in nearest for number, cosine in zip(*(a.tolist() for a in found), strict=True)}
    if not cosines:
        return {}
    least, most = min(cosines.values()), max(cosines.values())
    column = np.array([cosines.get(number, least) for number in candidates.numbers.tolist()])
    return {"vector": np.clip(column, 0, 1), "vector_best": (column - least) / (most - least or 1)}
