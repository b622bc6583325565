"""Fitting the answer's tables one after another, each on what the earlier ones gave without the question's own fold."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from girsys.answer.logit import STAGED, Models, catalogue, table_name
from girsys.fit.choices import Lesson, Problem
from girsys.fit.lessons import LESSONS, Case
from girsys.rank.weights import Table, Weights

log = logging.getLogger(__name__)

# The tables that both stages share are fitted with the models' features, so that stage goes first.
STEPS = {
    "reader": ("date", "place", "match", "relevance", "link", "day", "site", "choice", "row", "order", "confidence"),
    "fast": ("date", "place", "match", "relevance", "choice", "row", "order", "confidence"),
}


@dataclass(frozen=True, slots=True)
class Splits:
    """Weights by what they were fitted without: nothing (None), a fold's number, or a collection's name."""

    weights: Mapping[int | str | None, Weights]

    def extended(self, name: str, tables: Mapping[int | str | None, Table]) -> "Splits":
        return Splits({split: {**weights, name: tables[split]} for split, weights in self.weights.items()})


def fit_stage(cases: Sequence[Case], stage: str, splits: Splits, sentences: Sequence[Lesson] = ()) -> Splits:
    """`sentences` are more places, labelled outside any question."""
    for step in STEPS[stage]:
        splits = fit_step(cases, step, stage, splits, sentences if step == "place" else ())
    return splits


def fit_step(cases: Iterable[Case], step: str, stage: str, splits: Splits, more: Sequence[Lesson] = ()) -> Splits:
    def lesson_of(case: Case) -> Lesson:
        choices = LESSONS[step](case, Models(splits.weights[case.fold], stage)) if case.teaches(step) else ()
        return Lesson([replace(it, weight=it.weight * case.say) for it in choices], case.collection, case.fold)

    signs = catalogue()[step]
    if stage == "fast" and step in STAGED:
        signs = {name: sign for name, sign in signs.items() if not name.startswith("reader")}
    return fit_table(table_name(step, stage), [*map(lesson_of, cases), *more], signs, splits)


def fit_table(name: str, lessons: Sequence[Lesson], signs: Mapping[str, str], splits: Splits) -> Splits:
    problem = Problem(lessons, signs)
    log.info("Fitting the table %r on %d choices.", name, len(problem.folds))
    tables = {}
    for split in splits.weights:
        chosen = problem.collections != split if isinstance(split, str) else problem.folds != split
        tables[split] = problem.fit(chosen if chosen.any() else ~chosen)
    return splits.extended(name, tables)
