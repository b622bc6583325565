"""gir sweep: score a grid of settings, and write the table, the best config and the plots."""

import argparse
import json
import logging
from pathlib import Path
from typing import Any

from girsys.cli import measure_options
from girsys.cli.notices import index_or_demo, note_ignored_settings
from girsys.settings import FIELDS, NAMED_CONFIGS, load_settings, public_name

log = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    measure_options.add_experiment_options(parser, "the folder for the tables, best.toml, the run and the plots", "png")
    parser.add_argument("--json", action="store_true", help="print the summary as JSON")
    group = parser.add_argument_group(
        "the grid",
        "A flag takes one value, a list (0.9,1.2) or a range (0:1:0.05), and may be repeated. For --engines, "
        "--fields, models and paths, repeat the flag. The scheme's weights run over 0:1:0.1 unless given; "
        "every other setting keeps the config's value.",
    )
    group.add_argument(
        "--config", default="default", metavar="NAME|FILE", help=f"{', '.join(NAMED_CONFIGS)}, or a TOML file"
    )
    group.add_argument("--grid", metavar="FILE", help="TOML with lines such as k1 = [0.9, 1.2]; a flag overrides it")
    for name, setting in FIELDS.items():
        flag, meaning = public_name(name).replace("_", "-"), setting.metadata["meaning"]
        if isinstance(setting.default, bool):
            form: dict[str, Any] = {"nargs": "?", "const": "true", "metavar": "false,true"}
            group.add_argument(f"--no-{flag}", dest=name, action="append_const", const="false", help=argparse.SUPPRESS)
        else:
            form = {"metavar": ",".join(setting.metadata["choices"]) or "VALUES"}
        group.add_argument(f"--{flag}", dest=name, action="append", help=meaning, **form)


def run(args: argparse.Namespace) -> None:
    from girsys.lab.display.plots import check_formats
    from girsys.lab.sweeps.grid import plan, read_grid
    from girsys.lab.sweeps.sweep import sweep

    grid: dict[str, Any] = read_grid(args.grid)
    for name, setting in FIELDS.items():
        if given := getattr(args, name):
            grid[name] = [text.split(",") for text in given] if isinstance(setting.default, tuple) else given
    note_ignored_settings(args, [each.settings for each in plan(load_settings(args.config), read_grid(grid))])
    options = measure_options.experiment_options(args)
    formats = check_formats(args.plot_format or "png")
    qrels = measure_options.qrels(args)
    with index_or_demo(args.index) as index:
        # A folder that cannot be made should fail now, not after the sweep.
        Path(args.output).mkdir(parents=True, exist_ok=True)
        result = sweep(index, args.topics, qrels, args.config, grid, **options)
    result.write(args.output, formats)
    print(json.dumps(result.to_json(), indent=2) if args.json else result)
    log.info(
        "Wrote the tables, the cross-validated run and the plots to %s. Use the best with --config %s",
        args.output,
        Path(args.output, "best.toml"),
    )
