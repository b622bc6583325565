"""HTTP on loopback: the page's files, the API, and refusals as JSON."""

import errno
import json
import logging
import os
import re
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer
from typing import Any

from girsys.errors import GirError, UsageError
from girsys.formats.records_json import Json
from girsys.web.api import ENDPOINTS, Api, NotFound, without_flags
from girsys.web.openapi import openapi
from girsys.web.parameters import QUESTION_CHARACTERS, read_parameters

logger = logging.getLogger(__name__)

_WORKERS = 8
_DRAIN_SECONDS = 2
# Another site can point its own name at 127.0.0.1, but then the Host header has that name. Any port will do: a tunnel
# changes it.
_OWN_HOST = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:\d+)?", re.IGNORECASE)
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_FILES = {
    f"/static/{file.name}": file for file in (Path(__file__).parent / "static").iterdir() if file.suffix in _TYPES
}
_FILES["/"] = _FILES.pop("/static/index.html")
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    # The next server on this port may have another index.
    "Cache-Control": "no-cache",
}


class Server(ThreadingTCPServer):
    """Takes its port at once, so that a busy one is reported before the index is opened. Port 0 is any free one."""

    api: Api
    daemon_threads = True
    request_queue_size = 128
    # On Windows this option would let two servers share a port.
    allow_reuse_address = os.name != "nt"

    def __init__(self, port: int):
        if not 0 <= port <= 65535:
            raise UsageError(f"--port must be from 0 to 65535, not {port}")
        # Java keeps a record of every thread that has called it, so searches run on a fixed few.
        self.workers = ThreadPoolExecutor(_WORKERS, "search")
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            cause = "is in use" if error.errno == errno.EADDRINUSE else f"cannot be opened ({error.strerror})"
            raise UsageError(f"port {port} {cause}: give another with --port, or --port 0 for any free one") from None

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_address[1]}/"

    def server_close(self) -> None:
        super().server_close()
        self.workers.shutdown(cancel_futures=True)

    def handle_error(self, request: Any, client_address: Any) -> None:
        # A browser hangs up on a search that a newer one has replaced.
        if not isinstance(sys.exception(), ConnectionError):
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: Server
    protocol_version = "HTTP/1.1"
    default_request_version = "HTTP/1.0"
    disable_nagle_algorithm = True
    timeout = 120

    def do_GET(self) -> None:
        path, _, query = self.path.partition("?")
        if not _OWN_HOST.fullmatch(self.headers.get("Host", "")):
            self.send_error(HTTPStatus.FORBIDDEN, f"this server answers only to localhost: open {self.server.url}")
        elif self.headers.get("Content-Length", "0") != "0" or "Transfer-Encoding" in self.headers:
            self.send_error(HTTPStatus.BAD_REQUEST, "a request has no body: put the parameters in the URL")
        elif path in _FILES:
            self._send(HTTPStatus.OK, _FILES[path].read_bytes(), f"{_TYPES[_FILES[path].suffix]}; charset=utf-8")
        else:
            self._send_json(*self._answer(path, query))

    do_HEAD = do_GET

    def _answer(self, path: str, query: str) -> tuple[int, Json]:
        if path == "/api/openapi.json":
            return HTTPStatus.OK, openapi()
        try:
            if path not in ENDPOINTS:
                raise NotFound("there is nothing at this path: the page is at /, and /api/openapi.json lists the rest")
            endpoint = ENDPOINTS[path]
            given = read_parameters(query, endpoint.accepted)
            return HTTPStatus.OK, self.server.workers.submit(endpoint.answer, self.server.api, given).result()
        except NotFound as error:
            return HTTPStatus.NOT_FOUND, {"error": str(error)}
        except UsageError as error:
            return HTTPStatus.BAD_REQUEST, {"error": without_flags(error)}
        except GirError as error:
            return HTTPStatus.SERVICE_UNAVAILABLE, {"error": str(error)}
        except Exception:
            logger.exception("The request %r failed.", self.path)
            return HTTPStatus.INTERNAL_SERVER_ERROR, {"error": "girsys failed; the server's terminal has the details"}

    def send_error(self, code: int, message: str | None = None, explain: str | None = None) -> None:
        """Refuse a request that may not have been read to its end, and hang up. The base class calls this too."""
        if code == HTTPStatus.REQUEST_URI_TOO_LONG:
            message = f"the URL is too long: shorten the question to {QUESTION_CHARACTERS:,} characters or fewer"
        elif code == HTTPStatus.NOT_IMPLEMENTED:
            code, message = HTTPStatus.METHOD_NOT_ALLOWED, "use GET, with the parameters in the URL"
        self.close_connection = True
        self._send_json(code, {"error": message or HTTPStatus(code).phrase})
        # Closing with input unread resets the connection, and the client would never see the refusal.
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_WR)
            self.connection.settimeout(_DRAIN_SECONDS)
            deadline = time.monotonic() + _DRAIN_SECONDS
            while self.connection.recv(1 << 16) and time.monotonic() < deadline:
                pass

    def _send_json(self, status: int, value: Json) -> None:
        self._send(status, json.dumps(value, separators=(",", ":")).encode(), "application/json")

    def _send(self, status: int, body: bytes, content_type: str) -> None:
        self.send_response(status)
        for name, value in {"Content-Type": content_type, "Content-Length": str(len(body)), **_HEADERS}.items():
            self.send_header(name, value)
        if status == HTTPStatus.METHOD_NOT_ALLOWED:
            self.send_header("Allow", "GET, HEAD")
        if self.close_connection:
            self.send_header("Connection", "close")
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    def version_string(self) -> str:
        return "girsys"

    def log_message(self, format: str, *args: Any) -> None:
        logger.debug("%.300r", format % args)
