"""Qrels and runs in the shapes that Python users hold them: paths, mappings and DataFrames."""

from collections.abc import Mapping
from numbers import Real
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from girsys.errors import InputError, UsageError
from girsys.formats.experiments.qrels import read_qrels
from girsys.formats.experiments.runs import read_run
from girsys.records.document import Qrels
from girsys.records.ranking import Ranking

if TYPE_CHECKING:
    import pandas

File: TypeAlias = str | PathLike[str]
QrelsSource: TypeAlias = "File | Mapping[str, Mapping[str, int]] | pandas.DataFrame"
RunSource: TypeAlias = "File | Mapping[str, Ranking] | Mapping[str, Mapping[str, float]] | pandas.DataFrame"

# trec_eval keeps a counter for every grade up to the highest.
_HIGHEST_GRADE = 10_000
_TOPIC_COLUMNS, _DOCUMENT_COLUMNS = ("topic", "qid", "query_id"), ("id", "docno", "doc_id")


def is_file(source: object) -> bool:
    return isinstance(source, str | PathLike)


def name_of(source: Any, otherwise: str) -> str:
    return fspath(source) if is_file(source) else otherwise


def named(sources: Any) -> dict[str, Any]:
    """A mapping of names to runs as it is; a list's files by their names, or by their paths if names repeat."""
    if isinstance(sources, Mapping) and not any(isinstance(run, Ranking) for run in sources.values()):
        return {str(name): run for name, run in sources.items()}
    runs = [sources] if is_file(sources) or isinstance(sources, Mapping) else list(sources)
    paths = [name_of(run, f"run {number}") for number, run in enumerate(runs, 1)]
    names = [Path(path).name for path in paths]
    if len(set(names)) < len(set(paths)):
        names = paths
    return {f"{name} ({n + 1})" if name in names[:n] else name: runs[n] for n, name in enumerate(names)}


def load_qrels(source: QrelsSource) -> Qrels:
    table = read_qrels(fspath(source)) if isinstance(source, str | PathLike) else source
    qrels: Qrels = {}
    for topic, grades in _nested(table, "qrels", ("grade", "label", "relevance")).items():
        if not isinstance(grades, Mapping):
            raise UsageError(f"topic {topic} of the qrels must map document ids to grades")
        for document, grade in grades.items():
            if not (isinstance(grade, Real) and abs(float(grade)) <= _HIGHEST_GRADE and float(grade).is_integer()):
                problem = f"{document} in topic {topic} has grade {grade!r}: use whole numbers up to {_HIGHEST_GRADE:,}"
                raise InputError(problem, name_of(source, "qrels"))
            qrels.setdefault(str(topic), {})[str(document)] = int(float(grade))
    if not qrels:
        raise InputError("there are no judgments, so nothing can be scored", name_of(source, "qrels"))
    return qrels


def load_run(source: RunSource) -> dict[str, Ranking]:
    if isinstance(source, str | PathLike):
        return read_run(fspath(source))
    return {str(topic): _ranking(topic, scores) for topic, scores in _nested(source, "run", ("score",)).items()}


def _ranking(topic: str, scores: Any) -> Ranking:
    if isinstance(scores, Ranking):
        return scores
    try:
        ranking = Ranking.of([str(document) for document in scores], list(scores.values()))
    except (AttributeError, TypeError, ValueError):
        raise UsageError(f"topic {topic} of the run must map document ids to scores") from None
    if np.isnan(ranking.scores).any():
        raise UsageError(f"topic {topic} of the run has a score that is not a number")
    return ranking


def _nested(table: Any, what: str, value_columns: tuple[str, ...]) -> Mapping[Any, Any]:
    if isinstance(table, Mapping):
        return table
    if not hasattr(table, "columns"):
        raise UsageError(f"the {what} must be a path, a mapping by topic or a DataFrame, not {type(table).__name__}")
    columns = []
    for choices in (_TOPIC_COLUMNS, _DOCUMENT_COLUMNS, value_columns):
        if not (present := [name for name in choices if name in table.columns]):
            raise UsageError(f"the {what} DataFrame needs a column named {' or '.join(choices)}")
        columns.append(table[present[0]].tolist())
    nested: dict[Any, dict[Any, Any]] = {}
    for topic, document, value in zip(*columns, strict=True):
        if nested.setdefault(topic, {}).setdefault(document, value) not in (value,):
            raise UsageError(f"{document} stands twice in topic {topic} of the {what}, with different values")
    return nested
