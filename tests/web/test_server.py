import json
import logging
import re
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import pytest

from girsys import Index
from girsys.errors import StorageError

CONFIGS = ("default", "fast", "bm25", "lucene", "terrier", "paper-a", "paper-b")


def refusal(client, target, method="GET", **options):
    response, body = client.request(target, method, **options)
    return response.status, json.loads(body)["error"]


def test_it_listens_on_loopback_only(site):
    assert site.server.socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize("host", ["example.invalid", "localhost.example.invalid:8000", "127.0.0.1@x.invalid", ""])
@pytest.mark.parametrize("target", ["/", "/api/index"])
def test_a_foreign_host_header_is_refused(site, host, target):
    status, error = refusal(site, target, headers={"Host": host})
    assert (status, site.url in error) == (403, True)


def test_localhost_is_served_on_any_port_as_through_a_tunnel(site):
    assert site.request("/", headers={"Host": "localhost:9"})[0].status == 200


def test_the_page_and_all_that_it_loads_come_from_here(site):
    response, page = site.request("/?q=flood")
    policy = response.getheader("Content-Security-Policy")
    assert "default-src 'none'" in policy and not re.search(r"unsafe|\*|https?:", policy)
    loaded = re.findall(r'<(?:link|script|img)\b[^>]*(?:href|src)="([^"]+)"', page.decode())
    assert len(loaded) > 3 and all(site.request(f"/{path}")[0].status == 200 for path in loaded)


@pytest.mark.parametrize("target", ["/static/../api.py", "/static/%2e%2e/api.py", "/static/", "/api/none"])
def test_no_other_file_is_served(site, target):
    assert refusal(site, target)[0] == 404


@pytest.mark.parametrize("length", [70_000, 3_000_000])
def test_a_url_too_long_to_read_still_gets_its_refusal(site, length):
    status, error = refusal(site, "/api/search?q=" + "a" * length)
    assert (status, "5,000 characters" in error) == (414, True)


@pytest.mark.parametrize(
    "target, status, text", [("/api/places?name=Zürich", b"200", "Switzerland"), ("/api/search?q=a b", b"400", "space")]
)
def test_a_url_as_curl_sends_it(site, target, status, text):
    with socket.create_connection(site.address) as connection:
        connection.sendall(f"GET {target} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n".encode())
        head, _, body = connection.makefile("rb").read().partition(b"\r\n\r\n")
    assert head.split()[1] == status and text in str(json.loads(body))


def test_a_client_that_never_finishes_its_request_is_dropped(site, monkeypatch):
    monkeypatch.setattr("girsys.web.http.protocol.SILENCE_SECONDS", 0.05)
    with socket.create_connection(site.address, timeout=30) as connection, suppress(ConnectionResetError):
        connection.sendall(b"GET /api/ind")
        assert connection.recv(100) == b""


def test_each_request_is_logged_on_one_line(serving, odd_folder, caplog):
    with caplog.at_level(logging.INFO, "girsys.web.http"), serving(odd_folder) as client:
        client.get("document", 404, id="a\nb")
        client.get("health")
    lines = [record.getMessage() for record in caplog.records if record.name.startswith("girsys.web.http")]
    assert len(lines) == 1 and re.fullmatch(r"\S+Z 127.0.0.1 GET /api/document\?id=a%0Ab 404 \d+ ms", lines[0])


def test_only_get_and_head_are_allowed(site):
    assert refusal(site, "/api/search", "POST", body=b"q=flood") == (405, "use GET, with the parameters in the URL")
    assert refusal(site, "/api/search", body=b"q=flood")[0] == 400
    response, body = site.request("/", "HEAD")
    assert (response.status, body) == (200, b"")


@pytest.mark.parametrize(
    "error, status, shown", [(StorageError("the index is damaged"), 503, "damaged"), (KeyError("x"), 500, "terminal")]
)
def test_a_failure_is_json_and_the_server_goes_on(odd_site, monkeypatch, error, status, shown):
    def fail(*_, **__):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr(Index, "search", fail)
        assert shown in odd_site.get("search", status, q="storm")["error"]
    assert odd_site.get("search", q="storm")["hits"]


def test_a_busy_or_impossible_port_gets_one_message(gir, site):
    port = site.address[1]
    busy = gir("serve", "--port", port)
    assert (busy.status, busy.out) == (2, "")
    assert busy.err == f"gir serve: port {port} is in use: give another with --port, or --port 0 for any free one\n"
    assert "from 0 to 65535" in gir("serve", "--port", 70000).err


@pytest.mark.browser
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_the_command_prints_its_url_and_stops_when_told(odd_folder, stop):
    command = [sys.executable, "-m", "girsys", "serve", "-q", "--port", "0", "--index", odd_folder]
    # A shell starts its background jobs with Ctrl-C ignored, and a child would inherit that.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen([*command, "--config", "lucene"], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    signal.signal(signal.SIGINT, inherited)
    try:
        url = process.stdout.readline().decode().strip()
        with build_opener(ProxyHandler({})).open(f"{url}api/index") as response:
            about = json.load(response)
        assert (about["name"], about["config"]) == ("odd", "lucene")
        process.send_signal(stop)
        assert (process.communicate(timeout=30), process.returncode) == ((b"", b""), 0)
    finally:
        process.kill()


@pytest.mark.parametrize("requests", [80, pytest.param(2000, marks=pytest.mark.manual)])
def test_eight_clients_get_the_same_results_as_one(site, requests):
    questions = site.get("index")["examples"][: requests // 40]
    targets = [f"/api/search?{urlencode({'q': q, 'config': config})}" for q in questions for config in CONFIGS]
    targets += ["/api/document?id=DEMO-20020118-01", "/api/places?name=Athens", "/api/search?q=flood&during=2002"]
    alone = {target: site.request(target)[1] for target in targets}

    def agreements(client):
        same = 0
        with closing(site.connect()) as connection:
            for turn in range(requests // 8):
                target = targets[(5 * client + turn) % len(targets)]
                connection.request("GET", target)
                response = connection.getresponse()
                same += (response.status, response.read()) == (200, alone[target])
        return same

    with ThreadPoolExecutor(8) as clients:
        assert sum(clients.map(agreements, range(8))) == requests
