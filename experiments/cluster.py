"""An Elasticsearch cluster against the local index: quality, speed, and the loss of a node.

It starts its own servers on loopback, and exits with status 1 if a check fails.
"""

import argparse
import os
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from girsys import Index, evaluate, read_topics
from girsys.formats.corpus import read_corpus
from girsys.index.build import build_index
from girsys.records.query import Query
from girsys.records.ranking import Ranking
from tests.index.cluster.server import Cluster

SETS = ("events/stories", "reuters/reports", "muc/periods", "muc/questions", "time/queries")
LARGEST_GAP = 0.02
TIMED_QUESTIONS = 50


def quality(cluster: Cluster, data: Path, folder: Path) -> bool:
    print("| Set | Local nDCG@10 | Cluster nDCG@10 | Difference |\n| --- | --- | --- | --- |")
    passed = True
    for name in SETS:
        corpus, means = Path(name).parent.name, []
        for location in built(cluster, data, folder, corpus):
            with Index.open(location) as index:
                run = index.run(data / f"{name}.topics.xml")
            means.append(evaluate(data / f"{name}.qrels", run, ["nDCG@10"]).means["nDCG@10"])
        print(f"| {name} | {means[0]:.4f} | {means[1]:.4f} | {means[1] - means[0]:+.4f} |", flush=True)
        passed &= abs(means[1] - means[0]) <= LARGEST_GAP
    return passed


def speed(cluster: Cluster, data: Path, folder: Path) -> None:
    print(
        "\n| Corpus | Index | Documents a second | Bytes a document | Search, median | 95th percentile | First search |"
    )
    print("| --- " * 7 + "|")
    for corpus, topics in (("reuters", "reuters/reports"), ("archive", "events/stories")):
        questions = read_topics(data / f"{topics}.topics.xml")[:TIMED_QUESTIONS]
        for kind, location in (("local", str(folder / corpus)), ("cluster", cluster.url(corpus))):
            summary = build_index(data / corpus / "documents.jsonl.gz", location, overwrite=True)
            if kind == "cluster":
                # Lets merges finish, so that the size is the lasting one and searches have the cores.
                cluster.ask("POST", f"/{corpus}/_forcemerge")
                cluster.ask("POST", f"/{corpus}/_refresh")
            with Index.open(location) as index:
                size = index.info()["bytes"]["total"] / len(index)
                queries = [index.analyze(question) for question in questions]
                median, slow = np.percentile([milliseconds(index, query) for query in queries], (50, 95))
            firsts = []
            for query in queries[::3]:
                with Index.open(location) as index:
                    firsts.append(milliseconds(index, query))
            times = " | ".join(f"{value:.0f} ms" for value in (median, slow, np.median(firsts)))
            print(
                f"| {corpus} | {kind} | {summary.indexed / summary.seconds:,.0f} | {size:,.0f} | {times} |", flush=True
            )


def milliseconds(index: Index, query: Query) -> float:
    """For the ranking, the answer and ten snippets."""
    started = time.perf_counter()
    index.search(query).to_json()
    return 1000 * (time.perf_counter() - started)


def kills(data: Path, fingerprint: str, expected: dict[str, Ranking]) -> bool:
    """`fingerprint` and `expected` come from one undisturbed shard."""
    documents = list(read_corpus(data / "reuters" / "documents.jsonl.gz"))
    topics = read_topics(data / "reuters" / "reports.topics.xml")
    os.environ.update(GIRSYS_ES_SHARDS="3", GIRSYS_ES_REPLICAS="1")
    with Cluster(nodes=3) as cluster:
        url, killed = cluster.url("reuters"), list[int]()
        build_index(killing_halfway(documents, cluster, killed), url)
        with Index.open(url) as index:
            held, whole = len(index), index.store.fingerprint == fingerprint
        print(f"\nMaster node {killed[0]} killed while indexing: {held:,} of {len(documents):,} documents are there,")
        print(f"and they {'are' if whole else 'are NOT'} the same as those loaded undisturbed.", flush=True)
        cluster.start(*killed)
        cluster.ask("GET", "/_cluster/health?wait_for_status=green&wait_for_no_relocating_shards=true&timeout=110s")
        with Index.open(url) as index:
            same = sum(index.score(t).ranking == expected[t.id] for t in killing_halfway(topics, cluster, killed))
        print(f"Master node {killed[1]} killed during a run: {same} of {len(topics)} rankings have the same ids and")
        print("scores as on one undisturbed shard.")
    return whole and held == len(documents) and same == len(topics)


def killing_halfway(items: list[Any], cluster: Cluster, killed: list[int]) -> Iterator[Any]:
    """The blow falls a moment after the middle item is taken, so that it can meet a request under way."""
    master = int(cluster.ask("GET", "/_cat/master?format=json")[0]["node"].removeprefix("node"))
    blow = threading.Timer(0.02, cluster.kill, [master])
    yield from items[: len(items) // 2]
    blow.start()
    yield from items[len(items) // 2 : -1]
    blow.join()
    killed.append(master)
    yield items[-1]


def built(cluster: Cluster, data: Path, folder: Path, corpus: str) -> Iterable[str]:
    locations = (str(folder / corpus), cluster.url(corpus))
    if not (folder / corpus).exists():
        for location in locations:
            build_index(data / corpus / "documents.jsonl.gz", location)
    return locations


def main() -> int:
    steps = ("quality", "speed", "kills")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--only", nargs="+", choices=steps, default=steps)
    args = parser.parse_args()
    # Settings meant for the user's own cluster must not reach these.
    for name in [name for name in os.environ if name.startswith("GIRSYS_ES_")]:
        del os.environ[name]
    passed = True
    with Cluster() as cluster, tempfile.TemporaryDirectory() as folder:
        if "quality" in args.only:
            passed = quality(cluster, args.data, Path(folder))
        if "speed" in args.only:
            speed(cluster, args.data, Path(folder))
        if "kills" in args.only:
            if args.only == ["kills"]:
                build_index(args.data / "reuters" / "documents.jsonl.gz", cluster.url("reuters"))
            with Index.open(cluster.url("reuters")) as index:
                undisturbed = index.store.fingerprint, dict(index.run(args.data / "reuters" / "reports.topics.xml"))
    if "kills" in args.only:
        passed &= kills(args.data, *undisturbed)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
