"""What an engine is asked, and what it returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from girsys.records.period import Period
from girsys.records.place import Box


@dataclass(frozen=True, slots=True)
class Request:
    """Weighted index terms, with place and time as soft conditions.

        score = (BM25 + floor) · (place_boost if the place matches) · (time_boost if the time matches)

    The place matches if the document is indexed under one of `places` (it mentions that place or one inside
    it) or has a point in one of `boxes`. The time matches if its publication date, or a date in it, lies
    within one of `periods`. An engine may match a little widely: ranking decides exactly.

    A document is returned if it has a term or, when `floor` is above 0, if it meets every condition given.
    With `strict` it must meet every condition given. Terrier knows only the terms.

    `fields` limits the search, in every engine, to documents with these values. A name is "source" or a key of
    their metadata, and case does not count. Values of one name are alternatives, and every name must be met.

    With a `vector`, of length 1, the `depth` documents with the nearest passages are returned and `terms` is not
    read. Their score is that cosine. Only `strict` conditions and `fields` apply.

    Where `depth` cuts through equal scores, the documents indexed first are returned. With `ties_by_id` a hash of
    their ids chooses instead, so that the result does not depend on the order in which documents were added.
    """

    terms: Mapping[str, float]
    depth: int = 1000
    k1: float = 0.9
    b: float = 0.4
    places: tuple[int, ...] = ()
    boxes: tuple[Box, ...] = ()
    periods: tuple[Period, ...] = ()
    place_boost: float = 1.0
    time_boost: float = 1.0
    floor: float = 0.0
    strict: bool = False
    fields: tuple[tuple[str, str], ...] = ()
    vector: tuple[float, ...] | None = None
    ties_by_id: bool = False


class Scored(NamedTuple):
    """Documents by their numbers in the store, best first."""

    numbers: NDArray[np.int64]
    scores: NDArray[np.float32]
