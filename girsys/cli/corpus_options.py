"""The options of every command that reads documents."""

import argparse
from dataclasses import fields

from girsys.formats.corpora.options import CORPUS_FORMATS, CorpusOptions
from girsys.formats.spelled_dates import DATE_ORDERS


def add_corpus_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading documents", "Each is found from the files unless given.")
    group.add_argument(
        "--format", type=str.lower, choices=CORPUS_FORMATS, help="trec covers Gigaword and GeoTime; feed, RSS and Atom"
    )
    group.add_argument("--id-field", metavar="NAME", help="the field, column or tag that holds the id")
    group.add_argument("--text-field", metavar="NAME", help="that of the text; join several with commas")
    group.add_argument("--date-field", metavar="NAME", help="that of the publication date; nested, as in meta.date")
    group.add_argument("--title-field", metavar="NAME", help="that of the title")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250 or shift_jis")
    group.add_argument("--date-order", type=str.lower, choices=DATE_ORDERS, help="how to read 03/04/2005")
    group.add_argument("--skip-bad", action="store_true", help="list bad records and repeated ids, and go on")


def corpus_options(args: argparse.Namespace) -> CorpusOptions:
    return CorpusOptions(**{field.name: getattr(args, field.name) for field in fields(CorpusOptions)})
