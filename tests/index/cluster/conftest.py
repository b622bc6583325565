import json
import os
import secrets
import threading
from contextlib import ExitStack, suppress
from http.client import HTTPSConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.index.cluster.server import USER, Cluster


@pytest.fixture(scope="session")
def cluster():
    """One node with passwords and TLS. The quick compiler alone makes it start much sooner."""
    with Cluster(secure=True, java_options="-Xms512m -Xmx512m -XX:TieredStopAtLevel=1") as running:
        yield running


@pytest.fixture(scope="module", autouse=True)
def environment(tmp_path_factory):
    """Free of the developer's own settings."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("GIRSYS_ES_")]:
            patch.delenv(name)
        empty = tmp_path_factory.mktemp("config") / "clusters.toml"
        empty.touch()
        patch.setenv("GIRSYS_ES_CONFIG", str(empty))
        yield patch


@pytest.fixture(scope="module")
def new_url(cluster, environment):
    """Logs in, and gives a function that gives the URL of an index that does not exist yet."""
    environment.setenv("GIRSYS_ES_USER", USER)
    environment.setenv("GIRSYS_ES_PASSWORD", cluster.password)
    environment.setenv("GIRSYS_ES_CA_CERTS", str(cluster.certificate))
    return lambda: cluster.url(f"t{secrets.token_hex(4)}")


@pytest.fixture
def url(new_url):
    return new_url()


@pytest.fixture
def name(url):
    return url.rpartition("/")[2]


class Exchange(BaseHTTPRequestHandler):
    """One request to a mock. A function that sends no reply drops the connection."""

    def serve(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.answer(self)

    do_GET = do_POST = do_PUT = do_DELETE = serve

    def reply(self, status, body, headers=(("X-Elastic-Product", "Elasticsearch"),)):
        text = isinstance(body, str)
        with suppress(OSError):
            self.send_response(status)
            for header in (*headers, ("Content-Type", "text/html" if text else "application/json")):
                self.send_header(*header)
            self.end_headers()
            self.wfile.write((body if text else json.dumps(body)).encode())

    def forward(self, cluster):
        """The real server's status and body."""
        connection = HTTPSConnection("127.0.0.1", cluster.ports[0], context=cluster.tls_context())
        try:
            headers = {name: value for name, value in self.headers.items() if name.lower() != "content-length"}
            connection.request(self.command, self.path, self.body, headers)
            response = connection.getresponse()
            return response.status, json.load(response)
        finally:
            connection.close()

    def log_message(self, *_):
        pass


@pytest.fixture
def mock():
    """mock(answer) gives the address of a server on loopback that calls answer(exchange) for each request."""
    with ExitStack() as stack:

        def start(answer):
            server = stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Exchange))
            server.answer = answer
            threading.Thread(target=server.serve_forever, args=[0.01]).start()
            stack.callback(server.shutdown)
            return f"http://127.0.0.1:{server.server_port}"

        yield start


@pytest.fixture
def proxy(mock, cluster, name):
    """proxy(word, meddle) gives the URL of the index by way of a mock that meddles with paths holding the word."""

    def start(word, meddle):
        return mock(lambda ask: meddle(ask) if word in ask.path else ask.reply(*ask.forward(cluster))) + f"/{name}"

    return start
