import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from girsys import Index
from girsys.errors import InputError, ServiceError, StorageError, UsageError
from girsys.formats.corpora.corpus import CorpusOptions
from girsys.index.build import build_index, delete_documents
from girsys.index.cluster import layout, loader

pytestmark = pytest.mark.elasticsearch

MANY = [{"id": f"d{n}", "text": f"Flood number {n} hit Prague.", "date": "2002-08-14"} for n in range(30)]


def ids_at(url):
    with Index.open(url) as index:
        return sorted(record.id for record in index.store.all_filters())


def ids_of(documents):
    return sorted(document["id"] for document in documents)


@pytest.fixture
def indexes(cluster, name):
    """Each of the cluster's indexes under the name, with its count of deleted documents."""
    return lambda: {
        row["index"]: int(row["docs.deleted"]) for row in cluster.ask("GET", f"/_cat/indices/{name}*?format=json")
    }


def test_a_rebuild_is_seen_only_when_complete_and_an_open_index_follows_it(cluster, proxy, url, news, indexes):
    build_index(news, url)
    with pytest.raises(UsageError, match="--append"):
        build_index(MANY, url)
    first, seen = indexes(), []

    def look_first(swap):
        seen.append((len(indexes()), ids_at(url)))
        swap.reply(*swap.forward(cluster))

    with Index.open(url) as index:
        build_index(MANY, proxy("_aliases", look_first), overwrite=True)
        assert len(index.search("flood").ranking) == len(MANY)
    assert seen == [(2, ids_of(news))]
    assert len(indexes()) == 1
    assert indexes() != first


def test_a_failed_rebuild_leaves_the_old_index_and_nothing_else(url, news, indexes):
    build_index(news, url)
    before = indexes()
    with pytest.raises(InputError):
        build_index([*MANY, MANY[0]], url, overwrite=True)
    assert (indexes(), ids_at(url)) == (before, ids_of(news))


def test_append_replace_and_delete(url, news):
    build_index(news[:3], url)
    summary = build_index([news[0], news[1] | {"text": "A storm"}, news[3]], url, append=True)
    assert (summary.indexed, summary.replaced, summary.reused, summary.size) == (3, 2, 1, 4)
    assert delete_documents(url, ["lima", "absent"]) == 1
    with Index.open(url) as index:
        assert index.search("storm").ranking.ids == ("blank",)
        assert len(index) == 3
    with pytest.raises(UsageError, match="every document"):
        delete_documents(url, ids_of(news))


def test_parts_load_side_by_side_and_repeating_one_changes_nothing(url, indexes, caplog):
    with ThreadPoolExecutor() as machines:
        counts = list(machines.map(lambda part: build_index(MANY, url, part=part).indexed, ["1/3", "2/3"]))
    assert f"-first-load: 3. {url} lacks" in caplog.text
    assert len(ids_at(url)) == sum(counts) < len(MANY)
    build_index(MANY, url, part="3/3")
    again = build_index(MANY, url, part="2/3")
    assert (again.reused, again.annotated, again.size) == (counts[1], 0, len(MANY))
    assert (ids_at(url), list(indexes().values())) == (ids_of(MANY), [0])


def test_a_rebuild_in_parts_is_swapped_in_by_the_last(url, news, indexes):
    build_index(news, url)
    for part in ("2/2", "2/2"):
        build_index(MANY, url, part=part, overwrite=True)
        assert ids_at(url) == ids_of(news)
    build_index(MANY, url, part="1/2", overwrite=True)
    assert (ids_at(url), len(indexes())) == (ids_of(MANY), 1)


def test_an_abandoned_rebuild_is_cleared_away_but_not_a_neighbour(url, news, indexes):
    build_index(news, f"{url}-2")
    build_index(MANY, url, part="1/2", overwrite=True)
    build_index(news, url)
    assert len(indexes()) == 2
    assert ids_at(f"{url}-2") == ids_of(news)


def test_an_index_that_girsys_did_not_make_is_never_touched(cluster, url, name, news, indexes):
    cluster.ask("PUT", f"/{name}")
    with pytest.raises(StorageError, match="not an index that girsys built"):
        build_index(news, url, overwrite=True)
    assert list(indexes()) == [name]


def test_each_refused_document_is_named_with_its_reason(cluster, proxy, url, caplog):
    def spoil(ask):
        for document_id in (b"d1", b"d3"):
            ask.body = ask.body.replace(b'"id":"%s"' % document_id, b'"id":{"a":1}')
        ask.reply(*ask.forward(cluster))

    spoiling = proxy("_bulk", spoil)
    with pytest.raises(ServiceError, match=r"2 documents failed.*--skip-bad"):
        build_index(MANY[:5], spoiling)
    for document_id in ("d1", "d3"):
        assert f"the document {document_id} was not indexed: " in caplog.text
    assert caplog.text.count("failed to parse field [id]") == 2
    with pytest.raises(StorageError, match="does not exist"):
        Index.open(url)
    summary = build_index(MANY[:5], spoiling, corpus=CorpusOptions(skip_bad=True))
    assert (summary.read, summary.indexed, len(summary.skipped)) == (5, 3, 2)
    assert ids_at(url) == ["d0", "d2", "d4"]


def test_refusals_lost_answers_and_a_limit_on_size_lose_and_repeat_nothing(cluster, proxy, url, indexes):
    troubles = ["busy", "lost", "one busy"]
    busy = {"status": 429, "error": {"type": "es_rejected_execution_exception", "reason": "full"}}

    def trouble(ask):
        if ask.body.count(b'"number"') > 20:
            return ask.reply(413, "")
        kind = troubles.pop(0) if troubles and b'"number"' in ask.body else ""
        if kind == "busy":
            return ask.reply(429, busy)
        status, body = ask.forward(cluster)
        if kind == "one busy":
            body["items"][2] = {"create": busy}
        return kind == "lost" or ask.reply(status, body)

    summary = build_index(MANY, proxy("_bulk", trouble))
    assert (troubles, summary.indexed, summary.replaced) == ([], len(MANY), 0)
    assert (ids_at(url), list(indexes().values())) == (ids_of(MANY), [0])


def test_a_swap_whose_answer_is_lost(cluster, proxy, url, news):
    build_index(news, url)
    lost = threading.Event()

    def lose_the_first(ask):
        answer = ask.forward(cluster)
        return ask.reply(*answer) if lost.is_set() else lost.set()

    build_index(MANY, proxy("_aliases", lose_the_first), overwrite=True)
    assert ids_at(url) == ids_of(MANY)


def test_the_count_is_verified(cluster, proxy):
    def drop_the_last(ask):
        if b'"number"' not in ask.body:
            return ask.reply(*ask.forward(cluster))
        ask.body = b"".join(ask.body.splitlines(keepends=True)[:-2])
        status, body = ask.forward(cluster)
        return ask.reply(status, {"items": [*body["items"], {"create": {"status": 201}}]})

    with pytest.raises(ServiceError, match="accepted 30 documents but holds 29"):
        build_index(MANY, proxy("_bulk", drop_the_last))


def test_two_ids_with_one_hash_never_overwrite_each_other(url, monkeypatch):
    for module in (layout, loader):
        monkeypatch.setattr(module, "number_of", lambda _: 7)
    build_index(MANY[:1], url)
    with pytest.raises(ServiceError, match="d1 was not indexed: its id has the same hash as d0"):
        build_index(MANY[1:2], url, append=True)
    assert ids_at(url) == ["d0"]


def test_exported_filters_can_be_edited_and_loaded_again(gir, url, news, jsonl, tmp_path):
    build_index(news, url)
    assert gir("export", "--index", url, "-o", tmp_path / "f.xml").status == 0
    (tmp_path / "f.xml").write_text((tmp_path / "f.xml").read_text("utf-8").replace("1990-03", "1991-03"), "utf-8")
    assert gir("index", jsonl(news), "--index", url, "--append", "--filters", tmp_path / "f.xml").status == 0
    with Index.open(url) as index:
        assert [mention.period.value for mention in index.document("praha/é")[1].dates] == ["1991-03"]
    assert json.loads(gir("info", url, "--json").out)["settings"]["filters"] == "imported"
