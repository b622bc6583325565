"""Fit every shipped weight on the shared sets together, and write configs/weights.

Each fold's weights, fitted without its topics, go to the work folder, where experiments.quality measures with them.
"""

import argparse
import json
import logging
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from experiments.event_sentences import event_sentences
from experiments.manual import ROOT, markdown, write_tables
from experiments.question_scores import keys_of, ndcgs
from experiments.topic_sets import (
    OWN_SETS,
    QUESTION_SETS,
    SETS,
    TOPIC_SETS,
    Name,
    TopicSet,
    add_data_options,
    fold_path,
    keeping_scores,
    load_sets,
    with_vectors,
)
from girsys import load_settings
from girsys.answer.inquiry import Inquiry
from girsys.fit.answers import Case, fit_checks, fit_events
from girsys.fit.folds import story_folds
from girsys.fit.ranking import Fitted, Judged, fit_pass, fit_ranking
from girsys.models.checker import open_checker
from girsys.rank.features.catalogue import GROUPS, weight_keys
from girsys.rank.joint.ranking import reweighed
from girsys.rank.scoring import Scoring
from girsys.rank.weights import load_weights, shipped_path, write_weights

FOLDS = 5
STEPS = ("date", "mention", "event", "place", "match", "confidence", "order", "ordered")
TABLES = {
    "fast": ("retrieval", "first", "fast", *(f"{step}_fast" for step in STEPS)),
    "default": ("reader", "fast_vectors", "reader_vectors", *(f"{step}_reader" for step in STEPS)),
    "careful": ("event_checker", "confidence_checker"),
}
CREDIT = """\
Made by python -m experiments.fit, on the data that docs/quality.md credits.
The table [retrieval] is set by python -m experiments.retrieval."""
KINDS = {"question sets": QUESTION_SETS, "topic sets": TOPIC_SETS}


def folds_of(sets: Sequence[TopicSet]) -> dict[Name, int]:
    """Sets that share documents, as `events` and `archive` do, share their stories' folds."""
    names = [(each.name, topic.id) for each in sets for topic in each.topics]
    relevant = [
        [document for document, grade in each.qrels.get(topic.id, {}).items() if grade > 0]
        for each in sets
        for topic in each.topics
    ]
    return dict(zip(names, story_folds(relevant, FOLDS), strict=True))


def judged_of(sets: Sequence[TopicSet], folds: dict[Name, int]) -> dict[Name, Judged]:
    """A question whose period another event gives is left out, since that period depends on the weights.

    A set counts by the square root of its size, so that a large one does not drown a small one.
    """
    judged = {}
    for each in sets:
        weight = (sum(len(other.topics) for other in sets) / len(sets) / len(each.topics)) ** 0.5
        for topic in each.topics:
            name, query = (each.name, topic.id), each.index.analyze(topic)
            if not query.anchors:
                judged[name] = Judged(each.index.store, query, each.qrels.get(topic.id, {}), folds[name], weight)
    return judged


def answer_cases(sets: Sequence[TopicSet], judged: dict[Name, Judged], scorings: Sequence[Scoring]) -> list[Case]:
    keys = {(each.name, topic): keys_of(record) for each in sets for topic, record in each.keys.items()}
    found = ((name, scoring) for name, scoring in zip(judged, scorings, strict=True) if name in keys and scoring.ids)
    return [Case(judged[name], keys[name], Inquiry(scoring)) for name, scoring in found]


def write_all(fitted: Fitted, folds: dict[Name, int], work: Path) -> None:
    for config, names in TABLES.items():
        credit = CREDIT if "retrieval" in names else CREDIT.splitlines()[0]
        write_weights({name: fitted.tables[name] for name in names}, shipped_path(config), credit)
    for fold, tables in enumerate(fitted.held_out):
        write_weights(tables, fold_path(work, fold), f"Fitted without the topics of fold {fold}.")
    (work / "folds.json").write_text(json.dumps([[*name, fold] for name, fold in folds.items()]))


def fit_answers(
    sets: Sequence[TopicSet], judged: dict[Name, Judged], scorings: dict, fitted: Fitted, data: Path
) -> Fitted:
    cases = [case for case in answer_cases(sets, judged, scorings["reader"]) if case.inquiry.stage == "reader"]
    sentences = list(event_sentences(data, FOLDS))
    fitted = fit_events(cases, sentences, "reader", fitted)
    fitted = fit_checks(cases, open_checker(load_settings("careful").checker), fitted)
    return fit_events(answer_cases(sets, judged, scorings["fast"]), sentences, "fast", fitted)


def without_each(judged: dict[Name, Judged], scorings: Sequence[Scoring], start: Fitted) -> str:
    """A table of the change in the cross-validated nDCG@10 of `fast` when it is fitted without a group of features."""
    topics, keys = list(judged.values()), weight_keys("fast")

    def means(scored: Iterable[Scoring]) -> np.ndarray:
        rankings = {name: scoring.ranking for name, scoring in zip(judged, scored, strict=True)}
        values = ndcgs(rankings, {name: topic.grades for name, topic in judged.items()})
        by_set = {name: np.mean([value for (its, _), value in values.items() if its == name]) for name in SETS}
        return np.array([np.mean([by_set[name] for name in names]) for names in KINDS.values()])

    whole, rows = means(scorings), []
    for group, features in (GROUPS["first"] | GROUPS["fast"]).items():
        if group != "vectors":
            fitted = fit_pass(topics, scorings, "fast", [k for k in keys if k.split("*")[0] not in features], start)
            less = means(reweighed(s, fitted.held_out[t.fold]) for t, s in zip(topics, scorings, strict=True))
            rows.append([group, *(f"{change:+.3f}" for change in less - whole)])
    return markdown(["without", *KINDS], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_options(parser)
    args = parser.parse_args()
    logging.basicConfig(format="%(asctime)s %(message)s")
    logging.getLogger("girsys.lab").setLevel(logging.ERROR)
    logging.getLogger("girsys.fit").setLevel(logging.INFO)
    settings, names = load_settings("default"), (*SETS, *OWN_SETS)
    sets = list(load_sets(names, args.data, args.work, args.reuse))
    folds, given = folds_of(sets), {"retrieval": load_weights()["retrieval"]}
    judged, start = judged_of(sets, folds), Fitted(given, [given] * FOLDS)
    with keeping_scores(args.work):
        fitted, scorings = fit_ranking(list(judged.values()), settings, start)
        fitted = fit_answers(sets, judged, scorings, fitted, args.data)
        embedded = list(load_sets(with_vectors(names), args.data, args.work, args.reuse, vectors=True))
        fitted, _ = fit_ranking(list(judged_of(embedded, folds).values()), settings, fitted, ("fast", "reader"))
    write_all(fitted, folds, args.work)
    table = without_each(judged, scorings["fast"], start)
    write_tables(ROOT / "docs" / "quality.md", {"features": table})
    print(table)


if __name__ == "__main__":
    main()
