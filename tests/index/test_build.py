import shutil
import sqlite3
from contextlib import closing

import pytest

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.errors import InputError, StorageError, UsageError
from girsys.formats.corpora.corpus import CorpusOptions
from girsys.index.build import build_index, delete_documents
from girsys.index.folder import gazetteer_copy
from girsys.index.locate import open_store

NEW = [
    {"id": "lima", "text": "A flood in Cairo."},
    {"id": "oslo", "date": "2003", "text": "A quake, then snow in Oslo."},
]


def fingerprint(folder):
    with closing(open_store(folder)) as store:
        return store.fingerprint


def test_counts_add_up(news, tmp_path):
    records = [*news, {"id": "lima", "text": "again"}, {"id": "late", "text": "x", "date": "2004-13-45"}]
    summary = build_index(records, tmp_path / "a" / "b", corpus=CorpusOptions(skip_bad=True))
    assert (summary.read, summary.indexed, len(summary.skipped), summary.empty) == (6, 5, 1, ("blank",))
    assert "Read 6, indexed 5 (1 empty), skipped 1" in str(summary)


def test_append_and_delete_give_exactly_a_fresh_build(index, news, tmp_path, found):
    summary = build_index([*NEW, news[2]], index, append=True)
    assert (summary.indexed, summary.annotated, summary.reused, summary.replaced, summary.size) == (3, 2, 1, 2, 5)
    assert delete_documents(index, ["praha/é", "unknown", "praha/é"]) == 1
    build_index([*news[1:3], *NEW], tmp_path / "fresh")
    assert fingerprint(index) == fingerprint(tmp_path / "fresh")
    ranked = found(index, "quake flood snow")
    assert ranked == list(map(pytest.approx, found(tmp_path / "fresh", "quake flood snow")))
    assert [len(hits) for hits in ranked] == [3, 3]
    assert len(list(index.glob("segment-*"))) == 1


def test_changing_nothing_writes_nothing(index, news):
    before = (index / "manifest.json").read_bytes()
    assert build_index(news, index, append=True).annotated == 0
    assert build_index([], index, append=True).size == 4
    assert delete_documents(index, ["unknown"]) == 0
    assert (index / "manifest.json").read_bytes() == before


def test_overwriting_needs_the_flag_and_spares_other_files(index, built, ids_in):
    (index / "notes.txt").write_text("mine")
    with pytest.raises(UsageError, match=r"--append.*--overwrite"):
        build_index(NEW, index)
    build_index(NEW, index, overwrite=True)
    assert ids_in(index) == ["lima", "oslo"]
    assert fingerprint(index) != fingerprint(built)
    assert (index / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("name", ["thesis.tex", "manifest.json"])
@pytest.mark.parametrize("flag", ["overwrite", "append"])
def test_a_folder_that_is_not_an_index_is_never_touched(tmp_path, name, flag):
    (tmp_path / name).write_text('{"name": "my app"}')
    for location in (tmp_path, tmp_path / name):
        with pytest.raises(UsageError, match="not an index"):
            build_index(NEW, location, **{flag: True})
    with pytest.raises(StorageError, match="not an index"):
        delete_documents(tmp_path, ["lima"])
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, '{"name": "my app"}')]


@pytest.mark.parametrize("records", [[], [*NEW, *NEW]])
def test_bad_input_leaves_no_folder_and_loses_no_index(index, tmp_path, records, ids_in):
    with pytest.raises(InputError):
        build_index(records, tmp_path / "new" / "index")
    assert not (tmp_path / "new").exists()
    with pytest.raises(InputError):
        build_index(records, index, overwrite=True)
    assert len(ids_in(index)) == 4


def test_the_last_document_cannot_be_deleted(index, ids_in):
    with pytest.raises(UsageError, match="every document"):
        delete_documents(index, ids_in(index))


def test_an_index_of_nothing_but_empty_documents_opens(tmp_path, found):
    build_index([{"id": "a", "text": ""}, {"id": "b", "text": "the"}], tmp_path)
    with closing(open_store(tmp_path)) as store:
        assert store.info(verify=True)["empty"] == 2
        assert store.document_frequencies(["quak"]).tolist() == [0]
        assert found(store, "quake") == [{}, {}]


def test_an_index_outlives_the_gazetteer_that_it_was_built_with(tmp_path, monkeypatch):
    monkeypatch.setattr(gazetteer_copy, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(gazetteer_copy, "_LEVEL", 1)
    own = shutil.copyfile(Gazetteer.open().path, tmp_path / "own.sqlite")
    with closing(sqlite3.connect(own)) as database, database:
        database.execute("UPDATE places SET name = 'Kristiania' WHERE name = 'Oslo'")
        database.execute("UPDATE about SET value = 'own' WHERE key = 'fingerprint'")
    build_index(NEW[:1], tmp_path / "index", gazetteer=own)
    own.unlink()
    moved = (tmp_path / "index").rename(tmp_path / "moved")
    with pytest.raises(UsageError, match="another gazetteer"):
        build_index(NEW[1:], moved, append=True, gazetteer=Gazetteer.open())
    build_index(NEW[1:], moved, append=True, workers=1)
    with closing(open_store(moved)) as store:
        assert [record.places[0].place.name for record in store.all_filters()] == ["Cairo", "Kristiania"]
        assert store.gazetteer.fingerprint == "own"
