"""An index that follows its commits while requests keep the one that they began with."""

import logging
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from girsys.errors import GirError
from girsys.search.index import Index

logger = logging.getLogger(__name__)


class LiveIndex:
    """Owns the index. Each older one is closed by the last request to leave it.

    While a newer commit cannot be opened, the last good one serves and `is_current` is false.
    """

    def __init__(self, index: Index):
        self._index, self.is_current = index, True
        self._users: Counter[Index] = Counter()
        self._opening, self._counting = threading.Lock(), threading.Lock()

    @contextmanager
    def latest(self) -> Iterator[Index]:
        """The index with every commit made before this call."""
        with self._opening:
            self._refresh()
            index = self._index
            self._count(index, +1)
        try:
            yield index
        finally:
            self._count(index, -1)

    def close(self) -> None:
        self._index.close()

    def _refresh(self) -> None:
        old = self._index
        try:
            new = old.refreshed()
        except GirError as error:
            if self.is_current:
                logger.warning("Serving the index as it last was: %s", error)
            self.is_current = False
            return
        self.is_current = True
        if new is not old:
            logger.info("The index has changed, and has %s documents.", f"{len(new):,}")
            self._count(old, +1)
            self._index = new
            self._count(old, -1)

    def _count(self, index: Index, change: int) -> None:
        with self._counting:
            self._users[index] += change
            is_left = not self._users[index] and index is not self._index
            if is_left:
                del self._users[index]
        if is_left:
            index.close()
