"""Writers killed at random moments, and disks that fill: the index opens whole, as before or as after.

KILLS=100 makes this the long test. Each kill needs a new Java, so by default there is one for each kind of change.
"""

import os
import random
import shutil
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing, contextmanager, suppress

import pytest

from girsys.errors import StorageError
from girsys.index.build import build_index, compact_index, delete_documents
from girsys.index.folder import merging
from girsys.index.locate import open_store

pytestmark = [pytest.mark.manual, pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")]

KILLS = int(os.environ.get("KILLS", "4"))
MORE = [{"id": "lima", "text": "Hail in Cairo."}, *({"id": f"new{n}", "text": f"Snow {n}."} for n in range(40))]
CHANGES = {
    "append": lambda folder: build_index(MORE, folder, append=True),
    "delete": lambda folder: delete_documents(folder, ["blank"]),
    "merge": compact_index,
    "upgrade": compact_index,
}
# Says when the change begins and ends, so that the moments fall within the work and not Python's start or Java's.
WRITER = """
import runpy, sys, time
from girsys.engines.java import start_java
change = runpy.run_path(sys.argv[1])["CHANGES"][sys.argv[2]]
start_java()
print(flush=True)
change(sys.argv[3])
print(flush=True)
time.sleep(600)
"""


@pytest.fixture(scope="module")
def segmented(built, tmp_path_factory):
    folder = shutil.copytree(built, tmp_path_factory.mktemp("segmented") / "index")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(merging, "FLOOR", 0)
        build_index([{"id": "late", "text": "Snow."}], folder, append=True)
    assert len(list(folder.glob("segment-*"))) == 2
    return folder


@pytest.fixture(params=CHANGES)
def trial(request, segmented, released, tmp_path, found):
    """The change's name, a maker of copies to change, and what an index holds."""

    def copy(name):
        source = released[0] if request.param == "upgrade" else segmented
        # Parts never change and a manifest is replaced, so links will do.
        return shutil.copytree(
            source, tmp_path / name, copy_function=os.link, ignore=shutil.ignore_patterns("girsys-*")
        )

    def state(folder):
        with closing(open_store(folder)) as store:
            info = store.info(verify=True)
            return info["fingerprint"], info["format_version"], info["segments"], found(store, "snow quake hail")

    return request.param, copy, state


@contextmanager
def writing(name, folder):
    with subprocess.Popen([sys.executable, "-c", WRITER, __file__, name, folder], stdout=subprocess.PIPE) as writer:
        try:
            assert writer.stdout.readline()
            yield writer
        finally:
            writer.kill()


def test_a_kill_at_any_moment(trial):
    (name, copy, state), chance, outcomes = trial, random.Random(trial[0]), Counter()
    before = state(whole := copy("whole"))
    with writing(name, whole) as writer:
        started = time.monotonic()
        assert writer.stdout.readline()
        seconds = time.monotonic() - started
    after = state(whole)
    assert before != after
    for kill in range(KILLS // len(CHANGES)):
        with writing(name, folder := copy(str(kill))):
            time.sleep(1.2 * chance.random() * seconds)
        left = state(folder)
        assert left in (before, after)
        outcomes["as before" if left == before else "as after"] += 1
        CHANGES[name](folder)
        assert state(folder) == after
        shutil.rmtree(folder)
    print(name, dict(outcomes))


def test_a_disk_that_fills_at_any_stage(trial):
    import resource

    name, copy, state = trial
    folder, limits, failures = copy("index"), resource.getrlimit(resource.RLIMIT_FSIZE), 0
    before, parts = state(folder), {path.name for path in folder.glob("*/")}
    # No file may pass this size, so each limit stops the writer at a later file.
    for room in (0, 500, 3000, 100_000, 1_000_000, limits[0]):
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
        with suppress(StorageError):
            try:
                CHANGES[name](folder)
                break
            finally:
                resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        failures += 1
        assert state(folder) == before
        assert {path.name for path in folder.glob("*/")} - {"girsys-journal"} == parts
    assert failures > 1 and state(folder) != before
