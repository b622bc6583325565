"""The documents that meet a condition as bits, and BM25's best among them.

Given a filter as a clause, Lucene 9 scores one document at a time. Given it as the documents to accept, as it is given
deletions, it scores the terms in blocks, which on a large index takes about half as long.
"""

from typing import Any, NamedTuple

from girsys.engines.bridge import LongCall, in_java, java_class
from girsys.engines.functions import call
from girsys.engines.lucene.reader import search_class

_SCORE = "(Lorg/apache/lucene/search/LeafCollector;Lorg/apache/lucene/util/Bits;)V"


class Mask(NamedTuple):
    """The `bits` of one of Lucene's segments, whose `size` documents are numbered from `first`."""

    leaf: Any
    first: int
    size: int
    bits: Any


class Masks:
    """Make this under `in_java`."""

    def __init__(self, searcher: Any):
        self._searcher = searcher
        leaves = searcher.getIndexReader().leaves().toArray()
        self._leaves = [(leaf, leaf.docBase, leaf.reader().maxDoc()) for leaf in leaves]
        score = call("org.apache.lucene.search.BulkScorer", "score", _SCORE)
        self._score = LongCall(score, "invokeWithArguments", "(Ljava/util/List;)Ljava/lang/Object;")

    def of(self, query: Any) -> list[Mask]:
        """A segment with no such document may be left out. Call this under `in_java`."""
        weight = _weight(self._searcher, search_class("ConstantScoreQuery")(query), "COMPLETE_NO_SCORES")
        masks = []
        for leaf, first, size in self._leaves:
            if scorer := weight.scorer(leaf):
                masks.append(Mask(leaf, first, size, java_class("org.apache.lucene.util.FixedBitSet")(size)))
                getattr(masks[-1].bits, "or")(scorer.iterator())
        return masks

    def search(self, searcher: Any, query: Any, masks: list[Mask], depth: int) -> Any:
        """The hits, by the similarity of this searcher."""
        with in_java():
            weight = _weight(searcher, query, "TOP_SCORES")
            collector = search_class("TopScoreDocCollector").create(depth, depth)
        for mask in masks:
            with in_java():
                if not (scorer := weight.bulkScorer(mask.leaf)):
                    continue
                arguments = java_class("java.util.ArrayList")()
                for argument in (scorer, collector.getLeafCollector(mask.leaf), mask.bits):
                    arguments.add(argument)
            self._score(arguments)
        with in_java():
            return collector.topDocs()


def _weight(searcher: Any, query: Any, mode: str) -> Any:
    return searcher.createWeight(searcher.rewrite(query), getattr(search_class("ScoreMode"), mode), 1.0)
