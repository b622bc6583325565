"""Passage vectors from the real embedder, in Lucene's index."""

from contextlib import closing

import pytest

from girsys.errors import UsageError
from girsys.index.build import build_index, compact_index, delete_documents
from girsys.index.folder import merging
from girsys.index.locate import open_store
from girsys.models.embedder import DEFAULT_EMBEDDER, open_embedder
from girsys.records.period import Period
from girsys.records.request import Request

FILLER = "The committee met again to discuss the budget for office supplies. " * 12
NEWS = [
    {"id": "lima", "date": "2001-06-24", "text": "An earthquake destroyed houses in Lima.", "source": "Wire"},
    {"id": "blank", "text": ""},
    {"id": "long", "date": "2003-01-05", "text": f"{FILLER}\n\n{FILLER * 2}\n\nA tremor flattened buildings in Tokyo."},
    {"id": "cake", "date": "2003-02-01", "text": "A baker in Paris won a prize for her cake."},
]
QUESTION = "the ground shook and homes collapsed"


def nearest(folder, depth=10, **conditions):
    vector = tuple(open_embedder(DEFAULT_EMBEDDER).embed([QUESTION])[0].tolist())
    with closing(open_store(folder)) as store:
        ((numbers, scores),) = store.retrieve([("lucene", Request({}, depth, vector=vector, **conditions))])
        return dict(zip(store.ids(numbers), scores.tolist(), strict=True))


def test_vectors_meet_conditions_and_follow_every_change(tmp_path, monkeypatch):
    monkeypatch.setattr(merging, "FLOOR", 0)
    build_index(NEWS, tmp_path, vectors=True)
    question, passage = open_embedder(DEFAULT_EMBEDDER).embed([QUESTION, NEWS[0]["text"]])
    found = nearest(tmp_path)
    assert list(found) == ["lima", "long", "cake"] and found["lima"] == pytest.approx(question @ passage, abs=0.005)
    with closing(open_store(tmp_path)) as store:
        assert store.vector_model == DEFAULT_EMBEDDER
        europe = (store.gazetteer.lookup("Europe")[0].id,)
    assert list(nearest(tmp_path, 1, places=europe, strict=True)) == ["cake"]
    assert list(nearest(tmp_path, 1, places=europe)) == ["lima"]
    assert list(nearest(tmp_path, periods=(Period.parse("2003"),), strict=True)) == ["long", "cake"]
    assert list(nearest(tmp_path, fields=(("source", "wire"),))) == ["lima"]

    build_index([{"id": "new", "text": "The ground shook and homes collapsed."}], tmp_path, append=True)
    build_index([{"id": "cake", "text": ""}], tmp_path, append=True)
    delete_documents(tmp_path, ["lima"])
    changed = nearest(tmp_path, 2)
    assert list(changed) == ["new", "long"] and changed["long"] == found["long"]
    compact_index(tmp_path)
    assert nearest(tmp_path) == changed


def test_an_index_without_vectors_says_how_to_get_them(index):
    with pytest.raises(UsageError, match="build it with --vectors"):
        nearest(index)
    with pytest.raises(UsageError, match=r"no vectors.*--overwrite"):
        build_index(NEWS, index, append=True, vectors=True)
