"""Real kills and real write failures, in processes of their own."""

import signal
import subprocess
import sys
from contextlib import closing, contextmanager

import pytest

from girsys.errors import StorageError
from girsys.index.build import build_index, delete_documents
from girsys.index.ingest import job, journal
from girsys.index.locate import open_store

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")

MORE = [{"id": f"new{n}", "date": "2020-01-05", "text": f"Snow {n} fell on Oslo."} for n in range(6)]
# Runs gir, two documents a job, and stands still at the given call of the given function.
PAUSING = """
import itertools, pkgutil, sys, time
from girsys.cli.main import main
from girsys.index.ingest import job, journal

job.JOB_DOCUMENTS, journal.annotator_fingerprint = 2, str
owner, name, call, *words = sys.argv[1:]
owner, calls = pkgutil.resolve_name(owner), itertools.count(1)
original = getattr(owner, name)

def pausing(*arguments):
    if next(calls) == int(call):
        print("paused", flush=True)
        time.sleep(600)
    return original(*arguments)

setattr(owner, name, pausing)
main(words)
"""
ANNOTATING = ("girsys.index.ingest.stream", "remember", 3)
FILLING_ENGINES = ("girsys.index.folder.engine_feed:EngineFeed", "wait", 2)
SWAPPING = ("girsys.index.folder.manifest:Manifest", "write", 1)
TIDYING = ("girsys.index.folder.layout", "remove_unless_pinned", 1)


@pytest.fixture(autouse=True)
def small_jobs(monkeypatch):
    monkeypatch.setattr(job, "JOB_DOCUMENTS", 2)
    # Saving a source file while the tests run would rightly void the work that they expect to resume.
    monkeypatch.setattr(journal, "annotator_fingerprint", str)


@contextmanager
def killed_after(stage, *words):
    command = [sys.executable, "-c", PAUSING, *map(str, (*stage, "index", *words))]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as writer:
        try:
            assert writer.stdout.readline() == "paused\n", writer.stderr.read()
            yield
        finally:
            writer.kill()
        # Workers share this pipe, so it ends only when they have all gone.
        assert "Traceback" not in writer.communicate(timeout=60)[1]
    assert writer.returncode == -signal.SIGKILL


@pytest.mark.parametrize(("stage", "left"), [(ANNOTATING, 2), (FILLING_ENGINES, 0), (SWAPPING, 0)])
def test_a_killed_append_leaves_the_index_whole_and_resumes(index, jsonl, found, ids_in, stage, left):
    before = found(index, "quake snow")
    with killed_after(stage, jsonl(MORE), "--index", index, "--append"):
        assert found(index, "quake snow") == before
        with pytest.raises(StorageError, match="another writer"):
            delete_documents(index, ["lima"])
    with closing(open_store(index)) as store:
        assert store.info(verify=True)["documents"] == 4
        assert found(store, "quake snow") == before
    summary = build_index(jsonl(MORE), index, append=True)
    assert (summary.annotated, summary.reused, len(ids_in(index))) == (left, 6 - left, 10)
    assert len([path for path in index.iterdir() if path.is_dir()]) == 2


def test_a_kill_just_after_the_swap_leaves_the_new_index(index, jsonl, found):
    with killed_after(TIDYING, jsonl(MORE), "--index", index, "--overwrite"):
        pass
    assert [len(hits) for hits in found(index, "quake snow")] == [6, 6]


def test_a_killed_first_build_is_no_index_leaves_no_worker_and_resumes(tmp_path, jsonl, ids_in):
    folder = tmp_path / "new"
    with killed_after(ANNOTATING, jsonl(MORE), "--index", folder, "--workers", 1):
        pass
    with pytest.raises(StorageError, match=r"not complete.*resume"):
        open_store(folder)
    assert build_index(jsonl(MORE), folder).reused == 4
    assert len(ids_in(folder)) == 6


@pytest.mark.parametrize("largest_file", [100, 500_000])
def test_a_disk_that_takes_no_more_leaves_the_index_whole(index, jsonl, found, largest_file):
    # The smaller limit stops the first write, and the larger one the last: the copy of the gazetteer.
    script = (
        f"import resource, sys; resource.setrlimit(resource.RLIMIT_FSIZE, ({largest_file},) * 2);"
        "from girsys.cli.main import main; sys.exit(main())"
    )
    before = found(index, "quake snow")
    command = [sys.executable, "-B", "-c", script, "index", jsonl(MORE), "--index", index, "--overwrite", "--quiet"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2 and done.stderr.count("\n") == 1, done.stderr
    assert "cannot write" in done.stderr and "as it was" in done.stderr
    assert found(index, "quake snow") == before
    assert len(list(index.glob("segment-*"))) == 1
