"""gir delete: remove documents from an index."""

import argparse
import logging
from contextlib import closing

from girsys.errors import UsageError

log = logging.getLogger(__name__)

_MISSING_SHOWN = 10


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ids", nargs="*", metavar="ID", help="a document's id")
    parser.add_argument("--index", required=True, metavar="DIR", help="the index's folder, or its URL in a cluster")
    parser.add_argument("--ids-from", metavar="FILE", help="a file of more ids, one a line")


def run(args: argparse.Namespace) -> None:
    from girsys.formats.decoding import read_text
    from girsys.index.build import delete_documents
    from girsys.index.locate import open_store

    lines = read_text(args.ids_from).splitlines() if args.ids_from else []
    ids = list(dict.fromkeys(filter(None, map(str.strip, (*args.ids, *lines)))))
    if not ids:
        raise UsageError("name the documents to delete, or a file of their ids with --ids-from")
    with closing(open_store(args.index)) as store:
        missing = [document_id for document_id, number in zip(ids, store.numbers(ids), strict=True) if number < 0]
    more = len(missing) - _MISSING_SHOWN
    names = ", ".join(missing[:_MISSING_SHOWN]) + (f" and {more:,} more" if more > 0 else "")
    if len(missing) == len(ids):
        raise UsageError(f"nothing was deleted, as {store.location} has no document {names}")
    if missing:
        log.warning("Not in the index: %s", names)
    count = delete_documents(args.index, ids)
    print(f"Deleted {count:,} document{'' if count == 1 else 's'} from {store.location}.")
