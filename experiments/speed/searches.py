"""The stages that time searches of the indexes as they were built."""

import sys
from statistics import median, quantiles

from experiments.speed.processes import measure, median_seconds
from experiments.speed.trial import GIR, PEERS, Figures, Trial, Turn

# The slowest systems take seconds a question, so they and their rivals ask every third.
SLOW_STEP = 3


def warm(trial: Trial) -> Figures:
    systems = (*PEERS, "lucene", "terrier", "fast", "default")
    timings = trial.take_turns({system: Turn(system, trial.questions["timed"]) for system in systems})
    for system, timed in timings.items():
        yield f"warm {system} ms", median(timed.milliseconds)
        yield f"p95 {system} ms", quantiles(timed.milliseconds, n=20)[-1]
        yield f"search {system} GB", timed.peak_bytes / 1e9


def read(trial: Trial) -> Figures:
    return _slow_pair(trial, "read", "pyserini+reader")


def careful(trial: Trial) -> Figures:
    return _slow_pair(trial, "check", "careful")


def counts(trial: Trial) -> Figures:
    timed = trial.take_turns({"counts": Turn("fast+counts", trial.questions["timed"])})["counts"]
    yield "counts search ms", median(timed.milliseconds)
    yield "counts added ms", median(timed.counting_milliseconds)


def cold(trial: Trial) -> Figures:
    # Without its model, default would be timed as it ranks like fast.
    measure([sys.executable, "-c", "from girsys.models.reader import open_reader; open_reader()"])
    question = trial.questions["timed"][0]
    peer = trial.job("first", "pyterrier", trial.built("pyterrier"), question)
    yield "cold pyterrier s", median_seconds(peer, 5, trial.environment("pyterrier"))
    yield "cold default s", median_seconds([GIR, "search", question, "--index", trial.built()], 5)
    yield "help girsys s", median_seconds([GIR, "--help"], 9)


def _slow_pair(trial: Trial, figure: str, rival: str) -> Figures:
    questions = trial.questions["timed"][::SLOW_STEP]
    for system, timed in trial.take_turns({name: Turn(name, questions) for name in (rival, "default")}).items():
        yield f"{figure} {system} ms", median(timed.milliseconds)
