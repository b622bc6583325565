"""Score one run against judgments."""

import logging
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from girsys.lab.display.tables import Table
from girsys.lab.inputs.sources import QrelsSource, RunSource, load_qrels, load_run, name_of
from girsys.lab.inputs.topic_ids import listed, match_topics
from girsys.lab.measures.measure import DEFAULT_MEASURES, Measure, ideal_grades, parse_measures
from girsys.records.document import Qrels

if TYPE_CHECKING:
    import pandas

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True, repr=False)
class Evaluation:
    """`by_topic[topic][measure]` covers every judged topic. Those in `missing` had no results, and score 0."""

    measures: tuple[str, ...]
    by_topic: Mapping[str, Mapping[str, float]]
    missing: tuple[str, ...] = ()

    @property
    def means(self) -> dict[str, float]:
        return {measure: mean(self.scores(measure).values()) for measure in self.measures}

    def scores(self, measure: str) -> dict[str, float]:
        """One measure by topic, for the topics to which it applies."""
        if measure not in self.measures:
            raise KeyError(f"{measure} is not among the measures taken: {', '.join(self.measures)}")
        return {topic: scores[measure] for topic, scores in self.by_topic.items() if measure in scores}

    def to_dataframe(self) -> "pandas.DataFrame":
        """A row for each topic and a column for each measure."""
        import pandas

        topics = pandas.Index(list(self.by_topic), name="topic")
        return pandas.DataFrame(list(self.by_topic.values()), index=topics, columns=list(self.measures))

    def __repr__(self) -> str:
        return self._table().text().rstrip()

    def _repr_html_(self) -> str:
        return self._table().html()

    def _table(self) -> Table:
        rows = [(measure, value, len(self.scores(measure))) for measure, value in self.means.items()]
        note = f"No results, so scored 0: {listed(self.missing)}" if self.missing else ""
        return Table(("measure", "mean", "topics"), rows, note)


def mean(values: Collection[float]) -> float:
    """The sum is exact, so the order of the topics cannot change the last bit."""
    return math.fsum(values) / len(values)


def evaluate(
    qrels: QrelsSource,
    run: RunSource,
    measures: str | Iterable[str] = DEFAULT_MEASURES,
    *,
    gains: Sequence[float] | None = None,
    log_base: float = 2.0,
) -> Evaluation:
    """Score `run` on every topic of `qrels`. Each is a path, a mapping by topic and document, or a DataFrame.

    `gains` are those of grades 1, 2, ... in Q and the nDCGs, and `log_base` is JKnDCG's.
    """
    parsed = parse_measures(measures, gains, log_base)
    return score_run(load_qrels(qrels), run, parsed, name_of(run, "the run"))


def score_run(qrels: Qrels, run: RunSource, measures: Sequence[Measure], name: str, remarks: bool = True) -> Evaluation:
    rankings = load_run(run)
    pairs = match_topics(rankings, qrels, name)
    ranked = {judged: rankings[topic].ids for topic, judged in pairs.items() if len(rankings[topic])}
    missing = tuple(topic for topic in qrels if topic not in ranked)
    if missing and remarks:
        log.warning("%s: no results for %d of %d topics, scored 0: %s", name, len(missing), len(qrels), listed(missing))
    if unknown := [topic for topic in rankings if topic not in pairs]:
        log.warning("%s: left out for want of judgments: %s", name, listed(unknown))
    if ranked and all(qrels[topic].keys().isdisjoint(ids) for topic, ids in ranked.items()):
        topic, ids = next(iter(ranked.items()))
        example = f"{ids[0]!r} against {next(iter(qrels[topic]))!r}"
        log.warning("%s: none of its documents is judged. Do the qrels use other ids (%s)?", name, example)
    by_topic = {topic: {measure.name: 0.0 for measure in measures} for topic in qrels}
    for measure in measures:
        for topic, value in _values(measure, qrels, ranked).items():
            by_topic[topic][measure.name] = value
    return Evaluation(tuple(measure.name for measure in measures), by_topic, missing)


def _values(measure: Measure, qrels: Qrels, ranked: Mapping[str, Sequence[str]]) -> dict[str, float]:
    official = measure.for_trec_eval()
    if official is None:
        return {topic: _own_value(measure, qrels[topic], ids) for topic, ids in ranked.items()}
    import ir_measures

    # Ranks stand in for scores, so that a run in NTCIR's XML is scored in the order of its file.
    run = {topic: {id: -float(n) for n, id in enumerate(ids[: measure.cutoff])} for topic, ids in ranked.items()}
    # trec_eval can crash on a topic whose grades are all negative, which means that none was judged.
    judged = {topic: qrels[topic] for topic in ranked if max(qrels[topic].values()) >= 0}
    metrics = ir_measures.pytrec_eval.iter_calc([official], judged, run) if judged else ()
    return {metric.query_id: float(metric.value) for metric in metrics}


def _own_value(measure: Measure, judged: Mapping[str, int], ids: Sequence[str]) -> float:
    top = ids[: measure.cutoff]
    if measure.counts_judgments:
        return sum((id in judged) == (measure.family == "Judged") for id in top) / len(top)
    grades = np.array([[judged.get(id, 0) for id in top]], dtype=np.intp)
    relevant = np.flatnonzero(grades > 0)
    return float(measure.score(relevant[None] + 1, grades[:, relevant], ideal_grades(judged), len(top))[0])
