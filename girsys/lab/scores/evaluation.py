"""Score one run against judgments."""

import logging
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from girsys.lab.display.tables import Table
from girsys.lab.inputs.sources import QrelsSource, RunSource, load_qrels, load_run, name_of
from girsys.lab.inputs.topic_choice import TopicList, chosen_topics
from girsys.lab.inputs.topic_ids import listed, match_topics
from girsys.lab.measures.measure import Measure
from girsys.lab.measures.names import DEFAULT_MEASURES, parse_measures
from girsys.lab.measures.totals import Total, total
from girsys.lab.measures.values import topic_values
from girsys.records.document import Qrels

if TYPE_CHECKING:
    import pandas

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True, repr=False)
class Evaluation:
    """`by_topic[topic][measure]` covers every judged topic. Those in `missing` had no results, and score 0.

    `totals` names the measures that are not averaged over the topics, and says what is done instead.
    """

    measures: tuple[str, ...]
    by_topic: Mapping[str, Mapping[str, float]]
    missing: tuple[str, ...] = ()
    totals: Mapping[str, Total] = field(default_factory=dict)

    @property
    def means(self) -> dict[str, float]:
        """Each measure over all topics. As in trec_eval, that is a sum for the counts."""
        return {name: total(self.scores(name).values(), self.totals.get(name, "mean")) for name in self.measures}

    def only(self, topics: Collection[str]) -> "Evaluation":
        by_topic = {topic: scores for topic, scores in self.by_topic.items() if topic in topics}
        return replace(self, by_topic=by_topic, missing=tuple(topic for topic in self.missing if topic in by_topic))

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
        return Table(("measure", "value" if self.totals else "mean", "topics"), rows, note)


def totals_of(measures: Iterable[Measure]) -> dict[str, Total]:
    return {measure.name: measure.total for measure in measures if measure.total != "mean"}


def evaluate(
    qrels: QrelsSource,
    run: RunSource,
    measures: str | Iterable[str] = DEFAULT_MEASURES,
    *,
    gains: Sequence[float] | None = None,
    log_base: float = 2.0,
    topics: TopicList | None = None,
    run_topics: bool = False,
) -> Evaluation:
    """Score `run` on every topic of `qrels`. Each is a path, a mapping by topic and document, or a DataFrame.

    `gains` are those of grades 1, 2, ... in Q and the nDCGs, and `log_base` is JKnDCG's.
    `topics`, a list of ids or a file, limits the topics that are scored; `run_topics` limits them to the run's.
    """
    parsed, judgments, rankings = parse_measures(measures, gains, log_base), load_qrels(qrels), load_run(run)
    kept = chosen_topics(judgments, topics, [rankings] if run_topics else None)
    return score_run(judgments, rankings, parsed, name_of(run, "the run"), topics=kept)


def score_run(
    qrels: Qrels,
    run: RunSource,
    measures: Sequence[Measure],
    name: str,
    remarks: bool = True,
    topics: Sequence[str] | None = None,
) -> Evaluation:
    """`topics` are those of the qrels to score; None is all."""
    rankings = load_run(run)
    pairs = match_topics(rankings, qrels, name)
    qrels = qrels if topics is None else {topic: qrels[topic] for topic in topics}
    ranked = {judged: rankings[topic].ids for topic, judged in pairs.items() if judged in qrels and rankings[topic]}
    missing = tuple(topic for topic in qrels if topic not in ranked)
    if missing and remarks:
        log.warning("%s: no results for %d of %d topics, scored 0: %s", name, len(missing), len(qrels), listed(missing))
    if unknown := [topic for topic in rankings if topic not in pairs]:
        log.warning("%s: left out for want of judgments: %s", name, listed(unknown))
    if ranked and all(qrels[topic].keys().isdisjoint(ids) for topic, ids in ranked.items()):
        topic, ids = next(iter(ranked.items()))
        example = f"{ids[0]!r} against {next(iter(qrels[topic]))!r}"
        log.warning("%s: none of its documents is judged. Do the qrels use other ids (%s)?", name, example)
    by_topic: dict[str, dict[str, float]] = {topic: {} for topic in qrels}
    for measure in measures:
        for topic, value in topic_values(measure, qrels, ranked).items():
            by_topic[topic][measure.name] = value
    return Evaluation(tuple(measure.name for measure in measures), by_topic, missing, totals_of(measures))
