"""The benchmark's corpora and questions, prepared once so that every system reads the same files."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import cycle, islice
from pathlib import Path

from experiments.speed import synthetic
from girsys.formats.corpora.corpus import read_corpus
from girsys.formats.experiments.topics import read_topics

SYNTHETIC = {"synthetic-tenth": 100_000, "synthetic": 1_000_000}
CORPORA = ("reuters", "archive", "articles", *SYNTHETIC)

_REAL_QUESTIONS = (
    "formats/geotime/GeoTime-EN-JA-Topics_ntcirEdited_10.xml",
    "formats/geoclef/topics-2006.xml",
    "formats/geoclef/topics-2008.xml",
)
_WARM_UP = ("muc/questions.topics.xml", "muc/periods.topics.xml", "events/stories.topics.xml")
# Requests for tables and timelines. A broad one fits more reports than its table is allowed to read.
REQUESTS = {
    "archive": {
        "tables": ["mine accidents in China", "plane crashes in Russia", "earthquakes in Indonesia"],
        "timelines": ["Deepwater Horizon oil spill", "Fukushima nuclear disaster", "Ebola epidemic in West Africa"],
        "broad": ["people killed"],
    },
    "articles": {
        "tables": ["school shootings", "earthquakes", "wildfires"],
        "timelines": ["collapse of FTX", "Hurricane Ian", "Elon Musk's purchase of Twitter"],
        "broad": ["people killed"],
    },
}


@dataclass(frozen=True, slots=True)
class Corpus:
    name: str
    folder: Path  # of JSON Lines files with id, date and contents
    documents: int
    words: int

    def read(self) -> Iterator[dict[str, str]]:
        for path in sorted(self.folder.iterdir()):
            with path.open(encoding="utf-8") as lines:
                yield from map(json.loads, lines)


def prepare(name: str, data: Path, work: Path, sample: int | None = None) -> Corpus:
    """Write the corpus under `work`, unless it is there. `sample` keeps only that many documents, for a trial."""
    folder = work / "corpora" / (name if sample is None else f"{name}-{sample}")
    counts = folder.with_suffix(".json")
    if not counts.exists():
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        counts.write_text(json.dumps(_write(islice(_documents(name, data), sample), folder)))
    return Corpus(name, folder, **json.loads(counts.read_text()))


def questions(name: str, data: Path) -> dict[str, list[str]]:
    """Each timed question is asked once, after a warm-up on others, so no cache has seen it."""

    def descriptions(*files: str) -> list[str]:
        return [topic.description for file in files for topic in read_topics(data / file)]

    if name == "articles":
        lines = (data / "articles/written.questions.jsonl").read_text(encoding="utf-8").splitlines()
        timed = [json.loads(line)["question"] for line in lines]
    else:
        timed = descriptions("reuters/reports.topics.xml") if name == "reuters" else descriptions(*_REAL_QUESTIONS)
    return {"warm_up": descriptions(*_WARM_UP), "timed": timed}


def _documents(name: str, data: Path) -> Iterator[dict[str, str]]:
    if name in SYNTHETIC:
        yield from synthetic.documents(data, SYNTHETIC[name])
        return
    for document in read_corpus(data / name / "documents.jsonl.gz"):
        yield {"id": document.id, "date": document.date or "", "contents": f"{document.title}\n{document.text}".strip()}


def _write(documents: Iterator[dict[str, str]], folder: Path) -> dict[str, int]:
    """One file for each core, as Pyserini gives a file to a thread."""
    counts = {"documents": 0, "words": 0}
    with ExitStack() as stack:
        paths = [folder / f"part{number:03}.jsonl" for number in range(os.cpu_count() or 1)]
        files = [stack.enter_context(path.open("w", encoding="utf-8")) for path in paths]
        for document, file in zip(documents, cycle(files)):
            file.write(json.dumps(document) + "\n")
            counts["documents"] += 1
            counts["words"] += len(document["contents"].split())
    return counts
