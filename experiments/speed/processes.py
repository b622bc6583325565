"""Timing a command, and the memory of all its processes together."""

import mmap
import os
import subprocess
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

_SAMPLE_SECONDS = 0.5


@dataclass(frozen=True, slots=True)
class Measured:
    seconds: float
    peak_bytes: int  # resident, mapped files included; 0 where there is no /proc
    output: str


def measure(command: Sequence[object], environment: Mapping[str, str] | None = None) -> Measured:
    words, peak, ended = [str(word) for word in command], 0, threading.Event()

    def watch(pid: int) -> None:
        nonlocal peak
        while not ended.wait(_SAMPLE_SECONDS):
            peak = max(peak, _resident_bytes(pid))

    # Every system is timed with its bytecode cached, as it is for users.
    variables = {**os.environ, **(environment or {}), "PYTHONDONTWRITEBYTECODE": ""}
    start = time.perf_counter()
    with subprocess.Popen(words, env=variables, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        threading.Thread(target=watch, args=(process.pid,), daemon=True).start()
        output, errors = process.communicate()
    seconds = time.perf_counter() - start
    ended.set()
    if process.returncode:
        raise SystemExit(f"{' '.join(words)} failed:\n{(output + errors)[-3000:]}")
    return Measured(seconds, peak, output)


def median_seconds(command: Sequence[object], times: int, environment: Mapping[str, str] | None = None) -> float:
    """After one more run that is not counted, as it fills the disk's cache and Python's."""
    return median([measure(command, environment).seconds for _ in range(times + 1)][1:])


def _resident_bytes(root: int) -> int:
    processes = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError, IndexError):  # it may end at any moment
            fields = stat.read_text().rpartition(")")[2].split()
            processes[int(stat.parent.name)] = (int(fields[1]), int(fields[21]) * mmap.PAGESIZE)

    def family(pid: int) -> int:
        return processes[pid][1] + sum(family(child) for child, (parent, _) in processes.items() if parent == pid)

    return family(root) if root in processes else 0
