"""Time both schemes' full grids after retrieval, beside a loop that reranks and calls ir_measures for each setting.

Times are CPU seconds of the one thread that does the work, which leaves out Java's compiler running behind it.
All must agree on every figure, or the benchmark fails.
"""

import argparse
import tempfile
import time
from collections import Counter
from itertools import product
from pathlib import Path

import ir_measures
import numpy as np

from girsys.formats.experiments.qrels import read_qrels
from girsys.formats.experiments.topics import read_topics
from girsys.lab.sweeps.grid import TENTHS
from girsys.lab.sweeps.sweep import sweep
from girsys.rank.schemes import WEIGHTS, combine
from girsys.records.ranking import Ranking
from girsys.search.index import Index
from girsys.settings import load_settings

TOPICS, DEPTH = 25, 1000
MEASURE = ir_measures.nDCG @ DEPTH
MOST_SECONDS, LEAST_RATIO = 3.0, 100


class Retrieved:
    """Stands in for the index, with each topic's candidates already retrieved."""

    def __init__(self, index, queries, settings):
        self.store = index.store
        self.scorings = {query.id: index.score(query, settings) for query in queries}
        self.candidates = [len(scoring.ids) for scoring in self.scorings.values()]

    def analyze(self, query):
        return query

    def score(self, query, settings):
        return self.scorings[query.id]


def plain_loop(scorings, qrels, scheme, grid):
    """Rerank as gir run does, and call ir_measures."""
    for weights in grid:
        run = {}
        for topic, each in scorings.items():
            ranking = Ranking.of(each.ids, combine(scheme, each.parts, weights))
            run[topic] = dict(zip(ranking.ids[:DEPTH], ranking.scores[:DEPTH].tolist(), strict=True))
        yield ir_measures.calc_aggregate([MEASURE], qrels, run)[MEASURE]


def tuned_loop(scorings, qrels, scheme, grid):
    """A harder peer: it leaves the sorting to trec_eval, and one evaluator serves every setting."""
    evaluator = ir_measures.evaluator([MEASURE], qrels)
    for weights in grid:
        run = {
            topic: dict(zip(each.ids, combine(scheme, each.parts, weights).tolist(), strict=True))
            for topic, each in scorings.items()
        }
        yield evaluator.calc_aggregate(run)[MEASURE]


def measure(index, topics, qrels, every):
    queries = [index.analyze(topic) for topic in topics]
    seconds = Counter()
    for config in ("paper-a", "paper-b"):
        settings = load_settings(config, depth=DEPTH)
        retrieved = Retrieved(index, queries, settings)
        scorings, scheme = retrieved.scorings, settings.scheme
        relevant = np.mean([sum(qrels[topic].get(id, 0) > 0 for id in each.ids) for topic, each in scorings.items()])
        print(f"{config}: {np.mean(retrieved.candidates):,.0f} candidates a topic, {relevant:.0f} of them relevant")
        start = time.thread_time()
        result = sweep(retrieved, queries, qrels, settings, measures=str(MEASURE))
        result.to_json()
        seconds["sweep"] += time.thread_time() - start
        grid = [dict(zip(WEIGHTS[scheme], values, strict=True)) for values in product(TENTHS, repeat=3)]
        for loop in (plain_loop, tuned_loop):
            start = time.thread_time()
            means = list(loop(scorings, qrels, scheme, grid[::every]))
            seconds[loop] += (time.thread_time() - start) * len(grid) / len(means)
            np.testing.assert_allclose(result.to_dataframe()[result.measure][::every], means, rtol=0, atol=1e-12)
    return seconds["sweep"], seconds[plain_loop], seconds[tuned_loop]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--set", default="reuters/reports", help="a collection and its topics, under --data")
    parser.add_argument("--index", help="that collection's index, to save building it")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="loop over every Nth setting, and scale up")
    args = parser.parse_args()
    judged = read_qrels(args.data / f"{args.set}.qrels")
    topics = [topic for topic in read_topics(args.data / f"{args.set}.topics.xml") if topic.id in judged][:TOPICS]
    qrels = {topic.id: judged[topic.id] for topic in topics}
    documents = (args.data / args.set).with_name("documents.jsonl.gz")
    with (
        tempfile.TemporaryDirectory() as scratch,
        Index.open(args.index) if args.index else Index.build(documents, Path(scratch, "index")) as index,
    ):
        ours, plain, tuned = measure(index, topics, qrels, args.every)
    print(f"Both grids, {len(topics)} topics at depth {DEPTH:,}: {ours:.2f} s (target: at most {MOST_SECONDS:g})")
    print(f"{plain / ours:.0f} times as fast as the loop's {plain:.1f} s (target: at least {LEAST_RATIO})")
    print(f"{tuned / ours:.0f} times as fast as the tuned loop's {tuned:.1f} s")
    return int(ours > MOST_SECONDS or plain / ours < LEAST_RATIO)


if __name__ == "__main__":
    raise SystemExit(main())
