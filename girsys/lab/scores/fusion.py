"""Merge several runs into one."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path

import numpy as np

from girsys import limits
from girsys.errors import UsageError
from girsys.formats.experiments.runs import write_run
from girsys.lab.inputs.sources import RunSource, load_run, named
from girsys.lab.inputs.topic_ids import match_topics
from girsys.lab.measures.formulas import Floats
from girsys.records.ranking import Ranking

METHODS = ("rrf", "combsum", "combmnz")
NORMS = ("minmax", "zscore", "none")


class Rankings(dict[str, Ranking]):
    """Topic ids to rankings: a run that no single config made, and so has no record to repeat it from."""

    def write(self, path: str | PathLike[str], name: str | None = None, format: str = "trec") -> None:
        write_run(self, path, name or (Path(path).name if format == "ntcir" else "girsys"), format)


def fuse(
    runs: "Mapping[str, RunSource] | Iterable[RunSource]",
    method: str = "rrf",
    *,
    k: float = 60,
    norm: str = "minmax",
    weights: Sequence[float] | None = None,
    depth: int = 1000,
) -> Rankings:
    """Every topic of any run, with the best `depth` documents. A run that lacks a document adds 0 to its score.

    rrf      Σ weight / (k + rank), from Cormack, Clarke and Büttcher (2009)
    combsum  Σ weight · score, with each run's scores for the topic normalised by `norm`, from Fox and Shaw (1994)
    combmnz  that sum, times the number of runs that returned the document
    """
    sources = named(runs)
    weights = [1.0] * len(sources) if weights is None else list(weights)
    _check(len(sources), method, k, norm, weights, depth)
    terms: dict[str, dict[str, list[float]]] = {}
    for (name, source), weight in zip(sources.items(), weights, strict=True):
        run = load_run(source)
        same = match_topics(run, terms, name, "the runs before it") if terms else {}
        for topic, ranking in run.items():
            if method != "rrf" and not np.isfinite(ranking.scores).all():
                raise UsageError(f"topic {topic} of {name} has a score that is not finite; fuse by rank, with rrf")
            scores = 1 / (k + np.arange(1, len(ranking) + 1)) if method == "rrf" else _normalised(ranking, norm)
            documents = terms.setdefault(same.get(topic, topic), defaultdict(list))
            for document, score in zip(ranking.ids, (weight * scores).tolist(), strict=True):
                documents[document].append(score)
    fused = Rankings()
    for topic, documents in terms.items():
        # An exact sum keeps ties as ties, in whatever order the runs are given.
        totals = [math.fsum(each) * (len(each) if method == "combmnz" else 1) for each in documents.values()]
        ranking = Ranking.of(list(documents), totals)
        fused[topic] = Ranking(ranking.ids[:depth], ranking.scores[:depth])
    return fused


def _normalised(ranking: Ranking, norm: str) -> Floats:
    scores = ranking.scores.astype(np.float64)
    if norm == "none" or not len(scores):
        return scores
    if scores.min() == scores.max():
        # Each is the run's best, and also its average.
        return np.full(len(scores), float(norm == "minmax"))
    return (scores - scores.min()) / np.ptp(scores) if norm == "minmax" else (scores - scores.mean()) / scores.std()


def _check(runs: int, method: str, k: float, norm: str, weights: Sequence[float], depth: int) -> None:
    for what, choice, choices in (("method", method, METHODS), ("norm", norm, NORMS)):
        if choice not in choices:
            raise UsageError(f"unknown {what} {choice!r}: use one of {', '.join(choices)}")
    if runs < 2:
        raise UsageError("give at least two runs to fuse")
    if len(weights) != runs or not all(0 <= weight <= 1e6 for weight in weights) or not any(weights):
        raise UsageError(f"give one weight for each of the {runs} runs, from 0 to 1,000,000 and not all 0")
    if not 0 <= k <= 10_000:
        raise UsageError(f"k must be from 0 to 10,000, not {k:g}")
    if not 1 <= depth <= limits.DEPTH:
        raise UsageError(f"depth must be from 1 to {limits.DEPTH:,}, not {depth}")
