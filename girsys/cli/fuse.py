"""gir fuse: merge runs into one."""

import argparse
import logging
from pathlib import Path

from girsys.errors import UsageError

log = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("runs", metavar="RUN", nargs="+", help="two or more TREC or NTCIR runs, from any system")
    add("-o", "--output", metavar="RUN", required=True, help="the run to write")
    add(
        "--method",
        type=str.lower,
        choices=("rrf", "combsum", "combmnz"),
        default="rrf",
        help="reciprocal rank fusion (the default), the sum of scores, or that sum times the runs that agree",
    )
    add("-k", "--k", type=float, metavar="N", help="rrf: a document gets 1 / (k + rank) from each run (default: 60)")
    add(
        "--norm",
        choices=("minmax", "zscore", "none"),
        help="combsum and combmnz: how each run's scores for a topic are normalised (default: minmax)",
    )
    add("--weights", type=_weights, metavar="W,W,...", help="a weight for each run (default: 1)")
    add("--depth", type=int, default=1000, metavar="N", help="documents to keep for a topic (default: 1000)")
    add("--format", choices=("trec", "ntcir"), default="trec", help="TREC's columns (the default) or NTCIR's XML")
    add("--name", help="the run's name inside the file")


def run(args: argparse.Namespace) -> None:
    from girsys.lab.scores.fusion import fuse

    if Path(args.output).resolve() in {Path(path).resolve() for path in args.runs}:
        raise UsageError("-o must name a file of its own, not one of the runs that are being read")
    unused = "norm" if args.method == "rrf" else "k"
    if getattr(args, unused) is not None:
        log.warning("--%s is ignored by %s.", unused, args.method)
    given = {name: getattr(args, name) for name in ("k", "norm", "weights") if getattr(args, name) is not None}
    fused = fuse(args.runs, args.method, depth=args.depth, **given)
    fused.write(args.output, args.name or (args.method if args.format == "trec" else None), args.format)
    log.info("Wrote %d topics to %s.", len(fused), args.output)


def _weights(text: str) -> list[float]:
    try:
        return [float(weight) for weight in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a number for each run, such as 0.7,0.3, not {text!r}") from None
