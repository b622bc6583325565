"""Try many settings on one set of topics, retrieving once for all the weights."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from girsys.errors import UsageError
from girsys.lab.inputs.judged_topics import TopicSource, judged_topics
from girsys.lab.inputs.sources import QrelsSource, load_qrels
from girsys.lab.measures.measure import Measure
from girsys.lab.measures.names import parse_measures
from girsys.lab.measures.values import topic_values
from girsys.lab.scores.evaluation import Evaluation, score_run, totals_of
from girsys.lab.sweeps.grid import GridSource, Retrieval, plan, read_grid
from girsys.lab.sweeps.result import Sweep
from girsys.lab.sweeps.retrieved import Retrieved, progress
from girsys.lab.sweeps.weight_grid import score_weights
from girsys.rank.availability import reader_for
from girsys.rank.reader_cache import reading_once
from girsys.rank.schemes import WEIGHTS
from girsys.records.document import Qrels
from girsys.settings import SETTING_NAMES, Config, Settings, load_settings

if TYPE_CHECKING:
    from girsys.search.index import Index


PAPER_MEASURE = "nDCG@1000"
_MOST_SCORES = 250_000_000


def sweep(
    index: "Index",
    topics: TopicSource,
    qrels: QrelsSource,
    config: Config = "default",
    grid: GridSource = None,
    *,
    measures: str | Iterable[str] = PAPER_MEASURE,
    folds: int = 5,
    gains: Sequence[float] | None = None,
    log_base: float = 2.0,
) -> Sweep:
    """Score every combination of the values in `grid`, a mapping or a TOML file. The first measure picks the best.

    The weights of the config's scheme run from 0 to 1 in tenths unless `grid` gives their values.
    Each figure is exactly that of `evaluate(qrels, index.run(topics, setting))`.
    """
    base, parsed = load_settings(config), sweep_measures(measures, gains, log_base, folds)
    axes, judgments = read_grid(grid), load_qrels(qrels)
    if _lacks_reader(plan(base, axes), is_required="reader" in axes):
        base = load_settings(base, reader="none")
    retrievals = plan(base, axes)
    retrieved = Retrieved(index, judged_topics(index, topics, judgments))
    with reading_once():
        return run_sweep(retrieved, judgments, base, retrievals, parsed, folds)


def _lacks_reader(retrievals: Sequence[Retrieval], is_required: bool) -> bool:
    """A sweep's results must not name a reader that it did without, so one that the grid names is required."""
    reading = [each.settings for each in retrievals if each.settings.scheme == "joint" and each.settings.reader]
    return not all(reader_for(load_settings(each, require_models=True) if is_required else each) for each in reading)


def sweep_measures(
    names: str | Iterable[str], gains: Sequence[float] | None, log_base: float, folds: int
) -> list[Measure]:
    """The measures, once it is sure that a sweep can use them."""
    if folds < 2:
        raise UsageError(f"cross-validation needs at least 2 folds, not {folds}")
    measures = parse_measures(names, gains, log_base)
    if measures[0].counts_judgments:
        raise UsageError(f"the first measure picks the best setting, which {measures[0].name} cannot: put it later")
    if partial := [measure.name for measure in measures if measure.family == "Accuracy"]:
        raise UsageError(f"{partial[0]} is undefined on some topics, so it cannot compare settings: choose another")
    return measures


def run_sweep(
    retrieved: Retrieved,
    qrels: Qrels,
    base: Settings,
    retrievals: Sequence[Retrieval],
    measures: Sequence[Measure],
    folds: int,
) -> Sweep:
    """The queries go by the qrels' topic ids."""
    rows: list[tuple[Any, ...]] = []
    spans = []
    varied = [name for name in SETTING_NAMES if len({getattr(each.settings, name) for each in retrievals}) > 1]
    weights = list(dict.fromkeys(name for each in retrievals for name in each.weights))
    for retrieval in retrievals:
        first, fixed = len(rows), tuple(getattr(retrieval.settings, name) for name in varied)
        rows += [fixed + values for values in product(*(retrieval.weights.get(name, [None]) for name in weights))]
        spans.append(slice(first, len(rows)))
    if len(measures) * len(rows) * len(qrels) > _MOST_SCORES:
        raise UsageError(f"{len(rows):,} settings for {len(qrels):,} topics need too much memory: take larger steps")
    scores = np.zeros((len(measures), len(rows), len(qrels)))
    for table, measure in zip(scores, measures, strict=True):
        table[:] = list(topic_values(measure, qrels, {}).values())
    columns = {topic: column for column, topic in enumerate(qrels)}
    steps = list(product(zip(retrievals, spans, strict=True), retrieved.queries))
    for (retrieval, span), topic in progress(steps, "Sweeping"):
        settings = retrieval.settings
        scores[:, span, columns[topic]] = score_weights(
            *retrieved.candidates(topic, settings),
            qrels[topic],
            settings.scheme,
            retrieval.weights,
            measures,
            settings.depth,
        )
    shared = {name: getattr(retrievals[0].settings, name) for name in SETTING_NAMES if name not in varied}
    by_measure = {measure.name: table for measure, table in zip(measures, scores, strict=True)}
    names, fixed_base = (*varied, *weights), load_settings(base, **shared)
    own = tuple(getattr(base, name) if name in (*varied, *WEIGHTS[base.scheme]) else None for name in names)
    if fixed_base == base and own in rows:
        values = scores[:, rows.index(own)].T.tolist()
        by_topic = {topic: dict(zip(by_measure, each, strict=True)) for topic, each in zip(qrels, values, strict=True)}
        start = Evaluation(tuple(by_measure), by_topic, totals=totals_of(measures))
    else:
        start = score_run(qrels, retrieved.run(dict.fromkeys(qrels, base)), measures, "the config", remarks=False)
    result = Sweep(fixed_base, names, rows, tuple(qrels), by_measure, folds, start)
    result.cross_validated_run.update(retrieved.run(result.held_out_settings()))
    return result
