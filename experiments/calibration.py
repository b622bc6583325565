"""The calibration plot: how often answers of each confidence are right."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from experiments.question_scores import bins, means
from girsys import load_settings


def draw(marked: Mapping[str, Sequence[dict]], path: Path) -> None:
    """A panel for each config. A dot's area is its share of the answers."""
    figure = Figure((3.1 * len(marked), 3.4), layout="constrained")
    panels = figure.subplots(1, len(marked), sharey=True)
    for axes, (config, answers) in zip(panels, marked.items(), strict=True):
        given = [each for each in answers if "confidence" in each]
        said, seen, shares = zip(
            *bins(*([e[key] for e in given] for key in ("confidence", "believed rightly"))), strict=True
        )
        axes.plot((0, 1), (0, 1), color="0.75", linewidth=1)
        axes.axvline(threshold := load_settings(config).min_confidence, color="0.4", linestyle=":", linewidth=1)
        axes.text(threshold + 0.02, 0.03, "sure", color="0.4")
        axes.plot(said, seen, color="#0072b2", linewidth=1)
        axes.scatter(said, seen, [600 * share for share in shares], color="#0072b2", zorder=3, clip_on=False)
        title = f"{config}: error {means(given)['calibration error']:.3f}"
        axes.set(xlim=(0, 1), ylim=(0, 1), xlabel="confidence", title=title, aspect="equal")
    panels[0].set_ylabel("share that are right")
    figure.savefig(path, dpi=110)
