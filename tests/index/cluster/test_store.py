import json
import random
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from urllib.request import ProxyHandler, build_opener

import numpy as np
import pytest

from girsys import Index, read_topics
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.errors import ServiceError, StorageError, UsageError
from girsys.index.build import build_index, compact_index, delete_documents
from girsys.index.cluster import gazetteer_copy
from girsys.index.cluster import store as cluster_store
from girsys.index.cluster.layout import number_of
from girsys.index.locate import open_store
from girsys.index.packed.packing import forward_to_bytes
from girsys.locations import bundled
from girsys.records.document import Document
from girsys.records.forward_index import term_key
from girsys.records.request import Request
from girsys.settings import Settings, load_settings

pytestmark = pytest.mark.elasticsearch

TOPICS, QRELS = bundled("topics/demo.xml"), bundled("qrels/demo.qrels")


@pytest.fixture(scope="module")
def demo_url(new_url):
    url = new_url()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GIRSYS_ES_SHARDS", "3")
        build_index(bundled("demo/documents.jsonl"), url)
    return url


def test_it_holds_what_a_folder_holds(store, url, news):
    build_index(news, url)
    ids, terms = [document["id"] for document in news], ["quak", "flood", "absent"]

    def holdings(opened):
        numbers = opened.numbers(ids)
        forward, info = opened.forward(numbers), opened.info(verify=True)
        spans = [(number, *ends) for number in numbers.tolist() for ends in ((0, 20), (14, 99))]
        rows = opened.place_rows(forward.places.rows["id"])
        own = (
            "location",
            "fingerprint",
            "created",
            "distinct_terms",
            "distinct_places",
            "bytes",
            "settings",
            "versions",
            "cluster",
            "segments",
            "deleted",
            "engines",
        )
        return {
            "sizes": (opened.size, opened.mean_length, opened.numbers(["absent"]).tolist()),
            "records": (opened.ids(numbers), opened.documents(numbers), opened.filters(numbers)),
            "passages": (opened.headers(numbers), opened.texts(spans), opened.mentions(spans)),
            "whole": (opened.period, opened.vector_model, opened.similar_terms("flod"), opened.similar_terms("saw")),
            "forward": forward_to_bytes(forward),
            "places": ([opened.place(id).label for id in rows.ids], rows.lat.tolist(), rows.within.max(1).tolist()),
            "counts": (opened.document_frequencies(terms).tolist(), opened.collection_frequencies(terms).tolist()),
            "spelled": opened.spell(np.array([term_key("flood")], np.uint32), numbers),
            "top": sorted(place["name"] for place in info.pop("top_places")),
            "info": {name: value for name, value in info.items() if name not in own},
        }

    with closing(open_store(url)) as opened:
        assert holdings(opened) == holdings(store)
    with pytest.raises(UsageError, match="closed"):
        opened.document_frequencies(["new"])


@pytest.mark.parametrize(
    "settings", [{"config": "fast"}, {"config": "fast", "strict": True}, {"config": "lucene", "expansion": "bo1"}]
)
def test_three_shards_score_as_the_local_index_does(demo, demo_url, settings):
    # Both get one expansion, since ties among the documents that it is learnt from go by their numbers.
    config = load_settings(**settings)
    queries = [demo.complete(demo.analyze(topic), config) for topic in read_topics(TOPICS)]
    with Index.open(demo_url) as index:
        theirs, ours = index.run(queries, config), demo.run(queries, config)
    for topic, ranking in ours.items():
        expected = dict(zip(ranking.ids, ranking.scores, strict=True))
        assert dict(zip(theirs[topic].ids, theirs[topic].scores, strict=True)) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("config", ["fast", "default"])
@pytest.mark.parametrize(
    "question",
    [
        "When and where did a volcano erupt in Africa during 2002?",
        "How many earthqakes were there after the Concorde crash?",
        "When did Vladimir Putin die?",
    ],
)
def test_answers_hits_and_counts_are_a_folders(demo, demo_url, question, config):
    def seen(index):
        results = index.search(question, config, k=3)
        events = [(event.period, event.place, event.evidence) for event in results.answer.events]
        hits = [(hit.id, hit.snippet, hit.marks, hit.places) for hit in results.hits]
        return results.answer.verdict, events, hits, results.query.spelling, results.total, results.counts()

    with Index.open(demo_url) as index:
        assert seen(index) == seen(demo)


def test_scores_depend_on_neither_shards_nor_history(new_url, monkeypatch):
    chance = random.Random(1)
    words = [f"w{n}" for n in range(12)]
    kept = [{"id": f"d{n}", "text": " ".join(chance.choices(words, k=chance.randint(1, 60)))} for n in range(1300)]
    gone = [{"id": f"x{n}", "text": "w0 w0"} for n in range(100)]
    plain, worn = new_url(), new_url()
    build_index(kept, plain)
    monkeypatch.setenv("GIRSYS_ES_SHARDS", "4")
    build_index([*gone, *kept[50:], *(document | {"text": "w1"} for document in kept[:50])], worn)
    build_index(kept, worn, append=True)
    delete_documents(worn, [document["id"] for document in gone])
    usual = Request({"w0": 1, "w1": 0.5}, 25, Settings().k1, Settings().b)
    answers = []
    for url in (plain, worn):
        with closing(open_store(url)) as store:
            found = store.retrieve([("lucene", usual), ("terrier", replace(usual, k1=3, b=0.1))])
            answers.append((store.fingerprint, [(numbers.tolist(), scores.tolist()) for numbers, scores in found]))
    assert answers[0] == answers[1]


def test_bo1_says_that_it_estimates_until_compacting_has_removed_what_was_deleted(url, news, caplog):
    def counted():
        caplog.clear()
        with closing(open_store(url)) as store:
            return store.collection_frequencies(["quak"]).tolist(), "are estimates" in caplog.text

    build_index([*news, *({"id": f"n{n}", "text": "Snow."} for n in range(40))], url)
    assert counted() == ([4], False)
    delete_documents(url, ["lima"])
    assert counted() == ([2], True)
    # The cluster keeps the last half minute's deletions for its replicas.
    deadline = time.monotonic() + 90
    while counted() != ([1], False):
        assert time.monotonic() < deadline
        time.sleep(3)
        compact_index(url)


def test_a_documents_own_fields_are_kept_and_limit_a_search(url):
    metadata = {"desk": ["World", "Weather"], "a.b": "1"}
    first = Document("a", "A flood.", None, "Title", "https://example.org/a", "AFP", metadata)
    with Index.build([first, Document("b", "A flood.", source="EFE")], url) as index:

        def found(*fields):
            return sorted(
                index.store.ids(index.store.retrieve([("lucene", Request({"flood": 1}, fields=fields))])[0][0])
            )

        assert (index.document("a")[0], index.info(verify=True)["verified"]) == (first, True)
        assert found(("source", "afp"), ("source", "EFE")) == ["a", "b"]
        assert found(("Desk", "weather")) == ["a"]
        assert found(("desk", "World"), ("source", "EFE")) == []


def test_a_commit_gives_a_new_store(url, news, monkeypatch):
    monkeypatch.setattr(cluster_store, "_TRUSTED_SECONDS", 0)
    build_index(news[:2], url)
    with closing(open_store(url)) as first:
        assert first.refreshed() is first
        build_index(news, url, append=True)
        with closing(first.refreshed()) as second:
            assert (second is first, second.size, second.refreshed()) == (False, len(news), second)


def test_two_engines_with_one_request_cost_one_search(cluster, proxy, url, news):
    build_index(news, url)
    asked = []
    counting = proxy("dfs_query_then_fetch", lambda ask: (asked.append(ask.body), ask.reply(*ask.forward(cluster))))
    with closing(open_store(counting)) as store:
        first, second = store.retrieve([(engine, Request({"flood": 1})) for engine in ("lucene", "terrier")])
    assert (len(asked), len(first.numbers), len(second.numbers)) == (1, 2, 2)


def test_the_commands(gir, demo_url, tmp_path):
    hits = json.loads(gir("search", "floods in Central Europe in 2002", "--index", demo_url, "--json").out)["hits"]
    assert hits[0]["date"].startswith("2002-08")
    assert gir("run", TOPICS, "--index", demo_url, "--config", "paper-a", "-o", tmp_path / "run").status == 0
    assert gir("run", tmp_path / "run.json", "-o", tmp_path / "again").status == 0
    assert (tmp_path / "again").read_bytes() == (tmp_path / "run").read_bytes()
    assert gir("sweep", TOPICS, QRELS, "--index", demo_url, "--config", "default", "-o", tmp_path / "s").status == 0
    assert "primary shards 3" in gir("info", demo_url).out


def test_serve_follows_an_append(url, news):
    def total():
        with build_opener(ProxyHandler({})).open(f"{page}api/search?q=floods&config=fast") as response:
            return json.load(response)["total"]

    build_index(news[:3], url)
    command = [sys.executable, "-m", "girsys", "serve", "--index", url, "--port", "0", "--config", "fast"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            page = server.stdout.readline().strip()
            assert total() == 1
            build_index(news, url, append=True)
            deadline = time.monotonic() + 60
            while total() == 1 and time.monotonic() < deadline:
                time.sleep(0.2)
            assert total() == 2
        finally:
            server.kill()


def test_no_jvm_is_started(url, news, jsonl, tmp_path):
    commands = [["index", str(jsonl(news))], ["run", str(TOPICS), "--config", "paper-a", "-o", str(tmp_path / "run")]]
    program = f"""
import sys
import time
from girsys.cli.main import main
print([main([*words, "--index", {url!r}]) for words in {commands!r}], "jnius" in sys.modules)
"""
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert printed.endswith("[0, 0] False\n")


def test_a_lost_shard_is_an_error(cluster, url, name, demo_url, monkeypatch):
    monkeypatch.setenv("GIRSYS_ES_PATIENCE", "0")
    (mappings,) = cluster.ask("GET", f"/{demo_url.rpartition('/')[2]}/_mapping").values()
    # The one node may hold only one of the two shards.
    settings = {"number_of_shards": 2, "routing.allocation.total_shards_per_node": 1, "similarity.girsys.type": "BM25"}
    cluster.ask("PUT", f"/{name}?timeout=1s", {"settings": settings, **mappings})
    with pytest.raises(ServiceError, match="lost shards"):
        Index.open(url)


def test_a_newer_format_and_a_changed_document_are_noticed(cluster, url, name, news):
    build_index(news, url)
    cluster.ask("POST", f"/{name}/_update/{number_of('lima')}?refresh=true", {"doc": {"text": "Nothing happened."}})
    with Index.open(url) as index, pytest.raises(StorageError, match="checksum is wrong for lima"):
        index.info(verify=True)
    cluster.ask("PUT", f"/{name}/_mapping", {"_meta": {"girsys": {"format_version": 99}}})
    with pytest.raises(StorageError, match="format version 99"):
        Index.open(url)


def test_a_custom_gazetteer_travels_with_the_index(gir, url, news, tmp_path, monkeypatch):
    (tmp_path / "own.csv").write_text("name,lat,lon\nZorbleton,10,20\n")
    assert gir("gazetteer", "--add", tmp_path / "own.csv", "-o", tmp_path / "own.sqlite").status == 0
    build_index(news, url, gazetteer=tmp_path / "own.sqlite")
    with pytest.raises(UsageError, match="another gazetteer"):
        build_index(news, url, append=True, gazetteer=Gazetteer.open())
    (tmp_path / "own.sqlite").unlink()
    monkeypatch.setattr(gazetteer_copy, "cache_folder", lambda: tmp_path / "cache")
    build_index([{"id": "z", "text": "A storm hit Zorbleton."}], url, append=True)
    with Index.open(url) as index:
        assert index.document("z")[1].places[0].place.lon == 20
        assert index.analyze("storms in Zorbleton").description.where[0].place.lat == 10
