"""The experiments of Peregrino, Tomás and Llopis (2011), each as a section of tables and plots."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from matplotlib.figure import Figure

from girsys.lab.display import plots
from girsys.lab.display.tables import Cell, Table
from girsys.lab.measures.totals import Total, total
from girsys.lab.scores.comparison import compare_evaluations, summary_tables
from girsys.lab.scores.evaluation import Evaluation
from girsys.lab.sweeps.grid import TENTHS
from girsys.lab.sweeps.result import Sweep

LUCENE, TERRIER, MERGE, WITH_QA, A, B = "Lucene", "Terrier", "merge", "merge with Q&A", "scheme A", "scheme B"
_RECALL_GROUPS = {"all topics": 0.0, "recall from 50%": 0.5, "recall from 75%": 0.75}
_CURVES = (
    ("description-narrative", A, "beta", "β: 0 is the narrative alone, 1 the description alone"),
    ("qa", A, "alpha", "α: 0 is Q&A alone, 1 is no Q&A"),
    ("place-time", B, "beta", "β: 0 is time alone, 1 is place alone"),
    ("entities", B, "alpha", "α: 0 is entities alone, 1 is no entities"),
)
_AGAINST = ("against-scheme-a", "against-scheme-b", "against-config")
FIGURES = ("recall-by-topic", "lambda", *(curve for curve, *_ in _CURVES), *_AGAINST)


@dataclass(frozen=True, slots=True)
class Section:
    """Each key is a file's name. A figure comes after its description. `details` are folded away."""

    title: str
    text: str
    tables: Mapping[str, Table] = field(default_factory=dict)
    figures: Mapping[str, tuple[str, Figure]] = field(default_factory=dict)
    details: Mapping[str, Table] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Experiments:
    """`runs` holds the six named above, `own` (the user's config) and `rival`; `sweeps` holds A and B."""

    runs: Mapping[str, Evaluation]
    sweeps: Mapping[str, Sweep]
    own: str
    rival: str
    measure: str
    recall: str
    has_narratives: bool

    def sections(self) -> list[Section]:
        return [self._overview(), self._engines(), self._groups(), self._qa(), self._curves(), self._against()]

    def _overview(self) -> Section:
        means = summary_tables(compare_evaluations(self.runs, []))[0]
        text = "Every run at its configured weights. None was tuned on these topics by this report."
        return Section("All runs", text, {"runs": means})

    def _engines(self) -> Section:
        text = (
            "Each engine alone against their merge, with the same settings: those of paper-b, without its reranking. "
            "A negative difference means that the merge is better."
        )
        return Section("Each engine against the merge", text, {"engines": self._differences(MERGE, LUCENE, TERRIER)})

    def _groups(self) -> Section:
        recall, shown = self.runs[MERGE].scores(self.recall), (MERGE, A, B, self.own)
        scores = {name: self.runs[name].scores(self.measure) for name in shown}
        topics = sorted(recall, key=lambda topic: (-recall[topic], -scores[MERGE][topic]))
        sizes = {group: sum(value >= least for value in recall.values()) for group, least in _RECALL_GROUPS.items()}
        kinds: list[Total] = ["mean", *(self.runs[name].totals.get(self.measure, "mean") for name in scores)]
        groups: list[Sequence[Cell]] = []
        for group, size in sizes.items():
            members = topics[:size]
            means = (
                total([each[topic] for topic in members], kind) if members else None
                for each, kind in zip((recall, *scores.values()), kinds, strict=True)
            )
            groups.append((group, len(members), *means))
        note = f"{self.recall} is the merge's; the other columns are {self.measure}."
        series = {f"{MERGE}: {self.recall}": recall} | {f"{n}: {self.measure}": scores[n] for n in (MERGE, B)}
        marks = {label: [each[topic] for topic in topics] for label, each in series.items()}
        rows = _by_topic(topics, recall, *scores.values())
        ends = {count: group for group, count in sizes.items() if 0 < count < len(topics)}
        figure = plots.by_topic(topics, marks, ends, "topics, by recall")
        return Section(
            "Recall and ranking by topic",
            "Reranking cannot find what the engines missed, so the topics are grouped by the merge's recall.",
            {"recall-groups": Table(("group", "topics", self.recall, *shown), groups, note)},
            {"recall-by-topic": ("Recall and ranking for each topic", figure)},
            {"recall-by-topic": Table(("topic", self.recall, *shown), rows, note)},
        )

    def _qa(self) -> Section:
        text = "The ten best dates and places from Q&A are added to Lucene's query before the merge."
        return Section("Q&A expansion", text, {"qa-expansion": self._differences(MERGE, WITH_QA)})

    def _curves(self) -> Section:
        rows = [
            (name, each.best.lambda_, each.best.alpha, each.best.beta, each.best_score, each.cross_validated)
            for name, each in self.sweeps.items()
        ]
        note = f"{self.measure}. The best score was chosen on these same topics: quote the cross-validated one."
        best = Table(("scheme", "λ", "α", "β", "best", "cross-validated"), rows, note, dict.fromkeys("λαβ", str))
        lines = {name: self._cut(name, "lambda") for name in self.sweeps}
        label = "λ: 0 is the filters alone, 1 the text alone"
        figures = {
            "lambda": (label, plots.curves(lines, label, self.measure, "Both schemes, each at its best α and β"))
        }
        points: list[Sequence[Cell]] = [
            ("lambda", name, "lambda", *point) for name, line in lines.items() for point in line.items()
        ]
        for curve, scheme, weight, label in _CURVES:
            if curve == "description-narrative" and not self.has_narratives:
                continue
            line, top = self._cut(scheme, weight), self.sweeps[scheme].best
            other = f"α = {top.alpha:g}" if weight == "beta" else f"β = {top.beta:g}"
            title = f"Scheme {scheme[-1]} at λ = {top.lambda_:g}, {other}"
            figures[curve] = label, plots.curves({scheme: line}, label, self.measure, title)
            points += [(curve, scheme, weight, *point) for point in line.items()]
        text = "λ, α and β each run from 0 to 1 in tenths. A curve moves one and holds the other two at their best."
        if not self.has_narratives:
            text += " These topics have descriptions only, so the curve for scheme A's β is left out."
        table = Table(("curve", "scheme", "weight", "value", self.measure), points, formats={"value": str})
        return Section(
            f"The {'five' if self.has_narratives else 'four'} curves",
            text,
            {"best-weights": best},
            figures,
            {"curves": table},
        )

    def _against(self) -> Section:
        ours = (A, B, self.own)
        scores = {name: self.runs[name].scores(self.measure) for name in (self.rival, *ours)}
        figures = {}
        for file, name in zip(_AGAINST, ours, strict=True):
            gaps = {topic: score - scores[self.rival][topic] for topic, score in scores[name].items()}
            title = f"{name} minus {self.rival}"
            figures[file] = title, plots.wins_and_losses(gaps, f"difference in {self.measure}", title)
        rows = _by_topic(list(scores[self.rival]), *scores.values())
        return Section(
            f"Each topic against {'the merge' if self.rival == MERGE else self.rival}",
            "A bar above the line is a topic won.",
            {"against": self._differences(self.rival, *ours)},
            figures,
            {"against-by-topic": Table(("topic", *scores), rows, self.measure)},
        )

    def _differences(self, *names: str) -> Table:
        tested = list(dict.fromkeys((self.measure, self.recall)))
        return summary_tables(compare_evaluations({name: self.runs[name] for name in names}, tested))[1]

    def _cut(self, scheme: str, weight: str) -> dict[float, float]:
        return {value: self.sweeps[scheme].evaluation(**{weight: value}).means[self.measure] for value in TENTHS}


def _by_topic(topics: Sequence[str], *columns: Mapping[str, float]) -> list[list[Cell]]:
    return [[topic, *(column[topic] for column in columns)] for topic in topics]
