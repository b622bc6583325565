"""An index's engines, opened on first use. What they return is cut to the live documents that a request allows."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from functools import cached_property
from typing import cast

import numpy as np
from numpy.typing import NDArray

from girsys.engines.engine import NOTHING, Engine, Shard, in_order
from girsys.engines.lucene.searcher import LuceneEngine
from girsys.engines.lucene.vectors import VectorEngine
from girsys.engines.registry import ENGINES, open_shards
from girsys.errors import UsageError
from girsys.index.folder.contents import Contents
from girsys.index.folder.layout import VECTORS
from girsys.index.folder.lexicon import Lexicon
from girsys.index.packed.packing import bounds_of
from girsys.records.request import Request, Scored

# Scores this close count as equal. Correcting for deleted documents moves them by a few parts in ten million.
_TIE = 2e-6
# Asking for a few more hits than are wanted costs far less than asking again.
_SPARE_SHARE, _SPARE = 0.2, 100
_GROWTH = 6


class Retrieval:
    def __init__(self, contents: Contents, lexicon: Lexicon, with_vectors: bool):
        self._contents, self._lexicon, self._with_vectors = contents, lexicon, with_vectors
        self._engines: dict[str, Engine] = {}
        self._opening = {name: threading.Lock() for name in (*ENGINES, VECTORS)}
        self._threads = ThreadPoolExecutor(thread_name_prefix="girsys-search")

    def retrieve(self, requests: Sequence[tuple[str, Request]]) -> list[Scored]:
        if not requests:
            return []
        others = [self._threads.submit(self._search, *request) for request in requests[1:]]
        try:
            return [self._search(*requests[0]), *(other.result() for other in others)]
        except Exception:
            wait(others)
            raise

    def select(self, request: Request) -> NDArray[np.bool_]:
        return cast(LuceneEngine, self._engine("lucene")).select(request) & self._contents.live

    def close(self) -> None:
        self._threads.shutdown()
        while self._engines:
            self._engines.popitem()[1].close()

    def _search(self, name: str, request: Request) -> Scored:
        if name not in ENGINES:
            raise UsageError(f"there is no engine {name!r}: choose from {', '.join(ENGINES)}")
        if request.depth < 1:
            return NOTHING
        request = replace(request, depth=min(request.depth, self._contents.count))
        if request.vector is not None:
            return self._nearest(request)
        engine = self._engine(name)
        allowed = self._contents.live if self._contents.has_deletions else None
        if request.fields and name != "lucene":
            allowed = self.select(Request({}, fields=request.fields))
        if allowed is None and not request.ties_by_id:
            return engine.search(request)
        return self._enough(
            request, lambda depth: engine.search(replace(request, depth=depth)), allowed, name == "lucene"
        )

    def _enough(
        self, request: Request, search: Callable[[int], Scored], allowed: NDArray | None, has_floor: bool
    ) -> Scored:
        """Ask for more until the depth is filled with allowed documents, and all that tie with the last are known."""
        wanted, count = request.depth, self._contents.count
        share = self._lexicon.totals[0].documents / count
        depth = int((wanted * (1 + _SPARE_SHARE) + _SPARE) / share)
        while True:
            numbers, scores = found = search(min(depth, count))
            if allowed is not None:
                kept = allowed.take(numbers)
                numbers, scores = numbers[kept], scores[kept]
            if len(found.numbers) < depth or (len(numbers) >= wanted and not request.ties_by_id):
                break
            if len(numbers) >= wanted:
                last = scores[wanted - 1]
                if last - found.scores[-1] > _TIE * abs(last):
                    break
                if has_floor and abs(last - _floor(request)) <= _TIE * last:
                    # All that meet the conditions with no term tie, and may be most of the index.
                    rest = self.select(replace(request, terms={}))
                    rest[numbers] = False
                    numbers = np.concatenate((numbers, np.flatnonzero(rest)))
                    scores = np.concatenate((scores, np.full(len(numbers) - len(scores), last)))
                    break
            depth *= _GROWTH
        if not request.ties_by_id or len(numbers) <= wanted:
            return Scored(numbers[:wanted], scores[:wanted])
        return self._cut_by_id(numbers, scores, wanted)

    def _cut_by_id(self, numbers: NDArray[np.int64], scores: NDArray[np.float32], wanted: int) -> Scored:
        last = scores[wanted - 1]
        tied = np.flatnonzero(np.abs(scores - last) <= _TIE * abs(last))
        room = wanted - tied[0]
        chosen = tied[np.argpartition(self._contents.id_keys.take(numbers[tied]), room - 1)[:room]]
        kept = np.concatenate((np.arange(tied[0]), np.sort(chosen)))
        return Scored(numbers[kept], scores[kept])

    def _nearest(self, request: Request) -> Scored:
        """Each document counts once, with its nearest passage."""
        if not self._with_vectors:
            raise UsageError("the index has no vectors: build it with --vectors")
        engine, bounds = self._engine(VECTORS), self._passages
        depth = request.depth * (2 if bounds[-1] < 2 * len(bounds) else 4)
        while True:
            passages, scores = engine.search(replace(request, depth=depth))
            numbers, best = np.unique(bounds.searchsorted(passages, "right") - 1, return_index=True)
            best = np.sort(best[self._contents.live.take(numbers)])
            if len(best) >= request.depth or len(passages) < depth:
                best = best[: request.depth]
                return in_order((bounds.searchsorted(passages[best], "right") - 1).tolist(), scores[best].tolist())
            depth *= _GROWTH

    @cached_property
    def _passages(self) -> NDArray[np.int64]:
        """Each document's first."""
        return bounds_of(np.concatenate([np.diff(s.files.bounds("passages")) for s in self._contents.segments]))

    def _engine(self, name: str) -> Engine:
        if name not in self._engines:
            with self._opening[name]:
                if name not in self._engines:
                    self._engines[name] = self._open(name)
        return self._engines[name]

    def _open(self, name: str) -> Engine:
        contents = self._contents
        shards = [
            Shard(s.folder / name, first) for s, first in zip(contents.segments, contents.firsts.tolist(), strict=False)
        ]
        if name == VECTORS:
            return VectorEngine(shards)
        fresh = len(shards) == 1 and not contents.has_deletions
        return open_shards(name, shards, None if fresh else self._lexicon.statistics())


def _floor(request: Request) -> float:
    """The score of a document that meets every condition and has no term; 0 if such a one is not returned."""
    boosts = [request.place_boost] * bool(request.places or request.boxes) + [request.time_boost] * bool(
        request.periods
    )
    return request.floor * float(np.prod(boosts)) if boosts else 0.0
