"""Filling an engine in a thread of its own, so that Java works while Python reads and annotates."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from girsys.engines.engine import Entry, Writer

# Batches that may wait: enough to keep the workers busy while Java starts or an engine flushes.
_BACKLOG = 16


class EngineFeed:
    def __init__(self, open_writer: Callable[[Path], Writer], folder: Path):
        folder.mkdir()
        self._thread = ThreadPoolExecutor(1, f"girsys-{folder.name}")
        self._writer = self._thread.submit(open_writer, folder)
        self._waiting: deque[Future[None]] = deque()

    def add(self, entries: Sequence[Entry]) -> None:
        self._waiting.append(self._thread.submit(lambda: self._writer.result().add(entries)))
        while self._waiting and (len(self._waiting) > _BACKLOG or self._waiting[0].done()):
            self._waiting.popleft().result()

    def begin_finish(self) -> None:
        self._waiting.append(self._thread.submit(lambda: self._writer.result().finish()))

    def wait(self) -> None:
        while self._waiting:
            self._waiting.popleft().result()
        self._thread.shutdown()

    def abort(self) -> None:
        self._thread.shutdown(cancel_futures=True)
        if not self._writer.cancelled() and not self._writer.exception():
            self._writer.result().abort()
