"""Measures by name: ir_measures' names, trec_eval's, and NTCIREVAL's."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from girsys import limits
from girsys.errors import UsageError
from girsys.lab.measures import formulas
from girsys.lab.measures.formulas import Floats, Found

DEFAULT_MEASURES = ("nDCG@10", "nDCG@1000", "AP", "Q", "P@10", "R@1000", "Unjudged@10")

_SPELLINGS = {
    "nDCG": "ndcg ndcg_cut",
    "MSnDCG": "msndcg",
    "JKnDCG": "jkndcg",
    "Q": "q q-measure",
    "AP": "ap map map_cut",
    "P": "p precision",
    "R": "r recall",
    "RR": "rr mrr recip_rank",
    "Judged": "judged",
    "Unjudged": "unjudged",
}
_FAMILIES = {spelling: family for family, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_NAME = re.compile(r"([a-z_-]+?)(?:\(rel=([0-9]{1,4})\))?(?:[@_.]([0-9]{1,12}))?", re.IGNORECASE)
_BINARY = {
    "AP": formulas.average_precision,
    "P": formulas.precision,
    "R": formulas.recall,
    "RR": formulas.reciprocal_rank,
}
_GRADED = ("nDCG", "MSnDCG", "JKnDCG", "Q")


@dataclass(frozen=True, slots=True)
class Measure:
    """`name` is as the user wrote it. `family` is None for the rest of trec_eval's, such as Bpref.

    A document is relevant from grade `level` up. `gains` are those of grades 1, 2, ...; None makes the grade the gain.
    """

    name: str
    family: str | None
    cutoff: int | None = None
    level: int = 1
    gains: tuple[float, ...] | None = None
    log_base: float = 2.0

    @property
    def has_formula(self) -> bool:
        return self.family in _BINARY or self.family in _GRADED

    @property
    def counts_judgments(self) -> bool:
        """Such a measure describes the qrels, and more of it is not a better run."""
        return self.family in ("Judged", "Unjudged")

    def for_trec_eval(self) -> Any | None:
        """The ir_measures object, where trec_eval has this measure."""
        import ir_measures

        if self.family is None:
            return _parse_other(self.name)
        if self.family == "nDCG" and self.gains is None:
            measure = ir_measures.nDCG
        elif self.family in _BINARY and self.level == 1:
            measure = getattr(ir_measures, self.family)
        else:
            return None
        if self.cutoff is None:
            return {"P": ir_measures.SetP, "R": ir_measures.SetR}.get(self.family, measure)
        return None if self.family == "RR" else measure @ self.cutoff

    def score(self, ranks: NDArray[np.intp], grades: NDArray[np.intp], ideal: NDArray[np.intp], depth: int) -> Floats:
        """One value for each row of `ranks`, the rising ranks of the documents whose `grades` are above 0."""
        ideal = ideal[ideal >= self.level]
        if not len(ideal):
            return np.zeros(len(ranks))
        if self.level > 1:
            kept = grades >= self.level
            ranks, grades = ranks[kept].reshape(len(ranks), -1), grades[kept].reshape(len(ranks), -1)
        if self.gains is not None and ideal[0] > len(self.gains):
            raise UsageError(f"the qrels have grade {ideal[0]}, but gains stop at grade {len(self.gains)}: give more")
        gain = np.arange(ideal[0] + 1.0) if self.gains is None else np.array([0.0, *self.gains])
        found = Found(ranks, gain[grades], gain[ideal], depth)
        if self.family in _BINARY:
            return _BINARY[self.family](found, self.cutoff)
        if self.family == "Q":
            return formulas.q_measure(found, self.cutoff)
        return formulas.ndcg(found, self.cutoff, self.log_base if self.family == "JKnDCG" else None)


def ideal_grades(judged: Mapping[str, int]) -> NDArray[np.intp]:
    return np.array(sorted((grade for grade in judged.values() if grade > 0), reverse=True), dtype=np.intp)


def parse_measures(
    names: str | Iterable[object], gains: Sequence[float] | None = None, log_base: float = 2.0
) -> list[Measure]:
    if gains is not None:
        gains = tuple(map(float, gains))
        if not (gains and all(0 <= gain <= 1e9 for gain in gains) and list(gains) == sorted(gains)):
            raise UsageError("gains are those of grades 1, 2 and so on, from 0 to 1e9 and never falling, such as 1:3")
    if not (math.isfinite(log_base) and log_base > 1):
        raise UsageError(f"the log base must be above 1, not {log_base:g}")
    # A comma inside brackets separates one measure's parameters.
    lists = (re.split(r",(?![^(]*\))", str(name)) for name in ([names] if isinstance(names, str) else names))
    written = dict.fromkeys(name.strip() for listed in lists for name in listed if name.strip())
    if not written:
        raise UsageError("name at least one measure, such as nDCG@10")
    return [_parse(name, gains, log_base) for name in written]


def _parse(name: str, gains: tuple[float, ...] | None, log_base: float) -> Measure:
    match = _NAME.fullmatch(name)
    family = _FAMILIES.get(match[1].lower()) if match else None
    if not match or not family or (match[2] and family not in _BINARY):
        _parse_other(name)
        return Measure(name, None)
    cutoff, level = int(match[3]) if match[3] else None, int(match[2] or 1)
    _check_range(name, cutoff, level)
    return Measure(name, family, cutoff, level, gains if family in _GRADED else None, log_base)


def _parse_other(name: str) -> Any:
    import ir_measures

    try:
        measure = ir_measures.parse_measure({"bpref": "Bpref", "rprec": "Rprec"}.get(name.lower(), name))
        known = ir_measures.pytrec_eval.supports(measure)
    except (AssertionError, AttributeError, KeyError, NameError, RecursionError, SyntaxError, TypeError, ValueError):
        known = False
    if not known:
        raise UsageError(
            f"unknown measure {name!r}. Use {', '.join(_SPELLINGS)}, each with a depth if wanted (nDCG@10), "
            "or another of trec_eval's as ir_measures names it (Bpref, Rprec, Success@5)"
        )
    _check_range(name, measure.params.get("cutoff"), measure.params.get("rel", 1))
    return measure


def _check_range(name: str, cutoff: int | None, level: int) -> None:
    if cutoff is not None and not 1 <= cutoff <= limits.DEPTH:
        raise UsageError(f"the depth in {name} must be from 1 to {limits.DEPTH:,}")
    if not 1 <= level < 10_000:
        raise UsageError(f"rel in {name} must be from 1 to 9,999")
