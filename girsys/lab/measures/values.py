"""One measure's value on each topic, from trec_eval, ir_measures or our own formula."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from girsys.lab.measures.measure import Measure, ideal_grades
from girsys.lab.measures.totals import LOWEST_LOG

Judgments = Mapping[str, Mapping[str, int]]
Ranked = Mapping[str, Sequence[str]]


def topic_values(measure: Measure, qrels: Judgments, ranked: Ranked) -> dict[str, float]:
    """For every topic of `qrels`, as under `trec_eval -c`. Only Accuracy leaves out topics, where it is undefined."""
    ranked = {topic: ids for topic, ids in ranked.items() if len(ids)}
    # The official program computes what it can, although a sweep's formulas give the same to the last bit.
    library = measure.library if measure.library is not None else _in_trec_eval(measure)
    if measure.family == "Accuracy":
        return _accuracy(measure, qrels, ranked)
    if measure.ignores_ranking:
        found: dict[str, float] = {}
    elif library is None:
        found = {topic: _own_value(measure, qrels[topic], ids) for topic, ids in ranked.items()}
    else:
        found = _library_values(library, qrels, {topic: ids[: measure.cutoff] for topic, ids in ranked.items()})
    return {
        topic: _typed(measure, found[topic]) if topic in found else _unscored(measure, judged, ranked.get(topic, ()))
        for topic, judged in qrels.items()
    }


def _typed(measure: Measure, value: float) -> float:
    return round(value) if measure.total == "sum" else float(value)


def _unscored(measure: Measure, judged: Mapping[str, int], ids: Sequence[str]) -> float:
    """A count that needs no scoring, or else the value of a topic with no results or no judged document."""
    counts = {"num_q": 1, "num_rel": sum(grade > 0 for grade in judged.values()), "num_ret": len(ids)}
    return counts.get(measure.family, LOWEST_LOG if measure.total == "geometric mean" else _typed(measure, 0))


def _in_trec_eval(measure: Measure) -> str | None:
    whole = {"nDCG": "ndcg", "AP": "map", "P": "set_P", "R": "set_recall", "RR": "recip_rank"}
    cut = {"nDCG": "ndcg_cut", "AP": "map_cut", "P": "P", "R": "recall"}
    if measure.level > 1 or measure.gains is not None:
        return None
    if measure.cutoff is None:
        return whole.get(measure.family)
    return f"{cut[measure.family]}.{measure.cutoff}" if measure.family in cut else None


def _library_values(library: Any, qrels: Judgments, ranked: Ranked) -> dict[str, float]:
    import ir_measures
    import pytrec_eval

    # trec_eval can crash on a topic whose grades are all negative, which means that none was judged.
    judged = {topic: dict(qrels[topic]) for topic in ranked if max(qrels[topic].values()) >= 0}
    # Ranks stand in for scores, so that a run in NTCIR's XML is scored in the order of its file.
    run = {topic: {id: float(len(ranked[topic]) - n) for n, id in enumerate(ranked[topic])} for topic in judged}
    if not judged:
        return {}
    if isinstance(library, str):
        scored = pytrec_eval.RelevanceEvaluator(judged, {library}).evaluate(run)
        return {topic: value for topic, values in scored.items() for value in values.values()}
    return {metric.query_id: metric.value for metric in ir_measures.iter_calc([library], judged, run)}


def _accuracy(measure: Measure, qrels: Judgments, ranked: Ranked) -> dict[str, float]:
    values: dict[str, float] = {}
    for topic, ids in ranked.items():
        try:
            values |= _library_values(measure.library, qrels, {topic: ids})
        except ZeroDivisionError:
            # Every document is relevant, so there is no pair to put in order.
            continue
    return values


def _own_value(measure: Measure, judged: Mapping[str, int], ids: Sequence[str]) -> float:
    top = ids[: measure.cutoff]
    if measure.counts_judgments:
        return sum((id in judged) == (measure.family == "Judged") for id in top) / len(top)
    grades = np.array([[judged.get(id, 0) for id in top]], dtype=np.intp)
    relevant = np.flatnonzero(grades > 0)
    return float(measure.score(relevant[None] + 1, grades[:, relevant], ideal_grades(judged), len(top))[0])
