"""Several runs on the same topics, each set against the first."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, astuple, dataclass, fields, replace
from typing import TYPE_CHECKING, Any

from girsys.errors import UsageError
from girsys.lab.display.tables import Cell, Marked, Table
from girsys.lab.inputs.sources import QrelsSource, RunSource, load_qrels, load_run, named
from girsys.lab.inputs.topic_choice import TopicList, chosen_topics
from girsys.lab.measures.names import DEFAULT_MEASURES, parse_measures
from girsys.lab.scores.evaluation import Evaluation, score_run
from girsys.lab.scores.significance import CONFIDENCE, CORRECTIONS, TESTS, Difference, differences

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, slots=True, repr=False)
class Comparison:
    """`evaluations[run]` for every run, and `differences[run][measure]` for each but the first.

    `descriptive` names the measures of which more is not better, such as Unjudged.
    """

    evaluations: Mapping[str, Evaluation]
    differences: Mapping[str, Mapping[str, Difference]]
    test: str
    correction: str
    descriptive: tuple[str, ...] = ()

    def to_json(self, per_topic: bool = False) -> dict[str, Any]:
        runs = [
            {
                "name": name,
                "means": evaluation.means,
                "missing": list(evaluation.missing),
                "differences": {measure: asdict(each) for measure, each in self.differences.get(name, {}).items()},
                **({"by_topic": evaluation.by_topic} if per_topic else {}),
            }
            for name, evaluation in self.evaluations.items()
        ]
        method = {"test": self.test, "correction": self.correction, "confidence": CONFIDENCE}
        return {"topics": len(self._first.by_topic), "runs": runs, **(method if self.differences else {})}

    def to_text(self, per_topic: bool = False) -> str:
        return "\n".join(table.text() for table in self._tables(per_topic))

    def to_markdown(self, per_topic: bool = False, significance: float = 0.05, digits: int = 4) -> str:
        """A paper's table, the best in bold and † where the corrected p is below `significance`; then the tests."""
        return "\n".join(table.markdown() for table in self._paper_tables(per_topic, significance, digits))

    def to_latex(self, per_topic: bool = False, significance: float = 0.05, digits: int = 4) -> str:
        """As `to_markdown`. Each table is a `tabular`, and needs no package."""
        return "\n\\bigskip\n".join(table.latex() for table in self._paper_tables(per_topic, significance, digits))

    def to_csv(self, per_topic: bool = False) -> str:
        return self._long_table(per_topic).csv()

    def to_dataframe(self, per_topic: bool = False) -> "pandas.DataFrame":
        """As the CSV: a row for each run and measure, in which the topic `all` is the mean."""
        import pandas

        table = self._long_table(per_topic)
        return pandas.DataFrame(table.rows, columns=table.header)

    def __repr__(self) -> str:
        return self.to_text().rstrip()

    def _repr_html_(self) -> str:
        return "".join(table.html() for table in self._tables(per_topic=False))

    @property
    def _first(self) -> Evaluation:
        return next(iter(self.evaluations.values()))

    def _tables(self, per_topic: bool) -> list[Table]:
        return [*([_topic_table(self)] if per_topic else []), *summary_tables(self)]

    def _paper_tables(self, per_topic: bool, significance: float, digits: int) -> list[Table]:
        if not 0 < significance < 1 or not 1 <= digits <= 12:
            raise UsageError("the significance level must lie between 0 and 1, and digits from 1 to 12")
        means, *tests = summary_tables(self)
        tables = [*([_topic_table(self)] if per_topic else []), _marked(self, means, significance, digits), *tests]
        return [replace(table, digits=digits) for table in tables]

    def _long_table(self, per_topic: bool) -> Table:
        extra = [field.name for field in fields(Difference)] if self.differences else []
        blank = [None] * len(extra)
        rows: list[Sequence[Cell]] = []
        for name, evaluation in self.evaluations.items():
            for measure, value in evaluation.means.items():
                if per_topic:
                    rows += [(name, topic, measure, each, *blank) for topic, each in evaluation.scores(measure).items()]
                difference = self.differences.get(name, {}).get(measure)
                rows.append((name, "all", measure, value, *(astuple(difference) if difference else blank)))
        return Table(("run", "topic", "measure", "value", *extra), rows)


def compare(
    qrels: QrelsSource,
    runs: "Mapping[str, RunSource] | Iterable[RunSource]",
    measures: str | Iterable[str] = DEFAULT_MEASURES,
    *,
    gains: Sequence[float] | None = None,
    log_base: float = 2.0,
    test: str = "t",
    correction: str = "holm",
    topics: TopicList | None = None,
    run_topics: bool = False,
) -> Comparison:
    """Score `runs`, a list or a mapping by name, and test each against the first.

    `test` is "t" or "randomisation". `correction`, "holm" or "bonferroni", spans the runs of one measure.
    `topics`, a list of ids or a file, limits the topics that are scored; `run_topics` limits them to those of any run.
    """
    parsed, judgments = parse_measures(measures, gains, log_base), load_qrels(qrels)
    sources = {name: load_run(run) if run_topics else run for name, run in named(runs).items()}
    kept = chosen_topics(judgments, topics, sources.values() if run_topics else None)
    evaluations = {name: score_run(judgments, run, parsed, name, topics=kept) for name, run in sources.items()}
    tested = [measure.name for measure in parsed if not measure.counts_judgments]
    descriptive = tuple(measure.name for measure in parsed if not measure.measures_quality)
    return replace(compare_evaluations(evaluations, tested, test, correction), descriptive=descriptive)


def compare_evaluations(
    evaluations: Mapping[str, Evaluation], tested: Sequence[str], test: str = "t", correction: str = "holm"
) -> Comparison:
    for what, choice, choices in (("test", test, TESTS), ("correction", correction, CORRECTIONS)):
        if choice not in choices:
            raise UsageError(f"unknown {what} {choice!r}: use {' or '.join(choices)}")
    if not evaluations:
        raise UsageError("give at least one run")
    found: dict[str, dict[str, Difference]] = {}
    for measure in tested:
        scores = [evaluation.scores(measure) for evaluation in evaluations.values()]
        topics = [topic for topic in scores[0] if all(topic in each for each in scores)]
        baseline, *others = ([each[topic] for topic in topics] for each in scores)
        kind = next(iter(evaluations.values())).totals.get(measure, "mean")
        for name, each in zip(
            list(evaluations)[1:], differences(baseline, others, test, correction, kind), strict=True
        ):
            found.setdefault(name, {})[measure] = each
    return Comparison(evaluations, found, test, correction)


def _topic_table(comparison: Comparison) -> Table:
    first = next(iter(comparison.evaluations.values()))
    rows = [
        (topic, name, *map(evaluation.by_topic[topic].get, first.measures))
        for topic in first.by_topic
        for name, evaluation in comparison.evaluations.items()
    ]
    return Table(("topic", "run", *first.measures), rows)


def summary_tables(comparison: Comparison) -> list[Table]:
    """The means, and for several runs their differences from the first."""
    baseline, first = next(iter(comparison.evaluations.items()))
    topics = len(first.by_topic)
    counts = {measure: len(first.scores(measure)) for measure in first.measures}
    fewer = "".join(f"; {measure} over {count}" for measure, count in counts.items() if count < topics)
    for kind in dict.fromkeys(first.totals.values()):
        fewer += f"; the {kind} for {', '.join(name for name, each in first.totals.items() if each == kind)}"
    means = Table(
        ("run", *first.measures),
        [(name, *evaluation.means.values()) for name, evaluation in comparison.evaluations.items()],
        f"Means over {topics} topic{'s' * (topics != 1)}{fewer}.",
    )
    if not comparison.differences:
        return [means]
    rows = [
        (measure, name, *astuple(found[measure]))
        for measure in first.measures
        for name, found in comparison.differences.items()
        if measure in found
    ]
    others = len(comparison.differences)
    note = (
        f"Differences from {baseline}, with {CONFIDENCE:.0%} intervals. Two-sided {TESTS[comparison.test]}, corrected "
        f"by {CORRECTIONS[comparison.correction]} for {others} comparison{'s' * (others != 1)} a measure."
    )
    header = ("measure", "run", "difference", "low", "high", "p", "corrected p", "wins", "ties", "losses")
    return [means, Table(header, rows, note, {"p": _p_value, "corrected p": _p_value})]


def _marked(comparison: Comparison, means: Table, significance: float, digits: int) -> Table:
    """Runs that look equal at the digits shown are equally bold."""
    if len(means.rows) < 2:
        return means
    baseline, marks = means.rows[0][0], {}
    for column, measure in enumerate(means.header[1:], 1):
        if measure in comparison.descriptive:
            continue
        shown = {name: round(each.means[measure], digits) for name, each in comparison.evaluations.items()}
        for row, (name, value) in enumerate(shown.items()):
            difference = comparison.differences.get(name, {}).get(measure)
            p = difference.p_corrected if difference else None
            marks[row, column] = Marked(value == max(shown.values()), p is not None and p < significance)
    corrected = f", corrected by {CORRECTIONS[comparison.correction]}" if len(means.rows) > 2 else ""
    test = f"two-sided {TESTS[comparison.test]}{corrected}, p < {significance:g}"
    return replace(means, marks=marks, note=f"{means.note} The best is in bold. † differs from {baseline} ({test}).")


def _p_value(p: float) -> str:
    return "<0.0001" if p < 0.0001 else f"{p:.4f}"
