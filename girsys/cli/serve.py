"""gir serve"""

import argparse
import logging
from contextlib import suppress

from girsys.cli.settings_options import add_settings_options, settings

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--index", metavar="DIR|URL", help="the index (default: the demo)")
    add("--port", type=int, default=8000, metavar="N", help="on 127.0.0.1 (default: 8000; 0 takes any free one)")
    add_settings_options(parser)


def run(args: argparse.Namespace) -> None:
    from girsys.search.index import Index
    from girsys.web.api import Api
    from girsys.web.server import Server

    chosen = settings(args)
    with Server(args.port) as server, Index.open(args.index) if args.index else Index.demo() as index:
        server.api = Api(index, chosen, demo=not args.index)
        logger.info("Serving %s documents to this machine only. Ctrl-C stops.", f"{len(index):,}")
        with suppress(KeyboardInterrupt):
            print(server.url, flush=True)
            server.serve_forever()
        # Searches under way must end before the index closes.
        server.server_close()
