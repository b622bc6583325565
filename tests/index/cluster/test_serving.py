import time

import pytest

from girsys import Index
from tests.web.conftest import serving_index

pytestmark = pytest.mark.elasticsearch


def storm(town, date):
    return {"id": town, "date": date, "text": f"A storm hit {town} on Monday.", "source": f"{town} Post"}


def test_the_server_counts_exports_and_follows_a_cluster(url):
    Index.build([storm("Oslo", "2001-03-06"), storm("Lisbon", "2003-07-01")], url).close()
    with serving_index(url) as client:
        results = client.get("search", q="storm", sort="oldest", counts=1)
        assert [hit["id"] for hit in results["hits"]] == ["Oslo", "Lisbon"]
        assert {source["name"] for source in results["counts"]["sources"]} == {"Oslo Post", "Lisbon Post"}
        assert results["answer"]["events"][0]["evidence"][0]["marks"]
        Index.build([storm("Dublin", "2005-01-04")], url, append=True).close()
        deadline = time.monotonic() + 30
        while client.get("index")["documents"] < 3 and time.monotonic() < deadline:
            time.sleep(0.2)
        assert client.get("index")["last_date"] == "2005-01-04" and client.get("health") == {"status": "ok"}
        assert client.request("/api/export?q=storm&format=jsonl&published=2003/2005")[1].count(b"\n") == 2
