"""One system doing one job, as a script: the peers' Python runs it too, so it imports nothing else of ours.

python systems.py warm SYSTEM INDEX QUESTIONS.json    prints each timed question's milliseconds as JSON
python systems.py first SYSTEM INDEX QUESTION         starts cold and prints the number of results
python systems.py index pyterrier INDEX CORPUS        Pyserini and girsys index with their own commands
"""

import json
import re
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

DEPTH = 1000


def searcher(system: str, index: str) -> Callable[[str], int]:
    """From a question's text to the number of documents ranked. Any other `system` is a girsys configuration."""
    if system == "pyserini":
        from pyserini.search.lucene import LuceneSearcher

        lucene = LuceneSearcher(index)
        # Reading each hit's id and score would cost it more, and is left out in its favour.
        return lambda question: len(lucene.search(question, k=DEPTH))

    if system == "pyterrier":
        import pyterrier as pt

        terrier = pt.terrier.Retriever(index, wmodel="BM25", num_results=DEPTH)
        return lambda question: len(terrier.search(re.sub(r"[\W_]+", " ", question)))

    from girsys import Index

    ours = Index.open(index)

    def search(question: str) -> int:
        results = ours.search(question, system, depth=DEPTH)
        if system == "default":
            _ = results.answer  # worked out when it is asked for
        return len(results.ranking)

    return search


def time_warm(system: str, index: str, questions_file: str) -> None:
    questions = json.loads(Path(questions_file).read_text(encoding="utf-8"))
    search = searcher(system, index)
    for question in questions["warm_up"]:
        search(question)
    milliseconds, ranked = [], []
    for question in questions["timed"]:
        start = time.perf_counter()
        ranked.append(search(question))
        milliseconds.append(1000 * (time.perf_counter() - start))
    print(json.dumps({"milliseconds": milliseconds, "ranked": ranked}))


def print_first(system: str, index: str, question: str) -> None:
    print(searcher(system, index)(question))


def index_with_pyterrier(_: str, index: str, corpus: str) -> None:
    import pyterrier as pt

    def documents() -> Iterator[dict[str, str]]:
        for path in sorted(Path(corpus).iterdir()):
            with path.open(encoding="utf-8") as lines:
                for record in map(json.loads, lines):
                    yield {"docno": record["id"], "text": record["contents"]}

    pt.IterDictIndexer(index).index(documents())


if __name__ == "__main__":
    {"warm": time_warm, "first": print_first, "index": index_with_pyterrier}[sys.argv[1]](*sys.argv[2:])
