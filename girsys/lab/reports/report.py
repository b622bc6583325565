"""Run the paper's experiments on any index, topics and qrels, and write them as one HTML file."""

import base64
import logging
from collections.abc import Iterable, Mapping, Sequence
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2

from girsys.errors import UsageError
from girsys.formats.writing import replacing
from girsys.lab.display import plots
from girsys.lab.display.tables import Table
from girsys.lab.inputs.judged_topics import TopicSource, judged_topics
from girsys.lab.inputs.sources import QrelsSource, RunSource, load_qrels, name_of
from girsys.lab.measures.names import parse_measures
from girsys.lab.reports import paper
from girsys.lab.scores.evaluation import score_run
from girsys.lab.sweeps.grid import plan
from girsys.lab.sweeps.retrieved import Retrieved
from girsys.lab.sweeps.sweep import PAPER_MEASURE, run_sweep, sweep_measures
from girsys.rank.reader_cache import reading_once
from girsys.records.query import Statement
from girsys.settings import Config, Settings, field_name, load_settings, public_name
from girsys.version import __version__

if TYPE_CHECKING:
    from girsys.search.index import Index

log = logging.getLogger(__name__)

_VARIED = ("engines", "qa_expansion", "scheme", "lambda_", "alpha", "beta")


def write_report(
    index: "Index",
    topics: TopicSource,
    qrels: QrelsSource,
    output: str | PathLike[str],
    *,
    config: Config = "default",
    against: "RunSource | None" = None,
    measures: str | Iterable[str] = PAPER_MEASURE,
    folds: int = 5,
    gains: Sequence[float] | None = None,
    log_base: float = 2.0,
    plot_formats: str | Iterable[str] = (),
    **overrides: Any,
) -> Path:
    """Write report.html and its tables as CSV into the folder `output`, and return the page's path.

    An `output` that ends in .html is the page itself. `config` is run beside the paper's systems, and `against`
    is another system's run to set each topic against; without one, the merge stands in. `overrides` apply to every run.
    The page holds its plots; `plot_formats` (png, pdf, svg) also writes them as files beside the tables.
    """
    first, *others = sweep_measures(measures, gains, log_base, folds)
    formats = plots.check_formats(plot_formats)
    own = f"config {Path(name_of(config, 'given')).name}"
    systems = _systems(overrides) | {own: load_settings(config, **overrides)}
    recall = f"R@{systems[paper.MERGE].depth}"
    names = [first.name, recall, *(each.name for each in others), "nDCG@10", "AP", "Q", "Unjudged@10"]
    taken, judgments = parse_measures(names, gains, log_base), load_qrels(qrels)
    rival = paper.MERGE if against is None else f"run {Path(name_of(against, 'given')).name}"
    outside = {} if against is None else {rival: score_run(judgments, against, taken, rival)}
    queries = judged_topics(index, topics, judgments)
    page, folder = Path(output, "report.html"), Path(output)
    if folder.suffix.lower() in (".html", ".htm"):
        page, folder = folder, folder.with_name(f"{folder.stem}-tables")
    folder.mkdir(parents=True, exist_ok=True)

    runs, sweeps, recipes = {}, {}, {}
    with reading_once():
        for name, settings in systems.items():
            log.info("Running %s", name)
            if name in (paper.A, paper.B):
                sweeps[name] = run_sweep(
                    Retrieved(index, queries), judgments, settings, plan(settings, {}), [first], folds
                )
            run = index.run(queries.values(), settings)
            runs[name], recipes[name] = score_run(judgments, run, taken, name, remarks=False), run.recipe
    narratives = any(query.narrative != Statement() for query in queries.values())
    sections = paper.Experiments(runs | outside, sweeps, own, rival, first.name, recall, narratives).sections()
    sections.append(_settings_section({name: recipe.settings for name, recipe in recipes.items()}))
    facts = {
        "Index": f"{index.store.location}, {len(index):,} documents",
        "Topics": f"{name_of(topics, 'given in Python')}; {len(queries):,} of the {len(judgments):,} that are judged",
        "Judgments": f"{sum(map(len, judgments.values())):,}, with gains {_shown(gains or 'equal to the grades')}",
        "Measure": first.name + (f", log base {log_base:g}" if first.family == "JKnDCG" else ""),
        "Models": " ".join([*recipes[own].models.values(), *recipes[own].notes]) or "none",
        "Made by": f"girsys {__version__}",
    }
    figures = {name: figure for section in sections for name, (_, figure) in section.figures.items()}
    plots.save(figures, folder, formats, paper.FIGURES if (folder / "curves.csv").exists() else ())
    _write(page, folder, sections, facts)
    return page


def _systems(overrides: Mapping[str, Any]) -> dict[str, Settings]:
    if fixed := [name for name in overrides if field_name(name) in _VARIED]:
        raise UsageError(f"the report varies {public_name(fixed[0])} itself: leave it out")
    merge = load_settings("paper-b", scheme="none", **overrides)
    return {
        paper.LUCENE: load_settings(merge, engines="lucene"),
        paper.TERRIER: load_settings(merge, engines="terrier"),
        paper.MERGE: merge,
        paper.WITH_QA: load_settings(merge, qa_expansion=True),
        paper.A: load_settings("paper-a", **overrides),
        paper.B: load_settings("paper-b", **overrides),
    }


def _settings_section(systems: Mapping[str, Settings]) -> paper.Section:
    values = [settings.to_dict() for settings in systems.values()]
    rows = [(name, *(_shown(each[name]) for each in values)) for name in values[0]]
    text = "Give a column's values to gir run, as flags or in a config, to make that run again."
    return paper.Section("Settings", text, details={"settings": Table(("setting", *systems), rows)})


def _shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(_shown, value))
    return str(value).lower() if isinstance(value, bool) else f"{value:g}" if isinstance(value, float) else str(value)


def _write(page: Path, folder: Path, sections: Sequence[paper.Section], facts: Mapping[str, str]) -> None:
    def download(table: Table) -> str:
        return "data:text/csv;charset=utf-8;base64," + base64.b64encode(table.csv().encode()).decode()

    source = files("girsys.lab.reports").joinpath("report.html.jinja").read_text(encoding="utf-8")
    template = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined).from_string(source)
    text = template.render(sections=sections, facts=facts, image=plots.image, download=download)
    for section in sections:
        for name, table in {**section.tables, **section.details}.items():
            with replacing(folder / f"{name}.csv") as stream:
                stream.write(table.csv())
    with replacing(page) as stream:
        stream.write(text)
