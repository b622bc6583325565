"""The results as Markdown: each target beside what was measured, then every figure."""

import os
import platform
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

Results = Mapping[str, Mapping[str, float]]

# What, our figure, the peers' figures whose sum it is divided by (none: it stands alone), and the most allowed.
_TARGETS = (
    ("Indexing, against both peers together", "index girsys s", ("index pyserini s", "index pyterrier s"), 1.5),
    ("Warm `lucene`, against Pyserini", "warm lucene ms", ("warm pyserini ms",), 0.3),
    ("Warm `terrier`, against PyTerrier", "warm terrier ms", ("warm pyterrier ms",), 0.5),
    ("Warm `default` with its answer, against Pyserini", "warm default ms", ("warm pyserini ms",), 1),
    ("Cold `gir search`, against PyTerrier", "cold girsys s", ("cold pyterrier s",), 2),
    ("`gir --help`", "help girsys s", (), 0.2),
)
_AT_SCALE = (
    ("Memory of all processes, indexing", "index girsys GB", 4),
    ("Memory, searching", "search default GB", 4),
    ("Warm `default` with its answer, median", "warm default ms", 150),
    ("Warm `default` with its answer, 95th percentile", "p95 default ms", 400),
)
_MEASURES = {
    "index": "Indexing",
    "size": "Size of the index",
    "warm": "Warm search, median",
    "p95": "Warm search, 95th percentile",
    "ranked": "Documents ranked, mean",
    "search": "Searching",
    "cold": "Cold start",
    "help": "`--help`",
}


def markdown(results: Results) -> str:
    return "\n\n".join(
        (
            hardware(),
            _table(("what", "corpus", "girsys", "peers", "ratio", "at most", "met"), _targets(results)),
            _table(("figure", *results), _figures(results)),
        )
    )


def hardware() -> str:
    processor, memory = platform.processor() or platform.machine(), ""
    with suppress(OSError, IndexError):
        processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    with suppress(AttributeError, ValueError):
        memory = f"{os.sysconf('SC_PHYS_PAGES') * os.sysconf('SC_PAGE_SIZE') / 2**30:.0f} GiB, "
    return f"{processor}, {os.cpu_count()} cores, {memory}{platform.system()}, Python {platform.python_version()}."


def _targets(results: Results) -> Iterator[tuple[str, ...]]:
    for what, ours, peers, most in _TARGETS:
        for corpus, figures in results.items():
            if all(name in figures for name in (ours, *peers)):
                yield _row(what, corpus, ours, figures[ours], sum(figures[name] for name in peers), most)
    large, tenth, seconds = results.get("synthetic", {}), results.get("synthetic-tenth", {}), "index girsys s"
    if seconds in large and seconds in tenth:
        yield _row("Indexing, against our own of a tenth", "synthetic", seconds, large[seconds], tenth[seconds], 12)
    for what, ours, most in _AT_SCALE:
        if large.get(ours):
            yield _row(what, "synthetic", ours, large[ours], 0, most)


def _row(what: str, corpus: str, name: str, ours: float, peers: float, most: float) -> tuple[str, ...]:
    unit, judged = name.split()[-1], ours / peers if peers else ours
    beside = (f"{_number(peers)} {unit}", f"{judged:.2f}", f"{most:g}") if peers else ("", "", f"{most:g} {unit}")
    return (what, corpus, f"{_number(ours)} {unit}", *beside, "yes" if judged <= most else "**no**")


def _figures(results: Results) -> Iterator[tuple[str, ...]]:
    for name in dict.fromkeys(name for figures in results.values() for name in figures):
        measure, *rest = name.split()
        label = ", ".join((_MEASURES.get(measure, measure.title()), *rest)).replace("GB", "peak memory in GB")
        yield label, *(_number(figures[name]) if name in figures else "" for figures in results.values())


def _number(value: float) -> str:
    return (
        f"{value:,.0f}" if value >= 100 or isinstance(value, int) else f"{value:.1f}" if value >= 10 else f"{value:.2f}"
    )


def _table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ("---",) * len(header), *rows))
