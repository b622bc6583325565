"""The candidates of a sweep's topics, kept so that a setting which differs only in its weights needs no retrieval."""

import logging
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from tqdm import tqdm

from girsys.lab.sweeps.weight_grid import rank
from girsys.rank.schemes import WEIGHTS, Parts, weights_of
from girsys.records.query import Query
from girsys.records.ranking import Ranking
from girsys.settings import Settings

if TYPE_CHECKING:
    from girsys.search.index import Index

log = logging.getLogger(__name__)

_Step = TypeVar("_Step")
_MOST_BYTES = 200_000_000
_BYTES_AN_ID = 70


class Retrieved:
    """What does not fit in memory is retrieved again when it is next needed."""

    def __init__(self, index: "Index", queries: Mapping[str, Query]):
        self._index, self.queries = index, queries
        self._kept: dict[tuple[str, Settings], tuple[Sequence[str], Parts]] = {}
        self._bytes = 0

    def candidates(self, topic: str, settings: Settings) -> tuple[Sequence[str], Parts]:
        key = topic, replace(settings, **dict.fromkeys(WEIGHTS[settings.scheme], 0.0))  # type: ignore[arg-type]
        if key in self._kept:
            return self._kept[key]
        scoring = self._index.score(self.queries[topic], settings)
        self._bytes += _BYTES_AN_ID * len(scoring.ids) + sum(part.nbytes for part in scoring.parts.values())
        if self._bytes <= _MOST_BYTES:
            self._kept[key] = scoring.ids, scoring.parts
        return scoring.ids, scoring.parts

    def run(self, chosen: Mapping[str, Settings]) -> dict[str, Ranking]:
        """Each of the `chosen` topics that has a query, ranked under its own settings."""
        rankings = {}
        for topic in progress([topic for topic in self.queries if topic in chosen], "Ranking"):
            settings = chosen[topic]
            rankings[topic] = rank(
                *self.candidates(topic, settings), settings.scheme, weights_of(settings), settings.depth
            )
        return rankings


def progress(steps: Sequence[_Step], label: str) -> Iterable[_Step]:
    shown = sys.stderr.isatty() and log.isEnabledFor(logging.INFO)
    return tqdm(steps, label, unit=" topics", leave=False) if shown else steps
