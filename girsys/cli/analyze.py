"""gir analyze: print how questions are understood, as query XML or JSON."""

import argparse
import json
import os
import re
import sys

from girsys.cli.question_options import add_question_options, constraints
from girsys.cli.settings_options import add_settings_options, settings

# "floods" may well be the name of a folder, and a mistyped file name must not be analysed as a question.
_FILE_NAME = re.compile(r"\S+\.(xml|sgml?|txt|[ct]sv|jsonl?|gz|bz2|xz|zip)|[.~]*/\S*", re.IGNORECASE)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("question", metavar="QUESTION|TOPICS", help="a question in quotes, a topic file, or query XML")
    add("--index", metavar="DIR|URL", help="the index that gives expansion terms and Q&A lists (default: the demo)")
    add("--json", action="store_true", help="one line of JSON for each question, in place of XML")
    add_question_options(parser)
    add_settings_options(parser)


def run(args: argparse.Namespace) -> None:
    from girsys.formats.filters.query_xml import write_queries
    from girsys.formats.records_json import query_json
    from girsys.search.index import Index
    from girsys.search.questions import read_questions

    chosen, stated = settings(args), constraints(args)
    with Index.open(args.index) if args.index else Index.demo() as index:
        questions = read_questions(args.question, index.store) if _is_path(args.question) else [args.question]
        analysed = [index.analyze(question, stated) for question in questions]
        queries = [index.complete(query, chosen) for query in analysed]
    if args.json:
        sys.stdout.writelines(json.dumps(query_json(query)) + "\n" for query in queries)
    else:
        write_queries(queries, sys.stdout)


def _is_path(argument: str) -> bool:
    # Unlike Path's methods, these take any question: an overlong one, or one with a null character.
    if os.path.isfile(argument):  # noqa: PTH113
        return True
    return bool(_FILE_NAME.fullmatch(argument)) or (os.sep in argument and os.path.isdir(argument))  # noqa: PTH112
