"""gir serve"""

import argparse
import logging
import os

from girsys.cli.settings_options import add_settings_options, settings

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--index", metavar="DIR|URL", help="the index (default: the demo)")
    add("--port", type=int, default=8000, metavar="N", help="the port (default: 8000; 0 takes any free one)")
    add("--tiles", metavar="URL", help="draw the map from a tile server: https://tiles.example.org/{z}/{x}/{y}.png")
    add("--tiles-credit", metavar="TEXT", help="the credit that those tiles ask for (default: the server's name)")
    add = parser.add_argument_group("sharing").add_argument
    add("--host", default="127.0.0.1", metavar="ADDRESS", help="where to listen (default: 127.0.0.1; 0.0.0.0 for all)")
    add("--token", help="the secret that clients must give (default: $GIRSYS_TOKEN, which other users cannot see)")
    add("--no-token", action="store_true", help="listen away from loopback without one")
    add("--allow-host", action="append", default=[], metavar="NAME", help="also answer to this host name; repeatable")
    add("--root-path", default="", metavar="PATH", help="the path under which a reverse proxy shows the server")
    add("--max-waiting", type=int, default=32, metavar="N", help="searches that may wait; more get 429 (default: 32)")
    add_settings_options(parser)


def run(args: argparse.Namespace) -> None:
    from girsys.search.index import Index
    from girsys.web.api import Api
    from girsys.web.http.server import Server
    from girsys.web.map.tile_server import TileServer

    chosen, tiles = settings(args), TileServer.of(args.tiles, args.tiles_credit)
    token = args.token if args.token is not None or args.no_token else os.environ.get("GIRSYS_TOKEN") or None
    server = Server(
        args.port,
        args.host,
        token=token,
        no_token=args.no_token,
        allowed_hosts=args.allow_host,
        root_path=args.root_path,
        most_waiting=args.max_waiting,
    )
    with server:
        index = Index.open(args.index) if args.index else Index.demo()
        with Api(index, chosen, demo=not args.index, tiles=tiles) as api:
            reach = f"at {args.host}" if server.access.shared else "to this machine only"
            guard = ", with a token" if token else ", with no token" if server.access.shared else ""
            logger.info("Serving %s documents %s%s. Ctrl-C stops.", f"{len(index):,}", reach, guard)
            # This frame would keep the first commit in memory after every request has left it.
            del index
            server.serve(api, ready=lambda: print(server.url, flush=True))
