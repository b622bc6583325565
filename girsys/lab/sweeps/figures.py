"""Cuts through a sweep's table: a curve for each setting, and a heat map of two weights."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from girsys.lab.display import plots
from girsys.lab.display.tables import Table

_SYMBOLS = {"lambda": "λ", "alpha": "α", "beta": "β"}
_HEAT_MAPS = (("alpha", "beta"), ("place_weight", "time_weight"))


def sweep_figures(table: Table, settings: int, best: int, start: float) -> dict[str, Figure]:
    """The first `settings` columns of `table` are settings, the next is the measure, and `best` is a row."""
    names, measure = list(table.header[:settings]), table.header[settings]
    rows: list[Sequence[Any]] = [table.rows[best], *table.rows]
    varied = [n for n in range(settings) if len({row[n] for row in rows} - {None}) > 1]

    def through_best(*free: int) -> tuple[list[Sequence[Any]], str]:
        """The rows that differ from the best in the `free` columns alone, and where the others are held."""
        top = max((row for row in rows if row[free[0]] is not None), key=lambda row: row[settings])
        held = [n for n in varied if n not in free and top[n] is not None]
        cut = [row for row in rows[1:] if row[free[0]] is not None and all(row[n] in (top[n], None) for n in held)]
        return cut, ", ".join(f"{_SYMBOLS.get(names[n], names[n])} = {top[n]}" for n in held)

    figures = {}
    for n in varied:
        cut, held = through_best(n)
        lines = {"others at the best setting": _highest(cut, n, settings)}
        if held:
            lines["others tuned at each point"] = _highest(rows[1:], n, settings)
        figures[names[n]] = plots.curves(
            lines, _SYMBOLS.get(names[n], names[n]), measure, held and f"Best: {held}", start
        )
    for pair in _HEAT_MAPS:
        if all(name in names and names.index(name) in varied for name in pair):
            x, y = map(names.index, pair)
            cut, held = through_best(x, y)
            cells = {(row[x], row[y]): row[settings] for row in cut}
            xs, ys = (sorted({cell[side] for cell in cells}) for side in (0, 1))
            values = np.array([[cells[a, b] for a in xs] for b in ys])
            labels = [*(_SYMBOLS.get(name, name) for name in pair), measure]
            figures["-".join(pair)] = plots.heat_map(values, xs, ys, labels, held and f"At {held}")
    return figures


def figure_names(settings: Collection[str]) -> list[str]:
    """Every plot that a sweep over these settings may have drawn."""
    return [*settings, *("-".join(pair) for pair in _HEAT_MAPS if set(pair) <= set(settings))]


def _highest(rows: Sequence[Sequence[Any]], column: int, score: int) -> dict[Any, float]:
    highest: dict[Any, float] = {}
    for row in rows:
        if row[column] is not None:
            highest[row[column]] = max(row[score], highest.get(row[column], row[score]))
    return highest
