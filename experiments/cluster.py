"""An Elasticsearch cluster against the local index: quality, speed, and the loss of a node.

It starts its own servers on loopback, and exits with status 1 if a check fails.
"""

import argparse
import os
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from girsys import Index, evaluate, read_topics
from girsys.formats.corpora.corpus import read_corpus
from girsys.index.build import build_index
from girsys.records.document import Topic
from girsys.records.query import Query
from girsys.records.ranking import Ranking
from tests.index.cluster.server import Cluster

SETS = ("events/stories", "reuters/reports", "muc/periods", "muc/questions", "time/queries")
LARGEST_GAP = 0.02
# The reader sees the same passages wherever they are stored, and would only hide the difference in time.
CONFIG = "fast"
KINDS = ("local", "cluster")
# How many are timed, and how many are in the run that loses a node.
QUESTIONS = 50


@dataclass
class Bench:
    """Each corpus is indexed once in a folder and once on the one node."""

    cluster: Cluster
    data: Path
    folder: Path
    loads: dict[str, dict[str, str]] = field(default_factory=dict)

    def built(self, corpus: str, kind: str) -> str:
        location = self.cluster.url(corpus) if kind == "cluster" else str(self.folder / corpus)
        if location not in self.loads:
            own, node = sum(os.times()[:4]), self.node_seconds()
            summary = build_index(self.data / corpus / "documents.jsonl.gz", location)
            each = 1000 / summary.indexed
            self.loads[location] = {
                "Documents indexed a second": f"{summary.indexed / summary.seconds:,.0f}",
                "CPU a document: girsys, ms": f"{each * (sum(os.times()[:4]) - own):.2f}",
                "CPU a document: the node, ms": f"{each * (self.node_seconds() - node):.2f}" * (kind == "cluster"),
            }
        return location

    def node_seconds(self) -> float:
        (node,) = self.cluster.ask("GET", "/_nodes/stats/process")["nodes"].values()
        return node["process"]["cpu"]["total_in_millis"] / 1000


def quality(bench: Bench) -> bool:
    def ndcg(location: str, name: str) -> float:
        with Index.open(location) as index:
            run = index.run(bench.data / f"{name}.topics.xml", CONFIG)
        return evaluate(bench.data / f"{name}.qrels", run, ["nDCG@10"]).means["nDCG@10"]

    print("| set | local | cluster | difference |\n| --- | --- | --- | --- |")
    passed = True
    for name in SETS:
        locations = [bench.built(Path(name).parent.name, kind) for kind in KINDS]
        with ThreadPoolExecutor() as threads:
            local, remote = threads.map(ndcg, locations, [name] * 2)
        print(f"| {name} | {local:.4f} | {remote:.4f} | {remote - local:+.4f} |", flush=True)
        passed &= abs(remote - local) <= LARGEST_GAP
    return passed


def speed(bench: Bench) -> None:
    columns = {
        f"{corpus}, {kind}": timings(bench, corpus, kind, topics)
        for corpus, topics in (("archive", "events/stories"), ("reuters", "reuters/reports"))
        for kind in KINDS
    }
    print(f"\n| | {' | '.join(columns)} |\n{'| --- ' * (len(columns) + 1)}|")
    for figure in columns["archive, cluster"]:
        print(f"| {figure} | {' | '.join(column[figure] for column in columns.values())} |", flush=True)


def timings(bench: Bench, corpus: str, kind: str, topics: str) -> dict[str, str]:
    location = bench.built(corpus, kind)
    if kind == "cluster":
        # Lets merges finish, so that the size is the lasting one and searches have the cores.
        for step in ("_forcemerge", "_refresh", "_flush"):
            bench.cluster.ask("POST", f"/{corpus}/{step}")
    with Index.open(location) as index:
        sizes, documents = index.info()["bytes"], len(index)
        queries = [index.analyze(topic) for topic in read_topics(bench.data / f"{topics}.topics.xml")[:QUESTIONS]]
        median, slow = np.percentile([milliseconds(index, query) for query in queries], (50, 95))
        counting = np.median([counting_milliseconds(index, query) for query in queries])
    firsts = []
    for query in queries[::5]:
        with Index.open(location) as index:
            firsts.append(milliseconds(index, query))
    return bench.loads[location] | {
        "Bytes a document": f"{(sizes['total'] - sizes.get('gazetteer', 0)) / documents:,.0f}",
        "Search, median, ms": f"{median:.0f}",
        "Search, 95th percentile, ms": f"{slow:.0f}",
        "Total and all counts, median, ms": f"{counting:.0f}",
        "First search after opening, median, ms": f"{np.median(firsts):.0f}",
    }


def milliseconds(index: Index, query: Query) -> float:
    """For the ranking, the answer and ten snippets."""
    started = time.perf_counter()
    results = index.search(query, CONFIG)
    _ = results.answer, results.hits
    return 1000 * (time.perf_counter() - started)


def counting_milliseconds(index: Index, query: Query) -> float:
    results = index.search(query, CONFIG)
    started = time.perf_counter()
    results.counts()
    return 1000 * (time.perf_counter() - started)


def kills(data: Path, topics: list[Topic], fingerprint: str, expected: Mapping[str, Ranking]) -> bool:
    """`fingerprint` and `expected` come from one undisturbed shard."""
    documents = list(read_corpus(data / "reuters" / "documents.jsonl.gz"))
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
            same = sum(
                index.score(t, CONFIG).ranking == expected[t.id] for t in killing_halfway(topics, cluster, killed)
            )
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
        bench = Bench(cluster, args.data, Path(folder))
        if "quality" in args.only:
            passed = quality(bench)
        if "speed" in args.only:
            speed(bench)
        if "kills" in args.only:
            topics = read_topics(args.data / "reuters" / "reports.topics.xml")[:QUESTIONS]
            with Index.open(bench.built("reuters", "cluster")) as index:
                fingerprint, expected = index.store.fingerprint, index.run(topics, CONFIG)
    if "kills" in args.only:
        passed &= kills(args.data, topics, fingerprint, expected)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
