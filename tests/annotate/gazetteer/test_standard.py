"""The cache, with one small place in place of the data packages."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from girsys.annotate.gazetteer import installed, written
from girsys.annotate.gazetteer.drafts import Draft
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.gazetteer.names import Form
from girsys.errors import SetupError


@pytest.fixture
def compiles(monkeypatch, tmp_path):
    calls = []

    def places():
        calls.append(1)
        return {7: Draft(7, "Atlantis", "country", names={"atlantis": Form.MAIN})}

    monkeypatch.setenv("GIRSYS_CACHE", str(tmp_path / "cache #1?"))
    monkeypatch.setattr(installed, "installed_places", places)
    monkeypatch.setattr(written, "table", lambda name, folder: [])
    return calls


def test_of_several_that_race_one_compiles(compiles):
    with ThreadPoolExecutor(4) as pool:
        opened = list(pool.map(Gazetteer.open, [None] * 4))
    assert [gazetteer.place(7).name for gazetteer in opened] == ["Atlantis"] * 4
    assert len(compiles) == 1


def test_a_damaged_cache_is_compiled_again(compiles):
    path = Gazetteer.open().path
    path.with_name("junk").write_bytes(b"junk")
    path.with_name("junk").replace(path)
    assert Gazetteer.open().lookup("Atlantis")[0].id == 7
    assert len(compiles) == 2


def test_a_cache_that_cannot_be_written_names_the_remedy(compiles, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("GIRSYS_CACHE", str(tmp_path / "file" / "cache"))
    with pytest.raises(SetupError, match="GIRSYS_CACHE"):
        Gazetteer.open()
