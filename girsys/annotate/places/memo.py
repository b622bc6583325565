"""A cache whose hits cost one dictionary look-up, which `map` can make without running any Python."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """Works a value out on first sight, and forgets everything when it has grown large."""

    def __init__(self, work_out: Callable[[Key], Value], limit: int):
        self._work_out, self._limit = work_out, limit

    def __missing__(self, key: Key) -> Value:
        if len(self) > self._limit:
            self.clear()
        value = self[key] = self._work_out(key)
        return value
