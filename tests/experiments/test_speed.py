import sys
from pathlib import Path

import pytest

from experiments.speed.processes import measure
from experiments.speed.tables import markdown


def test_targets_are_judged_and_a_loss_stays_in_the_table():
    archive = {"index girsys s": 30, "index pyserini s": 10, "index pyterrier s": 15}
    archive |= {"warm lucene ms": 8, "warm pyserini ms": 20, "warm terrier ms": 5}
    scale = {"synthetic-tenth": {"index girsys s": 100}, "synthetic": {"index girsys s": 1100, "index girsys GB": 4.5}}
    lines = markdown({"archive": archive, **scale}).splitlines()
    assert "| Indexing, against both peers together | archive | 30 s | 25 s | 1.20 | 1.5 | yes |" in lines
    assert "| Warm `lucene`, against Pyserini | archive | 8 ms | 20 ms | 0.40 | 0.3 | **no** |" in lines
    assert "| Indexing, against our own of a tenth | synthetic | 1,100 s | 100 s | 11.00 | 12 | yes |" in lines
    assert "| Memory of all processes, indexing | synthetic | 4.50 GB |  |  | 4 GB | **no** |" in lines
    assert not any("against PyTerrier" in line for line in lines)


@pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="memory is read from /proc")
def test_memory_includes_that_of_child_processes():
    child = "import time; held = b'x' * 200_000_000; time.sleep(1.2)"
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    assert measure([sys.executable, "-c", parent]).peak_bytes > 200e6


def test_a_failed_command_is_never_timed():
    with pytest.raises(SystemExit, match="no such index"):
        measure([sys.executable, "-c", "raise SystemExit('no such index')"])
