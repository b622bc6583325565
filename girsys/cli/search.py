"""gir search"""

import argparse
import json
import sys
from collections.abc import Iterator
from contextlib import suppress

from girsys.cli.question_options import add_question_options, constraints
from girsys.cli.settings_options import add_settings_options, settings
from girsys.errors import UsageError


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("question", nargs="*", metavar="QUESTION", help="leave it out to get a prompt, which keeps the index warm")
    add("--index", metavar="DIR|URL", help="the index (default: the demo)")
    add("-k", type=int, default=10, metavar="N", help="hits to show (default: 10)")
    add("--explain", action="store_true", help="show every part of each score")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON")
    output.add_argument("--geojson", action="store_true", help="print the answer's and the hits' places as GeoJSON")
    add_question_options(parser)
    add_settings_options(parser)


def run(args: argparse.Namespace) -> None:
    from girsys.cli.results_text import results_text
    from girsys.search.index import Index

    chosen, stated = settings(args), constraints(args)
    depth = {} if args.depth is None else {"depth": chosen.depth}
    with Index.open(args.index) if args.index else Index.demo() as index:

        def show(question: str) -> None:
            results = index.search(question, chosen, args.k, stated, **depth)
            if args.json or args.geojson:
                text = json.dumps(results.to_geojson() if args.geojson else results.to_json(args.explain))
            else:
                text = results_text(results, args.explain)
            print(text, flush=True)

        if args.question:
            show(" ".join(args.question))
            return
        for question in _prompt():
            try:
                show(question)
            except UsageError as error:
                print(f"gir search: {error}", file=sys.stderr)


def _prompt() -> Iterator[str]:
    """Questions from the keyboard or a pipe, one a line."""
    if not sys.stdin.isatty():
        yield from filter(None, map(str.strip, sys.stdin))
        return
    with suppress(ImportError):
        import readline  # noqa: F401  (importing it gives input() a history)
    print("Ask a question. Type quit, or Ctrl-D, to leave.", file=sys.stderr)
    with suppress(EOFError, KeyboardInterrupt):
        while (question := input("\ngir> " if sys.stdout.isatty() else "").strip()) not in ("quit", "exit"):
            if question:
                yield question
