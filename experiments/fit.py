"""Fit every shipped weight on the shared sets together, and write configs/weights.

Each fold's weights, fitted without its topics, go to the work folder, where experiments.quality measures with them.
"""

import argparse
import json
import logging
from collections.abc import Sequence
from pathlib import Path

from experiments.event_sentences import event_sentences
from experiments.question_scores import keys_of
from experiments.topic_sets import SETS, TopicSet, add_data_options, keeping_scores, load_sets
from girsys import load_settings
from girsys.answer.inquiry import Inquiry
from girsys.fit.answers import Case, fit_checks, fit_events, fit_mentions
from girsys.fit.folds import story_folds
from girsys.fit.ranking import Fitted, Judged, fit_ranking
from girsys.rank.scoring import Scoring
from girsys.rank.weights import load_weights, shipped_path, write_weights

FOLDS = 5
STEPS = ("event", "match", "confidence", "order", "ordered")
TABLES = {
    "fast": ("retrieval", "first", "fast", "date", "mention", "place", *(f"{step}_fast" for step in STEPS)),
    "default": ("reader", "fast_vectors", "reader_vectors", *(f"{step}_reader" for step in STEPS)),
    "careful": ("event_checker", "confidence_checker"),
}
CREDIT = """\
Made by python -m experiments.fit, on the sets that docs/quality.md credits."""

# A topic is named by its set and its id.
Name = tuple[str, str]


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
        tables = {name: fitted.tables[name] for name in names if name in fitted.tables}
        write_weights(tables, shipped_path(config), CREDIT)
    for fold, tables in enumerate(fitted.held_out):
        write_weights(tables, work / f"fold-{fold}.toml", f"Fitted without the topics of fold {fold}.")
    (work / "folds.json").write_text(json.dumps([[*name, fold] for name, fold in folds.items()]))
