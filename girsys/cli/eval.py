"""gir eval: score runs or answers, and compare each with the first."""

import argparse
import json

from girsys.cli import measure_options
from girsys.errors import UsageError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("qrels", metavar="QRELS", help="judgments in TREC's or NTCIR's form, or an answer key")
    parser.add_argument("runs", metavar="RUN", nargs="+", help="TREC or NTCIR runs; the first is the baseline")
    measure_options.add_measure_options(
        parser,
        "nDCG, AP, P, R, RR, Q, MSnDCG, JKnDCG or Unjudged, with a depth if wanted (nDCG@10), or another of "
        "trec_eval's; may be repeated (default: nDCG@10, nDCG@1000, AP, Q, P@10, R@1000, Unjudged@10)",
    )
    parser.add_argument(
        "--answers",
        action="store_true",
        help="QRELS is an answer key, and each RUN is from gir run --answers (recognised in a .jsonl file)",
    )
    parser.add_argument("--test", choices=("t", "randomisation"), default="t", help="the paired test (default: t)")
    parser.add_argument(
        "--correction", choices=("holm", "bonferroni"), default="holm", help="for several runs (default: holm)"
    )
    parser.add_argument("--per-topic", action="store_true", help="show each topic's scores too")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--format", choices=("table", "json", "csv", "markdown", "latex"), help="(default: table)")
    for form in ("json", "csv", "markdown", "latex"):
        output.add_argument(f"--{form}", action="store_const", dest="format", const=form, help=f"--format {form}")


def run(args: argparse.Namespace) -> None:
    from girsys.lab.answers import is_answer_key, score_answers
    from girsys.lab.inputs.sources import named
    from girsys.lab.measures.measure import DEFAULT_MEASURES
    from girsys.lab.scores.comparison import compare, compare_evaluations

    if args.answers or is_answer_key(args.qrels):
        if args.measures or args.gains or args.label:
            raise UsageError("answers are scored by day, country and city: leave out -m, --gains and --label")
        scored = {name: score_answers(args.qrels, path) for name, path in named(args.runs).items()}
        comparison = compare_evaluations(scored, next(iter(scored.values())).measures, args.test, args.correction)
    else:
        comparison = compare(
            measure_options.qrels(args),
            args.runs,
            args.measures or DEFAULT_MEASURES,
            gains=args.gains,
            log_base=args.log_base,
            test=args.test,
            correction=args.correction,
        )
    if args.format == "json":
        print(json.dumps(comparison.to_json(args.per_topic), indent=2))
    else:
        writers = {"csv": comparison.to_csv, "markdown": comparison.to_markdown, "latex": comparison.to_latex}
        print(writers.get(args.format, comparison.to_text)(args.per_topic), end="")
