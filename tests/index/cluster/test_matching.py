"""The tests of browsing, put to a cluster of three shards."""

import pytest

from girsys import Index
from girsys.index.cluster import matching
from tests.search.browse import test_browse

pytestmark = pytest.mark.elasticsearch

globals().update({name: test for name, test in vars(test_browse).items() if name.startswith("test_")})


@pytest.fixture(scope="module")
def archive(new_url, environment):
    environment.setenv("GIRSYS_ES_SHARDS", "3")
    with Index.build(test_browse.CORPUS, new_url()) as index:
        yield index


def test_an_offset_past_the_clusters_window(archive, monkeypatch):
    results = test_browse.search(archive, "wheat")
    expected = test_browse.ids(results.browse(sort="date"))[95:]
    monkeypatch.setattr(matching, "PAGE", 40)
    assert test_browse.ids(results.browse(95, "date")) == expected


def test_counts_are_exact_where_a_shard_reports_only_its_commonest(url, monkeypatch):
    monkeypatch.setattr(matching, "_SHARD_MARGIN", 1)
    sources = [f"s{n % 9}" for n in range(200)]
    with Index.build([{"id": n, "text": "rain", "source": s} for n, s in enumerate(sources)], url) as index:
        found = index.search("rain", "lucene")._listing.matched.label_counts(3)["source"]
    assert [count for _, count in found] == [sources.count(name) for name, _ in found] != []
