"""Processes that annotate. This module is also their program.

multiprocessing will not do: forking breaks Java, and its spawn runs the user's script again, which fails
without a __main__ guard or from stdin. A worker ends when its input does, so a killed build leaves none behind.
"""

import os
import signal
import struct
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import IO

from girsys.annotate.annotator import Annotator, few_collections
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.errors import SetupError
from girsys.index.ingest.huge_pages import use_huge_pages
from girsys.index.ingest.job import Job

_LENGTH = struct.Struct("<Q")
# The reading process can feed about this many.
_MOST_BY_DEFAULT = 6
# With room for a whole job or reply, neither side waits for the other to take it piece by piece.
_PIPE_BYTES = 2**20
_JOBS_BETWEEN_MOVES = 8


def default_workers() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_BY_DEFAULT) if cores > 1 else 0


class Workers:
    """Each process is served by a thread of its own, and starts when there is first work for it."""

    def __init__(self, count: int, gazetteer: Path):
        self._command = [sys.executable, "-P", "-m", __name__, str(gazetteer)]
        self._threads = ThreadPoolExecutor(count, "girsys-annotate")
        self._own = threading.local()
        self._processes: list[subprocess.Popen[bytes]] = []

    def submit(self, job: Job) -> Future[bytes]:
        return self._threads.submit(self._annotate, job)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for process in self._processes:
            process.kill()
        self._threads.shutdown()
        for process in self._processes:
            with suppress(OSError), process:
                process.kill()

    def _annotate(self, job: Job) -> bytes:
        if not hasattr(self._own, "process"):
            # The path carries over what a script or notebook added to it. A worker has no use for BLAS's threads.
            path = os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)
            variables = {**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"}
            pipe = subprocess.PIPE
            # In a session of its own it does not get the terminal's Ctrl-C, which is the parent's to report.
            self._own.process = subprocess.Popen(
                self._command, stdin=pipe, stdout=pipe, env=variables, start_new_session=True
            )
            self._processes.append(self._own.process)
        process = self._own.process
        with suppress(OSError):
            _send(process.stdin, job.to_bytes())
            if reply := _receive(process.stdout):
                return reply
        raise SetupError(
            f"a worker stopped with status {process.wait()} on the documents from {job.ids[0]} to {job.ids[-1]}. "
            "If memory ran out, pass fewer --workers; --workers 0 uses none"
        )


def _send(stream: IO[bytes], data: bytes) -> None:
    stream.write(_LENGTH.pack(len(data)))
    stream.write(data)
    stream.flush()


def _receive(stream: IO[bytes]) -> bytes:
    """Nothing if the other side has gone."""
    head = stream.read(_LENGTH.size)
    length = _LENGTH.unpack(head)[0] if len(head) == _LENGTH.size else 0
    data = stream.read(length)
    return data if len(data) == length else b""


def _serve(gazetteer: Path) -> None:
    # Windows has no sessions to keep Ctrl-C away.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            for pipe in (sys.stdin, replies):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    annotator = Annotator(Gazetteer.open(gazetteer))
    with few_collections(), suppress(BrokenPipeError), replies:
        for done, request in enumerate(iter(lambda: _receive(sys.stdin.buffer), b""), 1):
            _send(replies, Job.from_bytes(request).annotate(annotator))
            if done % _JOBS_BETWEEN_MOVES == 0:
                use_huge_pages()


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
