"""Engines that live in a folder: moved, damaged, closed, and out of room."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from girsys.engines.bridge import in_java, java_class
from girsys.engines.engine import Entry
from girsys.engines.lucene import writer as lucene_writer
from girsys.engines.registry import ENGINES, open_engine, open_writer, versions
from girsys.engines.terrier import writer as terrier_writer
from girsys.errors import StorageError, UsageError
from girsys.records.request import Request

ENTRIES = [Entry(f"word{n} common") for n in range(30)]
every_engine = pytest.mark.parametrize("name", ENGINES)


def find(name, folder, term):
    with closing(open_engine(name, folder)) as engine:
        return engine.search(Request({term: 1})).numbers.tolist()


@every_engine
def test_a_moved_index_opens_and_is_never_written_to(name, write, tmp_path):
    folder = write(name, ENTRIES).rename(tmp_path / "moved é, 100%.gz")
    for path in (*folder.iterdir(), folder):
        path.chmod(0o555)
    before = {path: path.stat().st_mtime_ns for path in (folder, *folder.iterdir())}
    assert find(name, folder, "word7") == [7]
    assert {path: path.stat().st_mtime_ns for path in (folder, *folder.iterdir())} == before


@every_engine
def test_any_file_cut_short_or_missing_is_noticed(name, write, tmp_path):
    whole = write(name, ENTRIES)
    for path in whole.iterdir():
        copy = shutil.copytree(whole, tmp_path / path.name)
        for damage in (lambda file: file.write_bytes(file.read_bytes()[:-3] or b"x"), lambda file: file.unlink()):
            damage(copy / path.name)
            with pytest.raises(StorageError, match="damaged"):
                find(name, copy, "word7")


def test_terrier_notices_postings_overwritten_in_place(write):
    folder = write("terrier", ENTRIES)
    postings = folder / "data.inverted.bf"
    postings.write_bytes(bytes(postings.stat().st_size))
    with pytest.raises(StorageError, match=r"data\.inverted\.bf"):
        open_engine("terrier", folder)


@every_engine
def test_a_missing_folder_is_not_made(name, tmp_path):
    with pytest.raises(StorageError):
        open_engine(name, tmp_path / "absent")
    assert not (tmp_path / "absent").exists()


@every_engine
def test_closing_waits_for_searches_and_refuses_later_ones(name, write):
    engine = open_engine(name, write(name, ENTRIES))

    def search_until_closed():
        with pytest.raises(StorageError, match="closed"):
            while True:
                assert len(engine.search(Request({"common": 1})).numbers) == 30

    with ThreadPoolExecutor(3) as pool:
        searches = [pool.submit(search_until_closed) for _ in range(3)]
        engine.search(Request({"common": 1}))
        engine.close()
        engine.close()
    assert [search.exception() for search in searches] == [None] * 3


@every_engine
@pytest.mark.parametrize("room", [0, 3_000, 40_000])
def test_a_full_disk(name, room, tmp_path):
    resource = pytest.importorskip("resource")
    writer = open_writer(name, tmp_path)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        with pytest.raises(StorageError, match="disk"):
            writer.add([Entry(f"{n * 7919 % 10007:x}a {n}b {n * n}c") for n in range(6000)])
            writer.finish()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        writer.abort()


@every_engine
def test_an_aborted_index_does_not_open(name, tmp_path):
    writer = open_writer(name, tmp_path)
    writer.add(ENTRIES)
    writer.abort()
    writer.abort()
    with pytest.raises(StorageError):
        open_engine(name, tmp_path)


def test_writers_side_by_side_keep_the_order_through_flushes_and_merges(monkeypatch, tmp_path):
    monkeypatch.setattr(lucene_writer, "_BUFFER_MB", 0.01)
    monkeypatch.setitem(terrier_writer._SETTINGS, "indexing.singlepass.max.documents.flush", "300")

    def index(name):
        writer = open_writer(name, tmp_path / name)
        for start in range(0, 1000, 40):
            writer.add([Entry(f"n{n} " + "pad " * (start % 7) + "end") for n in range(start, start + 40)])
        writer.finish()
        return [find(name, tmp_path / name, f"n{n}") for n in (0, 333, 999)]

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(index, ENGINES)) == [[[0], [333], [999]]] * 2


def test_versions_are_those_of_the_jars():
    with in_java():
        lucene = java_class("org.apache.lucene.util.Version").LATEST.toString()
        assert versions() == {"lucene": lucene, "terrier": java_class("org.terrier.Version").VERSION}


def test_an_unknown_engine(tmp_path):
    with pytest.raises(UsageError, match="lucene or terrier"):
        open_engine("solr", tmp_path)
