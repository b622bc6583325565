"""The stages that build an index or add to one."""

import json
import os
import shutil
import sys
from collections.abc import Iterable
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from experiments.speed.processes import measure, median_seconds
from experiments.speed.searches import SLOW_STEP
from experiments.speed.trial import GIR, PEERS, Figures, Trial, Turn

_APPENDED = 100
_DAYS = 365
_GROWN = "grown"
_WITH_VECTORS = 20_000
_LONG_CHARACTERS = 10_000_000
_LONG_ID = "the-long-document"
# Strewn through the long document, and nowhere else, so that a question about one must find that document.
_PLANTED = ("Zorblat", "Quindle", "Vexmoor", "Plimtock", "Drovnik", "Hulvane", "Kestrop", "Yarnick", "Womblet")


def index(trial: Trial) -> Figures:
    """Whole commands, start-up included. What is fetched or compiled once only is done first."""
    measure([GIR, "doctor"])
    measure([sys.executable, "-c", "import girsys.index.build"])
    for peer, module in zip(PEERS, ("pyserini.index.lucene", "pyterrier"), strict=True):
        measure([trial.peers_python, "-c", f"import {module}"], trial.environment(peer))
    source = trial.corpus.folder
    commands: dict[str, list[object]] = {
        "pyserini": [
            *(trial.peers_python, "-m", "pyserini.index.lucene", "--collection", "JsonCollection"),
            *("--input", source, "--index", trial.index("pyserini"), "--threads", os.cpu_count()),
            *("--generator", "DefaultLuceneDocumentGenerator"),
            *("--storePositions", "--storeDocvectors", "--storeRaw"),
        ],
        "pyterrier": trial.job("index", "pyterrier", trial.index("pyterrier"), source),
        "girsys": [GIR, "index", source, "--index", trial.index()],
    }
    for system, command in commands.items():
        shutil.rmtree(trial.index(system), ignore_errors=True)
        measured = measure(command, trial.environment(system))
        yield f"index {system} s", measured.seconds
        yield f"index {system} GB", measured.peak_bytes / 1e9
        yield f"size {system} MB", _megabytes(trial.index(system))


def append(trial: Trial) -> Figures:
    """Three appends to a copy, each a whole command, of the corpus's own documents under new ids."""
    documents, seconds = enumerate(cycle(trial.corpus.read())), []
    with trial.scratch() as scratch:
        copy = shutil.copytree(trial.built(), scratch / "index")
        os.sync()  # or the first commit would wait for the copy to reach the disk
        search = [GIR, "search", trial.questions["timed"][0], "--index", copy, "--config", "lucene"]
        yield "append search s", median_seconds(search, 5)
        for _ in range(3):
            added = [document | {"id": f"new-{n}"} for n, document in islice(documents, _APPENDED)]
            command = [GIR, "index", _write(added, scratch / "new.jsonl"), "--index", copy, "--append"]
            seconds.append(measure(command).seconds)
    yield "append girsys s", median(seconds)


def grow(trial: Trial) -> Figures:
    """The corpus's last days are appended one at a time to an index of the rest. Nothing is timed."""
    documents = list(trial.corpus.read())
    last_days = set(sorted({document["date"] for document in documents})[1:][-_DAYS:])
    shutil.rmtree(trial.folder / _GROWN, ignore_errors=True)
    with trial.scratch() as scratch:
        grown = scratch / "index"
        earlier = _write((each for each in documents if each["date"] not in last_days), scratch / "earlier.jsonl")
        later = _write((each for each in documents if each["date"] in last_days), scratch / "later.jsonl")
        measure([GIR, "index", earlier, "--index", grown])
        measure(trial.job("append", "girsys", grown, later))
        grown.rename(trial.folder / _GROWN)
    about = json.loads(measure([GIR, "info", trial.folder / _GROWN, "--json", "--verify"]).output)
    if about["documents"] != len(documents):
        raise SystemExit(f"The appends left {about['documents']:,} of {len(documents):,} documents")
    yield "grown segments", about["segments"]


def daily(trial: Trial) -> Figures:
    """The index that `grow` left, with no compaction, against a fresh build."""
    grown, questions = trial.folder / _GROWN, trial.questions["timed"]
    if not grown.is_dir():
        raise SystemExit(f"{grown} is not there: run --stage grow first")
    timings = trial.take_turns({"grown": Turn("fast", questions, grown), "fresh": Turn("fast", questions)})
    for name, timed in timings.items():
        yield f"daily {name} ms", median(timed.milliseconds)


def long_document(trial: Trial) -> Figures:
    """The corpus's own texts, joined into one document and added to a copy of its index."""
    texts, parts = cycle(document["contents"] for document in trial.corpus.read()), []
    for name in _PLANTED:
        parts.append(f"The {name} ferry sank near Dover on Tuesday, and the {name} ferry's crew was rescued.")
        size = 0
        while size < _LONG_CHARACTERS / len(_PLANTED):
            parts.append(next(texts))
            size += len(parts[-1])
    document = {"id": _LONG_ID, "date": "2022-06-15", "contents": "\n\n".join(parts)[:_LONG_CHARACTERS]}
    hitting = [f"When and where did the {name} ferry sink?" for name in _PLANTED]
    with trial.scratch() as scratch:
        copy = shutil.copytree(trial.built(), scratch / "index")
        measure([GIR, "index", _write([document], scratch / "long.jsonl"), "--index", copy, "--append"])
        ordinary = trial.questions["timed"][::SLOW_STEP]
        turns = {"hit": Turn("default+hits", hitting, copy), "ordinary": Turn("default+hits", ordinary)}
        timings = trial.take_turns(turns)
    if not all(_LONG_ID in best for best in timings["hit"].best_ids):
        raise SystemExit("A question about the long document did not have it among its ten best hits")
    for name, timed in timings.items():
        yield f"long {name} ms", median(timed.milliseconds)


def vectors(trial: Trial) -> Figures:
    """On part of the corpus, as embedding is slow and its cost a document is constant."""
    measure([sys.executable, "-c", "from girsys.models.embedder import open_embedder; open_embedder()"])
    with trial.scratch() as scratch:
        source = _write(islice(trial.corpus.read(), _WITH_VECTORS), scratch / "part.jsonl")
        turns = {}
        for name, flags in {"with": ["--vectors"], "without": []}.items():
            yield f"vectors {name} s", measure([GIR, "index", source, "--index", scratch / name, *flags]).seconds
            yield f"vectors {name} MB", _megabytes(scratch / name)
            turns[name] = Turn("default", trial.questions["timed"][::SLOW_STEP], scratch / name)
        for name, timed in trial.take_turns(turns).items():
            yield f"vectors {name} ms", median(timed.milliseconds)


def _write(documents: Iterable[dict[str, str]], path: Path) -> Path:
    path.write_text("".join(json.dumps(document) + "\n" for document in documents), encoding="utf-8")
    return path


def _megabytes(folder: Path) -> float:
    return sum(file.stat().st_size for file in folder.rglob("*")) / 1e6
