"""Options shared by eval, fit, sweep and report: what is measured, and how judgments count."""

import argparse
import re
from typing import Any

from girsys.errors import UsageError
from girsys.records.document import Qrels


def add_measure_options(parser: argparse.ArgumentParser, measure_help: str) -> None:
    group = parser.add_argument_group("measures")
    group.add_argument("-m", "--measure", action="append", dest="measures", metavar="MEASURE", help=measure_help)
    group.add_argument(
        "--gains",
        type=_gains,
        metavar="1:2:3",
        help="gains of grades 1, 2, ... in Q and the nDCGs (default: the grade)",
    )
    group.add_argument("--log-base", type=float, default=2.0, metavar="B", help="JKnDCG's log base (default: 2)")
    group.add_argument(
        "--label",
        action="append",
        default=[],
        metavar="LABEL=GRADE",
        help="the grade of a label in the qrels, such as partially-relevant-when=0; may be repeated",
    )


def add_experiment_options(parser: argparse.ArgumentParser, output_help: str, plots: str) -> None:
    parser.add_argument("topics", metavar="TOPICS", help="topics, or their query filters as XML")
    parser.add_argument("qrels", metavar="QRELS", help="judgments in TREC's or NTCIR's form")
    parser.add_argument("--index", metavar="DIR|URL", help="the index (default: the demo)")
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help=output_help)
    parser.add_argument(
        "--plot-format", action="append", metavar="png,pdf,svg", help=f"files for the plots (default: {plots})"
    )
    parser.add_argument("--folds", type=int, default=5, metavar="N", help="folds of cross-validation (default: 5)")
    add_measure_options(
        parser,
        "as in gir eval; may be repeated, and the first picks the best setting (default: nDCG@1000)",
    )


def experiment_options(args: argparse.Namespace) -> dict[str, Any]:
    chosen = {"measures": args.measures} if args.measures else {}
    return {"folds": args.folds, "gains": args.gains, "log_base": args.log_base, **chosen}


def qrels(args: argparse.Namespace) -> Qrels:
    from girsys.formats.experiments.qrels import read_qrels

    labels = {}
    for pair in (pair for listed in args.label for pair in listed.split(",")):
        if not (match := re.fullmatch(r"\s*(\S.*?)\s*=\s*(-?[0-9]{1,4})\s*", pair)):
            raise UsageError(f"--label takes a label and a whole number, such as relevant=3, not {pair!r}")
        labels[match[1]] = int(match[2])
    return read_qrels(args.qrels, labels or None)


def _gains(text: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, re.split("[:,]", text)))
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a number for each grade from 1 up, such as 1:3, not {text!r}") from None
