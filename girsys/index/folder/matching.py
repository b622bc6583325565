"""The documents of a folder that meet a `Match`."""

from typing import TYPE_CHECKING

import numpy as np

from girsys.index.matching.fetched import match_by_reading
from girsys.index.matching.listed import by_month
from girsys.records.matching import Match, Matched
from girsys.records.request import Request

if TYPE_CHECKING:
    from girsys.index.folder.store import FolderStore


def match_folder(store: "FolderStore", match: Match) -> Matched:
    criteria, heads = match.criteria, store.contents.heads
    possible = np.arange(store.size if criteria else 0)
    for group in criteria.words:
        request = Request({phrase[0]: 1.0 for phrase in group}, store.size, fields=criteria.fields)
        possible = np.intersect1d(possible, store.retrieve([("lucene", request)])[0].numbers)
    return match_by_reading(store, match, possible, lambda: by_month(heads["first"], heads["last"]))
