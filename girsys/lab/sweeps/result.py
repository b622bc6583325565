"""What a sweep found, as figures, tables and files."""

import json
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from girsys.errors import UsageError
from girsys.formats.writing import replacing
from girsys.lab.display.tables import Cell, Table
from girsys.lab.measures.formulas import Floats
from girsys.lab.measures.totals import total
from girsys.lab.scores.evaluation import Evaluation
from girsys.lab.scores.fusion import Rankings
from girsys.lab.sweeps.tuning import Fold, best_row, cross_validate
from girsys.settings import SETTING_NAMES, Settings, field_name, load_settings, public_name

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

RUN_FILE = "cross-validated.run"


class Sweep:
    """Every setting's score on every topic. `measure`, the first of `measures`, picks the best.

    `start` is the evaluation of the config as it was given. `cross_validated_run` ranks each topic under the setting
    that the other folds chose.
    """

    def __init__(
        self,
        base: Settings,
        names: tuple[str, ...],
        rows: Sequence[tuple[Any, ...]],
        topics: tuple[str, ...],
        scores: Mapping[str, Floats],
        folds: int,
        start: Evaluation,
    ):
        """A row has a value for each of the fields `names`, or None for a weight that its scheme lacks."""
        self._base, self._names, self._rows, self._scores = base, names, rows, scores
        self.topics, self.measures = topics, tuple(scores)
        self.measure, self.start, self.cross_validated_run = self.measures[0], start, Rankings()
        distances = np.array([sum(map(_distance, row, (getattr(base, name) for name in names))) for row in rows])
        self._best = best_row(scores[self.measure], distances)
        self._folds: list[Fold] = cross_validate(scores[self.measure], distances, folds)

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def best(self) -> Settings:
        return load_settings(self._base, **self._changes(self._best))

    @property
    def start_score(self) -> float:
        return self.start.means[self.measure]

    @property
    def best_score(self) -> float:
        """Flattering, since the same topics chose the setting. Quote `cross_validated`."""
        return self._means[self.measure][self._best]

    @property
    def cross_validated(self) -> float | None:
        """The mean when each topic is scored under the setting that the other folds chose. None for one topic."""
        return self._held_out(self.measure)

    def held_out_settings(self) -> dict[str, Settings]:
        """For each topic, the setting that was chosen without it."""
        chosen = [(fold, load_settings(self._base, **self._changes(fold.choice))) for fold in self._folds]
        return {self.topics[column]: settings for fold, settings in chosen for column in fold.topics}

    def evaluation(self, **values: Any) -> Evaluation:
        """The scores by topic at the best setting, or at that setting with `values` changed."""
        changed, named = load_settings(self.best, **values), {field_name(name) for name in values}
        wanted = [getattr(changed, name) for name in self._names]
        rows = (n for n, row in enumerate(self._rows) if all(v in (None, w) for v, w in zip(row, wanted, strict=True)))
        row = next(rows, None)
        if row is None or any(getattr(changed, name) != getattr(self._base, name) for name in named - {*self._names}):
            raise UsageError(f"the sweep did not try {values}")
        by_topic = {
            topic: {measure: float(table[row, column]) for measure, table in self._scores.items()}
            for column, topic in enumerate(self.topics)
        }
        return Evaluation(self.measures, by_topic, totals=self.start.totals)

    def to_dataframe(self, per_topic: bool = False) -> "pandas.DataFrame":
        """A row for each setting, with a column for each measure, or for each topic on the first measure."""
        import pandas

        table = self._topic_table() if per_topic else self._table()
        return pandas.DataFrame(table.rows, columns=table.header)

    def to_json(self) -> dict[str, Any]:
        def changes(row: int) -> dict[str, Any]:
            return {public_name(name): value for name, value in self._changes(row).items()}

        return {
            "measure": self.measure,
            "settings": len(self),
            "topics": len(self.topics),
            "start_score": self.start_score,
            "best": changes(self._best),
            "best_score": self.best_score,
            "cross_validated": self.cross_validated,
            "folds": [
                {"topics": [self.topics[column] for column in fold.topics], "chosen": changes(fold.choice)}
                for fold in self._folds
            ],
        }

    def plots(self) -> dict[str, "Figure"]:
        """By name: a curve for each setting that varies, and a heat map of the best scheme's last two weights."""
        from girsys.lab.sweeps.figures import sweep_figures

        table = self._table()
        return sweep_figures(table, len(self._names), self._best, self.start_score)

    def write(self, folder: str | PathLike[str], plot_formats: str | Iterable[str] = "png") -> None:
        """Write the tables, best.toml, summary.json, the cross-validated run, and the plots as png, pdf or svg.

        Plots that an earlier sweep left in the folder are removed.
        """
        from girsys.lab.display import plots
        from girsys.lab.sweeps.figures import figure_names

        formats, folder = plots.check_formats(plot_formats), Path(folder)
        folder.mkdir(parents=True, exist_ok=True)
        plots.save(self.plots(), folder, formats, figure_names(_settings_in(folder / "sweep.csv")))
        files = {
            "sweep.csv": self._table().csv(),
            "by_topic.csv": self._topic_table().csv(),
            "best.toml": f"# {self._summary().note}\n{self.best.to_toml()}",
            "summary.json": json.dumps(self.to_json(), indent=2) + "\n",
        }
        for name, text in files.items():
            with replacing(folder / name) as stream:
                stream.write(text)
        if self.cross_validated_run:
            self.cross_validated_run.write(folder / RUN_FILE, "cross-validated")
        else:
            (folder / RUN_FILE).unlink(missing_ok=True)

    def __repr__(self) -> str:
        return self._summary().text().rstrip()

    def _repr_html_(self) -> str:
        from girsys.lab.display.plots import image

        return self._summary().html() + "".join(image(figure, name) for name, figure in self.plots().items())

    @cached_property
    def _means(self) -> dict[str, list[float]]:
        return {
            measure: [self._total(measure, row.tolist()) for row in table] for measure, table in self._scores.items()
        }

    def _held_out(self, measure: str) -> float | None:
        scores = [self._scores[measure][fold.choice, column] for fold in self._folds for column in fold.topics]
        return self._total(measure, scores) if scores else None

    def _total(self, measure: str, scores: Sequence[float]) -> float:
        return total(scores, self.start.totals.get(measure, "mean"))

    def _changes(self, row: int) -> dict[str, Any]:
        return {name: value for name, value in zip(self._names, self._rows[row], strict=True) if value is not None}

    def _table(self) -> Table:
        means = zip(*self._means.values(), strict=True)
        rows = [(*map(_cell, row), *values) for row, values in zip(self._rows, means, strict=True)]
        return Table((*map(public_name, self._names), *self.measures), rows)

    def _topic_table(self) -> Table:
        scores = self._scores[self.measure].tolist()
        rows = [(*map(_cell, row), *values) for row, values in zip(self._rows, scores, strict=True)]
        return Table((*map(public_name, self._names), *self.topics), rows)

    def _summary(self) -> Table:
        chosen = " ".join(f"{public_name(name)}={_cell(value)}" for name, value in self._changes(self._best).items())
        rows: list[Sequence[Cell]] = [
            ("start", *self.start.means.values(), "the config as given"),
            ("best", *(means[self._best] for means in self._means.values()), chosen),
            (
                "cross-validated",
                *map(self._held_out, self.measures),
                f"chosen without the topic, in {len(self._folds)} folds" if self._folds else "needs two topics",
            ),
        ]
        note = f"The best of {len(self):,} settings by {self.measure} on {len(self.topics):,} topics."
        return Table(("", *self.measures, "setting"), rows, note)


def _settings_in(table: Path) -> list[str]:
    """The settings that the sweep which wrote this table varied."""
    if not table.is_file():
        return []
    with table.open(encoding="utf-8", errors="replace") as stream:
        header = stream.readline().strip().split(",")
    return [name for name in map(public_name, SETTING_NAMES) if name in header]


def _distance(value: Any, own: Any) -> float:
    if value is None or value == own:
        return 0.0
    return abs(value - own) / max(1, value, own) if isinstance(value, int | float) else 1.0


def _cell(value: Any) -> Cell:
    """As a flag would give it."""
    return ",".join(value) if isinstance(value, tuple) else str(value).lower() if isinstance(value, bool) else value
