import json
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import pytest

from girsys.errors import StorageError
from girsys.settings import NAMED_CONFIGS


def refusal(client, target, method="GET", **options):
    response, body = client.request(target, method, **options)
    return response.status, json.loads(body)["error"]


def test_it_listens_on_loopback_only(site):
    assert site.server.socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize("host", ["example.invalid", "localhost.example.invalid:8000", "127.0.0.1@x.invalid", ""])
@pytest.mark.parametrize("target", ["/", "/api/index"])
def test_a_foreign_host_header_is_refused(site, host, target):
    status, error = refusal(site, target, headers={"Host": host})
    assert (status, site.server.url in error) == (403, True)


def test_localhost_is_served_on_any_port_as_through_a_tunnel(site):
    assert site.request("/", headers={"Host": "localhost:9"})[0].status == 200


def test_the_page_and_all_that_it_loads_come_from_here(site):
    response, page = site.request("/?q=flood")
    policy = response.getheader("Content-Security-Policy")
    assert "default-src 'none'" in policy and not re.search(r"unsafe|\*|https?:", policy)
    loaded = re.findall(r'<(?:link|script|img)\b[^>]*(?:href|src)="([^"]+)"', page.decode())
    assert len(loaded) > 3 and all(site.request(path)[0].status == 200 for path in loaded)


@pytest.mark.parametrize("target", ["/static/../server.py", "/static/%2e%2e/api.py", "/static/", "/api/none"])
def test_no_other_file_is_served(site, target):
    assert refusal(site, target)[0] == 404


def test_a_url_too_long_to_read_still_gets_its_refusal(site):
    status, error = refusal(site, "/api/search?q=" + "a" * 3_000_000)
    assert (status, "5,000 characters" in error) == (414, True)


def test_only_get_and_head_are_allowed(site):
    assert refusal(site, "/api/search", "POST", body=b"q=flood") == (405, "use GET, with the parameters in the URL")
    assert refusal(site, "/api/search", body=b"q=flood")[0] == 400
    response, body = site.request("/", "HEAD")
    assert (response.status, body) == (200, b"")


@pytest.mark.parametrize(
    "error, status, shown", [(StorageError("the index is damaged"), 503, "damaged"), (KeyError("x"), 500, "terminal")]
)
def test_a_failure_is_json_and_the_server_goes_on(odd_site, odd_index, monkeypatch, error, status, shown):
    def fail(*_, **__):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr(odd_index, "search", fail)
        assert shown in odd_site.get("search", status, q="storm")["error"]
    assert odd_site.get("search", q="storm")["hits"]


def test_a_busy_or_impossible_port_gets_one_message(gir, site):
    port = site.server.server_address[1]
    busy = gir("serve", "--port", port)
    assert (busy.status, busy.out) == (2, "")
    assert busy.err == f"gir serve: port {port} is in use: give another with --port, or --port 0 for any free one\n"
    assert "from 0 to 65535" in gir("serve", "--port", 70000).err


@pytest.mark.browser
def test_the_command_prints_its_url_and_stops_on_ctrl_c(odd_index):
    command = [sys.executable, "-m", "girsys", "serve", "-q", "--port", "0", "--index", odd_index.store.location]
    # A shell starts its background jobs with Ctrl-C ignored, and a child would inherit that.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen([*command, "--config", "lucene"], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    signal.signal(signal.SIGINT, inherited)
    try:
        url = process.stdout.readline().decode().strip()
        with build_opener(ProxyHandler({})).open(f"{url}api/index") as response:
            about = json.load(response)
        assert (about["name"], about["config"]) == ("odd", "lucene")
        process.send_signal(signal.SIGINT)
        assert (process.communicate(timeout=30), process.returncode) == ((b"", b""), 0)
    finally:
        process.kill()


@pytest.mark.parametrize("requests", [80, pytest.param(2000, marks=pytest.mark.manual)])
def test_eight_clients_get_the_same_results_as_one(site, requests):
    questions = site.get("index")["examples"]
    targets = [f"/api/search?{urlencode({'q': q, 'config': config})}" for q in questions for config in NAMED_CONFIGS]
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
