import json
import os
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from girsys.errors import ServiceError, UsageError

KNOWN = {"xyzzyville": "Xyzzyville, Nowhere", "plughton": "Plughton Road Bakery, Nowhere"}


class Nominatim(BaseHTTPRequestHandler):
    def do_GET(self):
        asked = parse_qs(urlsplit(self.path).query)
        name = asked["q"][0]
        self.server.asked.append(name)
        found = [{"lat": "10.5", "lon": "-20.25", "display_name": KNOWN[name.lower()]}] if name.lower() in KNOWN else []
        if found and asked.get("accept-language") != ["en"]:
            found[0]["display_name"] = "Ксиззивиль"
        status, body = self.server.fault or (200, json.dumps(found))
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def service(gazetteer, tmp_path, monkeypatch):
    monkeypatch.setenv("GIRSYS_CACHE", str(tmp_path))
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    with HTTPServer(("127.0.0.1", 0), Nominatim) as server:
        server.asked, server.fault, server.url = [], None, f"http://127.0.0.1:{server.server_port}"
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


def test_an_unknown_place_is_asked_for_once(ask, service):
    for question in ("floods in Xyzzyville", "floods in xyzzyville"):
        statement = ask(question, geocoder=service.url).description
        assert [(w.relation, w.place.lat, w.place.lon) for w in statement.where] == [("near", 10.5, -20.25)]
        assert statement.what == ("flood",)
    assert ask("floods", place="Xyzzyville", geocoder=service.url).description.where[0].place.name == "Xyzzyville"
    assert service.asked == ["Xyzzyville"]


def test_known_places_and_other_words_are_never_sent(ask, service):
    ask("Qwerty floods in Peru in March in schools", place="Lima", geocoder=service.url)
    assert service.asked == []


def test_a_match_with_another_name_is_not_taken(ask, service):
    assert ask("floods in Plughton", geocoder=service.url).description.where == ()
    assert service.asked == ["Plughton"]


def test_no_such_place_is_cached_for_a_while(ask, service, tmp_path):
    for age, requests in ((None, 1), (None, 1), (0, 2)):
        for path in tmp_path.glob("geocoder/*") if age is not None else ():
            os.utime(path, (age, age))
        with pytest.raises(UsageError, match="neither the gazetteer nor the geocoder"):
            ask("floods", place="Qqqq", geocoder=service.url)
        assert len(service.asked) == requests


@pytest.mark.parametrize(
    "fault", [(503, ""), (429, ""), (403, ""), (200, "<html>"), (200, '{"error": "busy"}'), (200, "[{}]"), (200, "[3]")]
)
def test_an_outage_is_reported_and_not_cached(ask, service, fault):
    service.fault = fault
    with pytest.raises(ServiceError, match="failed when asked for 'Xyzzyville'"):
        ask("floods in Xyzzyville", geocoder=service.url)
    service.fault = None
    assert ask("floods in Xyzzyville", geocoder=service.url).description.where


def test_a_damaged_cache_is_asked_again(ask, service, tmp_path):
    ask("floods in Xyzzyville", geocoder=service.url)
    next(tmp_path.glob("geocoder/*")).write_text("{")
    assert ask("floods in Xyzzyville", geocoder=service.url).description.where
    assert len(service.asked) == 2


def test_openstreetmap_is_credited_whenever_its_place_is_used(ask, service, caplog):
    for question in ("floods in Xyzzyville", "the first floods in Xyzzyville", "floods in Peru"):
        ask(question, geocoder=service.url)
    assert ["found Xyzzyville. Data © OpenStreetMap contributors" in line for line in caplog.messages] == [True, True]
