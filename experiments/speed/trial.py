"""Every measurement on one corpus, each system in a process of its own and one after another."""

import json
import os
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from statistics import mean, median, quantiles

from experiments.speed.corpora import Corpus
from experiments.speed.processes import Measured, measure, median_seconds
from girsys.engines.jars import HELPER, TERRIER

STAGES = ("index", "warm", "cold")
PEERS = ("pyserini", "pyterrier")
CONFIGS = ("lucene", "terrier", "default")
_ROUNDS = 3
_SYSTEMS = Path(__file__).with_name("systems.py")
_GIR = shutil.which("gir", path=Path(sys.executable).parent)

Figures = Iterator[tuple[str, float]]


@dataclass(frozen=True, slots=True)
class Trial:
    corpus: Corpus
    questions: dict[str, list[str]]
    folder: Path
    peers_python: Path
    peers_java: Path | None

    def index(self) -> Figures:
        """Whole commands, start-up included. What is fetched or compiled once only is done first."""
        measure([_GIR, "doctor"])
        measure([sys.executable, "-c", "import girsys.index.build"])
        for peer, module in zip(PEERS, ("pyserini.index.lucene", "pyterrier"), strict=True):
            measure([self.peers_python, "-c", f"import {module}"], self._environment(peer))
        source = self.corpus.folder
        commands: dict[str, list[object]] = {
            "pyserini": [
                *(self.peers_python, "-m", "pyserini.index.lucene", "--collection", "JsonCollection"),
                *("--input", source, "--index", self._index("pyserini"), "--threads", os.cpu_count()),
                *("--generator", "DefaultLuceneDocumentGenerator"),
                *("--storePositions", "--storeDocvectors", "--storeRaw"),
            ],
            "pyterrier": self._job("index", "pyterrier", source),
            "girsys": [_GIR, "index", source, "--index", self._index("girsys")],
        }
        for system, command in commands.items():
            shutil.rmtree(self._index(system), ignore_errors=True)
            measured = measure(command, self._environment(system))
            yield f"index {system} s", measured.seconds
            yield f"index {system} GB", measured.peak_bytes / 1e9
            yield f"size {system} MB", sum(file.stat().st_size for file in self._index(system).rglob("*")) / 1e6

    def warm(self) -> Figures:
        """A system's questions take seconds, so one busy spell could cover them all. Hence several rounds."""
        questions = self.folder / "questions.json"
        questions.write_text(json.dumps(self.questions))
        rounds: dict[str, list[Measured]] = {system: [] for system in (*PEERS, *CONFIGS)}
        for _, system in product(range(_ROUNDS), rounds):
            rounds[system].append(measure(self._job("warm", system, questions), self._environment(system)))
        for system, measured in rounds.items():
            timed = [json.loads(each.output.splitlines()[-1]) for each in measured]
            milliseconds = [time for each in timed for time in each["milliseconds"]]
            yield f"warm {system} ms", median(milliseconds)
            yield f"p95 {system} ms", quantiles(milliseconds, n=20)[-1]
            yield f"ranked {system}", mean(timed[0]["ranked"])
            yield f"search {system} GB", max(each.peak_bytes for each in measured) / 1e9

    def cold(self) -> Figures:
        question = self.questions["timed"][0]
        peer = self._job("first", "pyterrier", question)
        yield "cold pyterrier s", median_seconds(peer, 5, self._environment("pyterrier"))
        yield "cold girsys s", median_seconds([_GIR, "search", question, "--index", self._index("girsys")], 5)
        yield "help girsys s", median_seconds([_GIR, "--help"], 9)

    def _index(self, system: str) -> Path:
        return self.folder / (system if system in PEERS else "girsys")

    def _job(self, job: str, system: str, argument: object) -> list[object]:
        python = self.peers_python if system in PEERS else sys.executable
        return [python, "-P", _SYSTEMS, job, system, self._index(system), argument]

    def _environment(self, system: str) -> dict[str, str]:
        if system not in PEERS:
            return {}
        return {
            **({"JAVA_HOME": str(self.peers_java)} if self.peers_java else {}),
            # Pinned, PyTerrier runs our Terrier and spends no time asking for a newer one.
            "TERRIER_VERSION": TERRIER.version,
            "TERRIER_HELPER_VERSION": HELPER.version,
            "OPENAI_API_KEY": "unused",  # Pyserini's searcher cannot be imported without one
        }
