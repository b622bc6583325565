"""Words a second of the three taggers on one core, against dateparser.search.search_dates in the same run.

The taggers' figure includes splitting the text into words and sentences. dateparser reads an even sample of the
same documents, and is told their language, which spares it guessing. Times are CPU times, after a warm-up.
"""

import argparse
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from girsys.annotate.annotator import Annotator
from girsys.annotate.dates.tagger import tag_dates
from girsys.annotate.entities.tagger import tag_entities
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.places.tagger import PlaceTagger
from girsys.annotate.text import Text
from girsys.formats.corpus import read_corpus
from girsys.records.document import Document

_WARM_UP = 10


def words_a_second(documents: Sequence[Document], work: Callable[[Document], object]) -> float:
    for document in documents[:_WARM_UP]:
        work(document)
    began = time.process_time()
    for document in documents:
        work(document)
    seconds = time.process_time() - began
    return sum(len(document.content.split()) for document in documents) / seconds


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
    parser.add_argument("--sample", type=int, default=200, help="how many documents dateparser reads")
    args = parser.parse_args()
    from dateparser.search import search_dates

    documents = list(read_corpus(args.data / args.collection / "documents.jsonl.gz"))
    words = sum(len(document.content.split()) for document in documents)
    gazetteer = Gazetteer.open()
    ours = words_a_second(documents, Annotator(gazetteer).annotate)
    sample = documents[:: max(1, len(documents) // args.sample)]
    theirs = words_a_second(sample, lambda document: search_dates(document.content, languages=["en"]))
    print(f"{len(documents):,} documents, {words:,} words")
    for stage, seconds in seconds_by_stage(documents, gazetteer).items():
        print(f"{stage:22}{words / seconds:12,.0f} words a second")
    print(f"{'all together':22}{ours:12,.0f} words a second")
    print(f"{'search_dates':22}{theirs:12,.0f} words a second")
    print(f"{'ratio':22}{ours / theirs:12.1f}")


if __name__ == "__main__":
    main()
