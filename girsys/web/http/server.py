"""The socket, and uvicorn on it."""

import errno
import os
import re
import signal
import socket
import threading
from collections.abc import Callable, Iterable
from typing import Self

import uvicorn

from girsys.errors import UsageError
from girsys.web.api import Api
from girsys.web.http.access import Access
from girsys.web.http.guards import URL_BYTES, Guards
from girsys.web.http.protocol import SILENCE_SECONDS, Protocol
from girsys.web.http.routes import Pools, make_app

_STOPPING_SECONDS = 60


class Server:
    """Takes its port at once, so that a busy one is reported before the index is opened. Port 0 is any free one."""

    def __init__(
        self,
        port: int,
        host: str = "127.0.0.1",
        *,
        token: str | None = None,
        no_token: bool = False,
        allowed_hosts: Iterable[str] = (),
        root_path: str = "",
        most_waiting: int = 32,
    ):
        if not 0 <= port <= 65535:
            raise UsageError(f"--port must be from 0 to 65535, not {port}")
        if most_waiting < 0:
            raise UsageError(f"--max-waiting must be 0 or more, not {most_waiting}")
        self._root_path = f"/{root_path.strip('/')}".rstrip("/")
        if not re.fullmatch(r"(/[\w~-][\w.~-]*)*", self._root_path, re.ASCII):
            raise UsageError(f"--root-path {root_path!r} is not a path: write it as /news")
        host, self._most_waiting = host.strip("[]"), most_waiting
        family, address = _resolved(host, port)
        self.access = Access.of(host, address[0], token, no_token, allowed_hosts)
        self.socket = _listening(family, address)
        self._uvicorn: uvicorn.Server | None = None

    @property
    def url(self) -> str:
        """Where this machine reaches it."""
        address, port = self.socket.getsockname()[:2]
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
        return f"http://{f'[{host}]' if ':' in host else host}:{port}{self._root_path}/"

    def serve(self, api: Api, ready: Callable[[], object] = lambda: None) -> None:
        """Until `stop`, Ctrl-C or SIGTERM. Requests under way then get a minute to finish."""
        with Pools(self._most_waiting) as pools:
            app = make_app(api, pools, self.access, self._root_path)
            config = uvicorn.Config(
                Guards(app, self.access, self.url, self._root_path, api.tiles.origin if api.tiles else ""),
                http=Protocol,
                ws="none",
                loop="asyncio",
                lifespan="off",
                interface="asgi3",
                log_config=None,
                log_level="error",
                access_log=False,
                server_header=False,
                h11_max_incomplete_event_size=2 * URL_BYTES,
                timeout_keep_alive=SILENCE_SECONDS,
                timeout_graceful_shutdown=_STOPPING_SECONDS,
            )
            self._uvicorn = uvicorn.Server(config)
            # Once it has stopped, uvicorn raises the signal again, which would end us before the index is closed.
            signals = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
            before = {number: signal.signal(number, lambda *_: self.stop()) for number in signals}
            try:
                ready()
                self._uvicorn.run([self.socket])
            finally:
                for number, handler in before.items():
                    signal.signal(number, handler)

    def stop(self) -> None:
        if self._uvicorn:
            self._uvicorn.should_exit = True

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.socket.close()


def _resolved(host: str, port: int) -> tuple[socket.AddressFamily, tuple]:
    """IPv4 first, where a name has both."""
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise UsageError(f"--host {host!r} is not an address: give one of this machine's, or 0.0.0.0 for all") from None
    family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
    return family, address


def _listening(family: socket.AddressFamily, address: tuple) -> socket.socket:
    try:
        listener = socket.create_server(address, family=family, backlog=128)
    except OSError as error:
        if error.errno == errno.EADDRNOTAVAIL:
            raise UsageError(f"{address[0]} is not an address of this machine: give another with --host") from None
        cause = (
            "is in use" if error.errno == errno.EADDRINUSE else f"cannot be opened ({os.strerror(error.errno or 0)})"
        )
        remedy = "give another with --port, or --port 0 for any free one"
        raise UsageError(f"port {address[1]} {cause}: {remedy}") from None
    # Connections inherit this. Without it, a response's body waits 40 ms for its headers to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
