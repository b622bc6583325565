"""The matching documents counted by month, country, place, person, organisation and source."""

from typing import Any

import numpy as np

from girsys.errors import UsageError
from girsys.formats.records_json import place_json
from girsys.index.store import Store
from girsys.records.matching import Matched
from girsys.records.place import PLACE_KINDS

MOST_COUNTED = 1000
# Countries and larger areas are left out of the places, and there are about this many of them.
_LARGE_AREAS = 350
# One misdated document must not stretch the timeline over a thousand empty years.
_LONGEST_GAP = 240


def count(store: Store, matched: Matched, limit: int) -> dict[str, Any]:
    if not 1 <= limit <= MOST_COUNTED:
        raise UsageError(f"from 1 to {MOST_COUNTED:,} values of each kind can be counted, not {limit}")
    labels, months, published = matched.label_counts(limit + _LARGE_AREAS), matched.months(), matched.all_months()

    def places(kind: str, largest: str) -> list[dict[str, Any]]:
        counts = {int(place): documents for place, documents in labels[kind]}
        rows = store.place_rows(np.array(list(counts), np.int32))
        kept = rows.ids[rows.kinds <= PLACE_KINDS.index(largest)][:limit].tolist()
        return [{**place_json(store.place(place)), "documents": counts[place]} for place in kept]

    def names(kind: str) -> list[dict[str, Any]]:
        return [{"name": name, "documents": documents} for name, documents in labels[kind][:limit]]

    return {
        "months": [
            {"month": f"{m // 12:04}-{m % 12 + 1:02}", "documents": months.get(m, 0), "published": published.get(m, 0)}
            for m in _filled(sorted(months))
        ],
        "undated": matched.total - sum(months.values()),
        "countries": places("country", "country"),
        "places": places("place", "province"),
        "people": names("person"),
        "organisations": names("organisation"),
        "sources": names("source"),
    }


def _filled(months: list[int]) -> list[int]:
    """With the months between them."""
    filled = months[:1]
    for month in months[1:]:
        filled += range(filled[-1] + 1, month + 1) if month - filled[-1] <= _LONGEST_GAP else [month]
    return filled
