"""Any series of appends, replacements, deletions and merges gives what a fresh build of the same documents gives."""

import json
import random
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from girsys import Index
from girsys.annotate.terms import terms_of
from girsys.index.build import build_index, compact_index, delete_documents
from girsys.index.folder import merging, retrieval
from girsys.index.folder.merging import Size, choose_merge
from girsys.index.locate import open_store
from girsys.index.packed.packing import forward_to_bytes
from girsys.locations import bundled
from girsys.records.period import Period
from girsys.records.request import Request

DEMO = [json.loads(line) for line in bundled("demo/documents.jsonl").read_text("utf-8").splitlines()]
# Short texts that tie with their copies, empty ones, and two words that share a key.
SHORT = ["A flood in Germany.", "A quake in Peru.", "Germany voted.", "the", "plumless flood", "buckeroo flood"]
QUESTIONS = ["floods in Germany in 2002", "Where did an earthquake kill people?", "plumless"]


@pytest.fixture(autouse=True)
def small_segments(monkeypatch):
    """So that a few dozen documents make several segments, and a search has to ask twice."""
    monkeypatch.setattr(merging, "FLOOR", 0)
    monkeypatch.setattr(retrieval, "_SPARE", 1)


def changed_at_random(folder, chance):
    """Yields the documents that the index should hold, in order, after each change."""
    held = {}
    for size in (100, 14, 0, 2, 0, 0, 14):
        if size:
            records = [
                {
                    **(chance.choice(DEMO) if chance.random() < 0.5 else {"text": chance.choice(SHORT)}),
                    "id": f"d{number}",
                    "source": chance.choice(("Wire", "Post")),
                }
                for number in chance.sample(range(200), size)
            ]
            build_index(records, folder, append=True)
            for record in records:
                if held.get(record["id"]) != record:
                    held.pop(record["id"], None)
                    held[record["id"]] = record
        else:
            gone = chance.sample(sorted(held), chance.randint(1, 3))
            assert delete_documents(folder, gone) == len(gone)
            held = {name: record for name, record in held.items() if name not in gone}
        yield list(held.values())


def stored(store, ids):
    """All that a store says of itself and of these documents, free of their numbers."""
    numbers = store.numbers(ids)
    documents, forward = store.documents(numbers), store.forward(numbers)
    terms = sorted({term for record in DEMO for term in terms_of(record["text"])} | {"plumless", "buckeroo"})
    about = {name: value for name, value in store.info(verify=True).items() if name not in LAYOUT}
    places = store.place_rows(forward.places.rows["id"])
    return (
        (about, store.size, store.mean_length, store.period, store.ids(numbers), documents),
        (repr(store.filters(numbers)), forward_to_bytes(forward), sorted(record.id for record in store.all_filters())),
        (store.document_frequencies(terms).tolist(), store.collection_frequencies(terms).tolist()),
        [store.spell(forward.terms[i], numbers[i : i + 1]) for i in range(len(ids))],
        (places.lat.tolist(), [row[row != 0].tolist() for row in places.within], store.similar_terms("flod")),
        (store.label_counts(numbers, None), store.label_counts(numbers, 2)),
        store.with_labels(numbers, ["sWire"]).tolist(),
        store.select(Request({"flood": 1}, fields=(("source", "post"),)))[numbers].tolist(),
    )


LAYOUT = ("location", "created", "segments", "deleted", "engines", "bytes")


def retrieved(store, **options):
    germany, results = store.gazetteer.lookup("Germany")[0].id, []
    for depth in (1, 3, 12, 1000):
        plain = Request(
            dict(zip(terms_of("flood quake people plumless"), (1, 2, 0.5, 1), strict=True)), depth, **options
        )
        placed = replace(plain, places=(germany,), place_boost=6, floor=0.5)
        requests = [plain, replace(plain, fields=(("Source", "WIRE"),)), replace(plain, k1=2, b=1)]
        asked = [(engine, request) for engine in ("lucene", "terrier") for request in requests]
        dated = replace(placed, periods=(Period.parse("2002"),), time_boost=4)
        asked += [("lucene", request) for request in (placed, replace(placed, terms={}), dated)]
        for numbers, scores in store.retrieve(asked):
            results.append(dict(zip(store.ids(numbers), scores.tolist(), strict=True)))
    return results


def near(results):
    return [pytest.approx(scores, rel=1e-5) for scores in results]


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.manual) for seed in (1, 2))])
def test_any_order_of_changes_equals_a_fresh_build(tmp_path, seed):
    chance, changed, shapes = random.Random(seed), tmp_path / "changed", []
    for step, records in enumerate(changed_at_random(changed, chance)):
        if step < 5:
            continue
        # With ties by id, even the order of the documents does not count. Without, it must be the same.
        by_id = step == 5
        build_index(chance.sample(records, len(records)) if by_id else records, tmp_path / "fresh", overwrite=True)
        ids = chance.sample([record["id"] for record in records], len(records))
        with Index.open(changed) as index, Index.open(tmp_path / "fresh") as fresh:
            shapes.append((index.info()["segments"], index.info()["deleted"]))
            assert stored(index.store, ids) == stored(fresh.store, ids)
            assert retrieved(index.store, ties_by_id=by_id) == near(retrieved(fresh.store, ties_by_id=by_id))
            for question, config in [*((question, "fast") for question in QUESTIONS), (QUESTIONS[0], "default")]:
                ours, theirs = (each.score(question, config).ranking for each in (index, fresh))
                assert list(ours.ids) == list(theirs.ids) and list(ours.scores) == pytest.approx(list(theirs.scores))
    assert shapes[0][0] > 1 and shapes[0][1] > 0
    compact_index(changed)
    with closing(open_store(changed)) as store, closing(open_store(tmp_path / "fresh")) as fresh:
        assert (store.info()["segments"], store.info()["deleted"]) == (1, 0)
        assert stored(store, ids) == stored(fresh, ids) and retrieved(store) == retrieved(fresh)


def test_a_small_change_leaves_the_old_segment_alone(tmp_path):
    build_index(DEMO, tmp_path)
    (segment,) = tmp_path.glob("segment-*")
    before = {path: path.stat().st_mtime_ns for path in segment.rglob("*")}
    build_index([{"id": "new", "text": "Snow"}, {**DEMO[0], "text": "Hail"}], tmp_path, append=True)
    delete_documents(tmp_path, [DEMO[1]["id"]])
    assert {path: path.stat().st_mtime_ns for path in segment.rglob("*")} == before
    assert sorted(path.name.split("-")[0] for path in tmp_path.glob("*/")) == [
        "gazetteer",
        "segment",
        "segment",
        "tombstones",
    ]


def test_a_reader_follows_commits_and_the_old_one_still_answers(index, found):
    with closing(open_store(index)) as old:
        assert old.refreshed() is old
        build_index([{"id": "lima", "text": "Snow"}], index, append=True)
        compact_index(index)
        with closing(old.refreshed()) as new:
            assert [list(hits) for hits in found(new, "snow deep") + found(old, "deep")] == [["lima"]] * 4
            assert found(new, "deep") == found(old, "snow") == [{}, {}]
            assert new.refreshed() is new and new.location == old.location


def test_years_of_daily_appends_leave_few_segments_and_merge_little(monkeypatch):
    monkeypatch.setattr(merging, "FLOOR", 50_000)
    sizes, written, counts = [100_000_000], [], []
    for _ in range(3 * 365):
        sizes.append(12_000)
        if merged := choose_merge([Size(size, size) for size in sizes]):
            written.append(sum(sizes[merged.start : merged.stop]))
            sizes[merged.start : merged.stop] = written[-1:]
        counts.append(len(sizes))
    assert max(counts) <= 7 and max(written) <= merging.MOST and np.sum(written) < 12 * 12_000 * len(counts)


def test_a_segment_is_written_again_when_a_third_is_deleted_unless_it_is_too_large():
    assert [len(choose_merge([Size(live, 900)])) for live in (601, 599)] == [0, 1]
    assert not choose_merge([Size(merging.MOST + 1, 3 * merging.MOST)])
