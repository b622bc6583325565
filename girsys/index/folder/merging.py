"""Which segments to merge after a change: few enough remain for quick searches, and no change waits long."""

from collections.abc import Sequence
from typing import NamedTuple

# Sizes are terms plus documents. The most that one change merges is about 80,000 news articles.
MOST = 10_000_000
# A segment below this takes less time to write again than Java takes to start, so it always joins its neighbour.
FLOOR = 50_000
# Neighbours are merged when the largest is at most this many times the rest. So sizes fall threefold or more from
# one segment to the next, and a document is written again a few times for each tenfold growth of the index.
RATIO = 2
# A segment is written again once this share of it is deleted.
DELETED_SHARE = 1 / 3


class Size(NamedTuple):
    live: int
    stored: int


def choose_merge(sizes: Sequence[Size]) -> range:
    """The neighbours to write again as one, if any. Merging only neighbours keeps the documents in order."""
    best = range(0)
    for start in range(len(sizes)):
        total = largest = stored = 0
        for stop, size in enumerate(sizes[start:], start + 1):
            total, largest, stored = total + size.live, max(largest, size.live), stored + size.stored
            if total > MOST:
                break
            alike = stop - start > 1 and largest <= max(RATIO * (total - largest), FLOOR)
            if (alike or total <= (1 - DELETED_SHARE) * stored) and stop - start >= len(best):
                best = range(start, stop)
    return best
