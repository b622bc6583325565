"""gir export: write an index's filters as XML."""

import argparse
import logging
import sys
from contextlib import closing

from girsys.errors import UsageError

log = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("folder", nargs="?", metavar="DIR", help="the index's folder, or its URL in a cluster")
    where.add_argument("--index", metavar="DIR", help="the same, as the other commands name it")
    parser.add_argument("-o", "--output", metavar="PATH", help="the file to write (default: standard output)")
    parser.add_argument("--split", action="store_true", help="write one file a document, into the new folder PATH")


def run(args: argparse.Namespace) -> None:
    from girsys.formats.filters.filter_xml import write_filters
    from girsys.index.export import export_filters
    from girsys.index.locate import open_store

    if args.split and not args.output:
        raise UsageError("--split needs a folder for the files: add -o PATH")
    with closing(open_store(args.index or args.folder)) as store:
        if args.output:
            export_filters(store, args.output, split=args.split)
            log.info("Wrote %s filters to %s.", f"{store.size:,}", args.output)
        else:
            write_filters(store.all_filters(), sys.stdout)
