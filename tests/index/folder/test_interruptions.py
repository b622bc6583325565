"""Writers killed at random moments, and disks that fill: the index opens whole, as before or as after.

KILLS=100 makes this the long test. Each kill needs a new Java, so by default there is one for each kind of change.
"""

import os
import random
import shutil
import subprocess
import sys
import time
from contextlib import closing, suppress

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
# Makes the change once to warm up and once to time it, so that the moments fall within the work and not Java's start.
WRITER = """
import runpy, sys, time
change = runpy.run_path(sys.argv[1])["CHANGES"][sys.argv[2]]
for folder in sys.argv[3:5]:
    started = time.monotonic()
    change(folder)
print(time.monotonic() - started, flush=True)
change(sys.argv[5])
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


def test_a_kill_at_any_moment(trial):
    (name, copy, state), chance = trial, random.Random(trial[0])
    for kill in range(KILLS // len(CHANGES)):
        *rehearsals, folder = (copy(f"{kill}-{n}") for n in range(3))
        before = state(folder)
        command = [sys.executable, "-c", WRITER, __file__, name, *rehearsals, folder]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as writer:
            try:
                time.sleep(1.1 * chance.random() * float(writer.stdout.readline()))
            finally:
                writer.kill()
        after = state(rehearsals[0])
        assert before != after and state(folder) in (before, after)
        CHANGES[name](folder)
        assert state(folder) == after
        for used in (*rehearsals, folder):
            shutil.rmtree(used)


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
