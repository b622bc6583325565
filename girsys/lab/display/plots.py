"""The few kinds of plot that sweeps and reports draw. They use no pyplot, so no window and no global state."""

import base64
import html
import io
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from girsys.errors import UsageError
from girsys.lab.measures.formulas import Floats

FORMATS = ("png", "pdf", "svg")
# Okabe and Ito's colours, which colour-blind readers can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
_MARKERS = "os^Dv"
_MOST_LABELS = 45
# A narrower axis would draw a difference in the fourth decimal as a steep slope.
_LEAST_SPAN = 0.02


def curves(
    lines: Mapping[str, Mapping[Any, float]], x_label: str, y_label: str, title: str = "", start: float | None = None
) -> Figure:
    """One line for each mapping of x to y, and a level at `start`. Where x is text the points are not joined."""
    figure, axes = _canvas(5.6, 3.9, x_label, y_label, title)
    for n, (label, points) in enumerate(lines.items()):
        named = any(isinstance(x, str) for x in points)
        xs = [_literal(x) or "(none)" for x in points] if named else list(points)
        axes.plot(
            xs,
            list(points.values()),
            color=_COLOURS[n],
            marker=_MARKERS[n] if len(xs) <= 25 else "",
            markersize=(7 if named else 4) + 2 * n,
            markerfacecolor="none" if n else _COLOURS[n],
            linestyle="" if named else "--" if n else "-",
            label=_literal(label),
        )
        axes.margins(x=0.3 if named else 0.03)
    if start is not None:
        axes.axhline(start, color="#555555", linestyle=":", linewidth=1, label="start")
    if len(lines) > 1 or start is not None:
        figure.legend(frameon=False, fontsize=9, loc="outside lower center", ncols=3)
    low, high = axes.get_ylim()
    if high - low < _LEAST_SPAN:
        axes.set_ylim((low + high - _LEAST_SPAN) / 2, (low + high + _LEAST_SPAN) / 2)
    return figure


def heat_map(values: Floats, xs: Sequence[float], ys: Sequence[float], labels: Sequence[str], title: str) -> Figure:
    """`values` has a row for each of `ys`. `labels` name x, y and the colour. The highest cell is ringed."""
    figure, axes = _canvas(5.6, 4.6, labels[0], labels[1], title)
    axes.grid(False)
    picture = axes.imshow(values, origin="lower", aspect="auto", cmap="viridis")
    figure.colorbar(picture, label=_literal(labels[2]))
    for axis, ticks in ((axes.xaxis, xs), (axes.yaxis, ys)):
        shown = range(0, len(ticks), -(-len(ticks) // 11))
        axis.set_ticks(shown, [f"{ticks[n]:g}" for n in shown])
    rows, columns = np.nonzero(values == values.max())
    axes.plot(columns, rows, "o", color="black", markerfacecolor="none", markersize=5, label="highest")
    figure.legend(frameon=False, fontsize=9, loc="lower right")
    return figure


def by_topic(
    topics: Sequence[str], series: Mapping[str, Sequence[float]], ends: Mapping[int, str], x_label: str
) -> Figure:
    """A mark for each series above each topic. `ends` names groups of the first so many topics."""
    figure, axes = _topic_canvas(topics, x_label, "score")
    for count, group in ends.items():
        axes.axvline(count - 0.5, color="#555555", linestyle=":", linewidth=1)
        axes.annotate(group, (count - 0.5, 0), (-2, 0), textcoords="offset points", rotation=90, ha="right", size=8)
    size = 5 if len(topics) <= _MOST_LABELS else 3
    values = np.array(list(series.values()))
    axes.vlines(range(len(topics)), values.min(axis=0), values.max(axis=0), color="#cccccc", linewidth=0.8)
    for n, (label, row) in enumerate(series.items()):
        face = "none" if n else _COLOURS[n]
        axes.plot(row, _MARKERS[n], color=_COLOURS[n], markerfacecolor=face, markersize=size + n, label=_literal(label))
    axes.set_ylim(min(0.0, values.min()) - 0.04, max(1.0, values.max()) + 0.04)
    figure.legend(frameon=False, fontsize=9, loc="outside upper center", ncols=len(series))
    return figure


def wins_and_losses(gaps: Mapping[str, float], y_label: str, title: str) -> Figure:
    """A bar for each topic, from the largest gain to the largest loss."""
    topics = sorted(gaps, key=gaps.__getitem__, reverse=True)
    figure, axes = _topic_canvas(topics, "topics, by difference", y_label, title)
    heights = [gaps[topic] for topic in topics]
    axes.bar(range(len(topics)), heights, color=[_COLOURS[height < 0] for height in heights])
    axes.axhline(0, color="black", linewidth=0.8)
    return figure


def check_formats(formats: str | Iterable[str]) -> tuple[str, ...]:
    names = ",".join([formats] if isinstance(formats, str) else formats).lower().replace(",", " ").split()
    if unknown := [name for name in names if name not in FORMATS]:
        raise UsageError(f"plots come as {', '.join(FORMATS)}, not {unknown[0]!r}")
    return tuple(dict.fromkeys(names))


def save(figures: Mapping[str, Figure], folder: Path, formats: Sequence[str], earlier: Iterable[str]) -> list[str]:
    """Write NAME.FORMAT for each, and remove what is left of the `earlier` plots. Returns the files' names."""
    # Publishers refuse Matplotlib's default, Type 3 fonts. With no date or random ids, a file can be made again.
    undated: dict[str, dict[str, None]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
    written = []
    with matplotlib.rc_context({"pdf.fonttype": 42, "svg.hashsalt": "girsys"}):
        for (name, figure), form in product(figures.items(), formats):
            written.append(f"{name}.{form}")
            figure.savefig(folder / written[-1], dpi=150, metadata=undated.get(form))
    for stale in {f"{name}.{form}" for name in earlier for form in FORMATS} - set(written):
        (folder / stale).unlink(missing_ok=True)
    return written


def image(figure: Figure, description: str) -> str:
    """An HTML element that holds the whole picture."""
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=160)
    source, width = base64.b64encode(picture.getvalue()).decode(), round(figure.get_figwidth() * 84)
    return f'<img alt="{html.escape(description)}" width="{width}" src="data:image/png;base64,{source}">'


def _canvas(width: float, height: float, x_label: str, y_label: str, title: str) -> tuple[Figure, Axes]:
    figure = Figure((width, height), layout="constrained")
    axes = figure.add_subplot(xlabel=_literal(x_label), ylabel=_literal(y_label), axisbelow=True)
    axes.set_title(_literal(title), fontsize=10, wrap=True)
    axes.grid(axis="y", color="#e5e5e5")
    axes.ticklabel_format(useOffset=False)
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _topic_canvas(topics: Sequence[str], x_label: str, y_label: str, title: str = "") -> tuple[Figure, Axes]:
    figure, axes = _canvas(11.2, 4.2, x_label, y_label, title)
    if len(topics) <= _MOST_LABELS:
        labels = [_literal(topic if len(topic) <= 20 else "…" + topic[-19:]) for topic in topics]
        axes.set_xticks(range(len(topics)), labels, rotation=90, fontsize=8)
    axes.set_xlim(-1, len(topics))
    return figure, axes


def _literal(text: str) -> str:
    """Matplotlib would read what stands between dollar signs as mathematics."""
    return text.replace("$", r"\$")
