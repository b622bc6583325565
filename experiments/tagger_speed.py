"""Words a second of the three taggers on one core, against dateparser.search.search_dates in the same run.

The taggers' figure includes splitting the text into words and sentences. dateparser reads an even sample of the
same documents, once as it comes and once told their language. The three take turns over slices of the collection,
so that a busy spell slows all alike. Times are CPU times, after a warm-up.
"""

import argparse
import time
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from girsys.annotate.annotator import Annotator
from girsys.annotate.dates.tagger import tag_dates
from girsys.annotate.entities.tagger import tag_entities
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.places.tagger import PlaceTagger
from girsys.annotate.text import Text
from girsys.formats.corpora.corpus import read_corpus
from girsys.records.document import Document

_SLICES = 20
_Work = Callable[[Iterable[Document]], Iterable[object]]


def _words(documents: Sequence[Document]) -> int:
    return sum(len(document.content.split()) for document in documents)


def words_a_second(jobs: dict[str, tuple[_Work, Sequence[Document]]]) -> dict[str, float]:
    seconds = dict.fromkeys(jobs, 0.0)
    for work, documents in jobs.values():
        deque(work(documents[:1]), 0)
    for turn in range(_SLICES):
        for name, (work, documents) in jobs.items():
            began = time.process_time()
            deque(work(documents[turn::_SLICES]), 0)
            seconds[name] += time.process_time() - began
    return {name: _words(documents) / seconds[name] for name, (_, documents) in jobs.items()}


def seconds_by_stage(documents: Sequence[Document], gazetteer: Gazetteer) -> dict[str, float]:
    tagger = PlaceTagger(gazetteer)
    seconds = dict.fromkeys(("words and sentences", "places", "dates", "entities"), 0.0)
    for document in documents:
        published, clock = document.published, [time.process_time()]
        text = Text(document.content, len(document.text))
        clock.append(time.process_time())
        places = tagger.tag(text)
        clock.append(time.process_time())
        dates = tag_dates(text, published)
        clock.append(time.process_time())
        tag_entities(text, places, dates)
        clock.append(time.process_time())
        for stage, began, ended in zip(seconds, clock, clock[1:], strict=False):
            seconds[stage] += ended - began
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--collection", default="reuters")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="read only every Nth document")
    parser.add_argument("--sample", type=int, default=100, help="how many documents dateparser reads")
    args = parser.parse_args()
    from dateparser.search import search_dates

    documents = list(read_corpus(args.data / args.collection / "documents.jsonl.gz"))[:: args.every]
    sample = documents[:: max(1, len(documents) // args.sample)]
    gazetteer = Gazetteer.open()
    speeds = words_a_second(
        {
            "all together": (Annotator(gazetteer).annotate, documents),
            "search_dates": (lambda some: (search_dates(d.content) for d in some), sample),
            "search_dates, English": (lambda some: (search_dates(d.content, languages=["en"]) for d in some), sample),
        }
    )
    words, ours = _words(documents), speeds.pop("all together")
    print(f"{len(documents):,} documents, {words:,} words")
    for stage, seconds in seconds_by_stage(documents, gazetteer).items():
        print(f"{stage:22}{words / seconds:12,.0f} words a second")
    print(f"{'all together':22}{ours:12,.0f} words a second")
    for name, theirs in speeds.items():
        print(f"{name:22}{theirs:12,.0f} words a second; the taggers are {ours / theirs:.0f} times as fast")


if __name__ == "__main__":
    main()
