"""gir report: repeat the paper's experiments and write one HTML page."""

import argparse

from girsys.cli import measure_options
from girsys.cli.notices import index_or_demo
from girsys.settings import FIELDS

_SHARED_SETTINGS = {
    "fields": "desc,narr",
    "depth": "N",
    "k1": "N",
    "b": "N",
    "expansion": "none|bo1",
    "qa_index": "INDEX",
}


def configure(parser: argparse.ArgumentParser) -> None:
    measure_options.add_experiment_options(
        parser, "the folder for report.html and its tables, or a name ending in .html", "only inside the page"
    )
    parser.add_argument("--against", metavar="RUN", help="another system's run to set each topic against")
    parser.add_argument(
        "--config", default="default", metavar="NAME|FILE", help="a config to run beside the paper's systems"
    )
    group = parser.add_argument_group("settings for every run")
    for name, form in _SHARED_SETTINGS.items():
        group.add_argument("--" + name.replace("_", "-"), metavar=form, help=FIELDS[name].metadata["meaning"])


def run(args: argparse.Namespace) -> None:
    from girsys.lab.reports.report import write_report

    options = measure_options.experiment_options(args)
    options |= {name: getattr(args, name) for name in _SHARED_SETTINGS if getattr(args, name) is not None}
    options["plot_formats"] = args.plot_format or ()
    qrels = measure_options.qrels(args)
    with index_or_demo(args.index) as index:
        print(write_report(index, args.topics, qrels, args.output, config=args.config, against=args.against, **options))
