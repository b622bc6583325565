"""Load `gir serve` with many clients while its index grows, and check every response.

    python -m experiments.load INDEX [--seconds 300] [--clients 16] [--config fast] [--write]

The server runs on loopback, on a copy of the index. Each append is a separate `gir index --append`, and leaves a
snapshot of hard links. Afterwards every response is compared with what the Python API gives on a snapshot that was
current during that request. Exits with 1 on a wrong result, an error other than 429, or growing memory.
"""

import argparse
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from statistics import median, quantiles
from subprocess import DEVNULL
from typing import Any, NamedTuple
from urllib.parse import urlencode, urlsplit

import psutil

from experiments.manual import ROOT, write_tables
from girsys import Index

GIR = [sys.executable, "-m", "girsys"]
SUBJECTS = ("earthquake", "flood", "election", "bombing")
PLACES = ("Japan", "Pakistan", "France")
REQUESTS = [
    {"q": f"{subject} in {place}", "offset": offset, "sort": sort}
    for subject in SUBJECTS
    for place, offset, sort in zip(PLACES, (0, 10, 0), ("relevance", "relevance", "newest"), strict=True)
]
# Of the median memory in the run's last third over that in its middle third. In the first, caches fill.
MOST_GROWTH = 1.1


class Commit(NamedTuple):
    """It became current at some moment between `begun` and `ended`."""

    snapshot: Path
    begun: float
    ended: float


class Reply(NamedTuple):
    request: int
    sent: float
    received: float
    status: int | str
    digest: str


def digest(results: dict[str, Any]) -> str:
    """What must not depend on the load: the total, the counts, the hits with their scores, and the events."""
    hits = [(hit["id"], round(hit["score"], 4), hit["snippet"]) for hit in results["hits"]]
    events = [event["summary"] for event in results["answer"]["events"]]
    return json.dumps([results["total"], results["counts"], hits, events, results["answer"]["remark"]])


def client(port: int, seed: int, stop: threading.Event) -> list[Reply]:
    replies, chance = [], random.Random(seed)
    with closing(HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        while not stop.is_set():
            request, sent, body = chance.randrange(len(REQUESTS)), time.monotonic(), b""
            status: int | str
            try:
                connection.request("GET", f"/api/search?counts=1&{urlencode(REQUESTS[request])}")
                response = connection.getresponse()
                status, body = response.status, response.read()
            except (OSError, HTTPException) as error:
                status = type(error).__name__
                connection.close()
            received = time.monotonic()
            replies.append(Reply(request, sent, received, status, digest(json.loads(body)) if status == 200 else ""))
            if status != 200:
                stop.wait(1)
    return replies


def snapshot(folder: Path, number: int) -> Path:
    """An index's files are never changed in place, so links to them are a copy."""
    return Path(shutil.copytree(folder, folder.with_name(f"commit-{number}"), copy_function=os.link))


def writer(folder: Path, commits: list[Commit], stop: threading.Event) -> None:
    """Appends without a pause. Each batch changes the result of every request."""
    while not stop.is_set():
        number, begun, batch = len(commits), time.monotonic(), folder.with_name("batch.jsonl")
        texts = [f"A new {subject} in {place} was reported." for subject in SUBJECTS for place in PLACES] * 8
        rows = ({"id": f"load-{number}-{i}", "date": "2030-01-01", "text": text} for i, text in enumerate(texts))
        batch.write_text("".join(f"{json.dumps(row)}\n" for row in rows), "utf-8")
        subprocess.run([*GIR, "index", "-q", batch, "--index", folder, "--append"], check=True, stdout=DEVNULL)
        commits.append(Commit(snapshot(folder, number), begun, time.monotonic()))


def expected(commit: Commit, config: str) -> list[str]:
    with Index.open(commit.snapshot) as index:
        pages = (index.search(asked["q"], config).browse(asked["offset"], asked["sort"]) for asked in REQUESTS)
        return [digest(page.to_json(counts=True)) for page in pages]


def wrong_replies(replies: list[Reply], commits: list[Commit], digests: list[list[str]]) -> list[Reply]:
    """A reply may come from the last commit that ended before it was asked for, or from any begun before it arrived."""

    def is_right(reply: Reply) -> bool:
        oldest = max(i for i, commit in enumerate(commits) if commit.ended <= reply.sent)
        allowed = (i for i, commit in enumerate(commits) if i >= oldest and commit.begun <= reply.received)
        return any(digests[i][reply.request] == reply.digest for i in allowed)

    return [reply for reply in replies if reply.status == 200 and not is_right(reply)]


def load(folder: Path, args: argparse.Namespace) -> tuple[list[Reply], list[Commit], list[int]]:
    """The replies, the commits, and the server's resident memory twice a second."""
    commits, memory, stop = [Commit(snapshot(folder, 0), 0, 0)], [], threading.Event()
    command = [*GIR, "serve", "-q", "--port", "0", "--index", str(folder), "--config", args.config]
    environment = {name: value for name, value in os.environ.items() if name != "GIRSYS_TOKEN"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as server:
        try:
            port = urlsplit(server.stdout.readline()).port or sys.exit("the server did not start")
            with ThreadPoolExecutor(args.clients + 1) as threads:
                try:
                    writing = threads.submit(writer, folder, commits, stop)
                    clients = [threads.submit(client, port, seed, stop) for seed in range(args.clients)]
                    for _ in range(2 * args.seconds):
                        time.sleep(0.5)
                        memory.append(psutil.Process(server.pid).memory_info().rss)
                finally:
                    stop.set()
                writing.result()
                return [reply for done in clients for reply in done.result()], commits, memory
        finally:
            server.terminate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("index", type=Path, help="a folder, which is copied and left as it is")
    parser.add_argument("--seconds", type=int, default=300)
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--config", default="fast")
    parser.add_argument("--write", action="store_true", help="write the figures into docs/web.md")
    args = parser.parse_args()
    if args.seconds < 3 or args.clients < 1:
        parser.error("give at least 3 seconds and one client")
    with tempfile.TemporaryDirectory() as scratch:
        replies, commits, memory = load(Path(shutil.copytree(args.index, Path(scratch) / "index")), args)
        digests = [expected(commit, args.config) for commit in commits]
    wrong, statuses = wrong_replies(replies, commits, digests), Counter(reply.status for reply in replies)
    answered = [reply for reply in replies if reply.status == 200]
    if len(answered) < 2:
        sys.exit(f"too few requests were answered: {dict(statuses)}")
    served = sum(any(own[reply.request] == reply.digest for reply in answered) for own in digests)
    times = quantiles((1000 * (reply.received - reply.sent) for reply in answered), n=20)
    thirds = [median(memory[i * len(memory) // 3 : (i + 1) * len(memory) // 3]) / 1e6 for i in range(3)]
    errors = {status: count for status, count in statuses.items() if status not in (200, 429)}
    report = (
        f"On `{args.index.resolve().name}` with `{args.config}` and {os.cpu_count()} cores, {args.clients} clients "
        f"got {len(answered):,} answers in {args.seconds} s, during {len(commits) - 1} appends\n"
        f"(median {times[9]:,.0f} ms, 95% within {times[18]:,.0f} ms): {len(wrong)} wrong, {statuses[429]} refused "
        f"with 429, {sum(errors.values())} errors.\n"
        f"Memory in each third of the run: {', '.join(f'{size:.0f}' for size in thirds)} MB.\n"
    )
    print(f"{report}States of the index seen in answers: {served}. Errors: {errors or 'none'}.")
    if args.write:
        write_tables(ROOT / "docs" / "web.md", {"load": report})
    for reply in wrong[:3]:
        print(f"wrong for {REQUESTS[reply.request]}: {reply.digest[:300]}", file=sys.stderr)
    failures = {
        "wrong results": wrong,
        "errors": errors,
        "no append was served, so run it for longer": served < 2,
        "memory was still growing": thirds[2] > MOST_GROWTH * thirds[1],
    }
    if failed := [name for name, found in failures.items() if found]:
        sys.exit(f"Failed: {'; '.join(failed)}.")


if __name__ == "__main__":
    main()
