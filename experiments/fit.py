"""Fit every shipped weight on the shared sets together, and write configs/weights.

Each stage saves its tables in the work folder, with those that it fitted without each fold and without each
collection. experiments.quality measures with them, and --stage goes on from any stage.
"""

import argparse
import gc
import json
import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from experiments import timeline_lessons
from experiments.answer_cases import cases_of
from experiments.event_sentences import event_sentences
from experiments.topic_sets import (
    FOLDS,
    LEFT_OUT,
    OWN_RANKED,
    OWN_SETS,
    SETS,
    TOPIC_SETS,
    Name,
    TopicSet,
    add_data_options,
    keeping_scores,
    load_sets,
    split_path,
    with_vectors,
)
from girsys import load_settings
from girsys.answer.logit import catalogue, table_name
from girsys.fit.answers import Splits, fit_stage, fit_step, fit_table
from girsys.fit.choices import Lesson
from girsys.fit.folds import story_folds
from girsys.fit.lessons import Case
from girsys.fit.ranking import STAGES as PASSES
from girsys.fit.ranking import Fitted, Judged, fit_pass, fit_ranking
from girsys.rank.features.catalogue import weight_keys
from girsys.rank.weights import SHIPPED, load_weights, shipped_path, write_weights

log = logging.getLogger("girsys.fit")

STAGES = ("ranking", "reading", "reader", "fast", "timelines", "vectors")
SPLITS = (None, *range(FOLDS), *LEFT_OUT)
# A set's say in the ranking. Sets of topics are outnumbered by those of questions, which the reader helps most.
TOPICAL, BESIDE_READER, OWN = 1.6, 2.5, 0.4
CREDIT = """\
Made by python -m experiments.fit, on the data that docs/quality.md credits.
The table [retrieval] is set by python -m experiments.retrieval."""


def folds_of(sets: Sequence[TopicSet]) -> dict[Name, int]:
    """Sets that share documents, as `events` and `archive` do, share their stories' folds.

    A table's request covers many stories, so it goes by its place in its file. So does a question on a collection
    whose answers are not measured.
    """
    tables = [each for each in sets if each.is_tables or (each.name in OWN_SETS and each.collection not in LEFT_OUT)]
    names = {each.name for each in tables}
    topics = [(each, topic.id) for each in sets if each.name not in names for topic in each.topics]
    relevant = [[id for id, grade in each.qrels.get(topic, {}).items() if grade > 0] for each, topic in topics]
    folds = dict(zip([(each.name, topic) for each, topic in topics], story_folds(relevant, FOLDS), strict=True))
    return folds | {(each.name, topic.id): n % FOLDS for each in tables for n, topic in enumerate(each.topics)}


def judged_of(sets: Sequence[TopicSet], folds: dict[Name, int], topical: float = TOPICAL) -> dict[Name, Judged]:
    """A question whose period another event gives is left out, since that period depends on the weights.

    A set's say does not depend on its size, so that a kind of topic with few examples is not drowned.
    """
    judged, sizes = {}, Counter({each.name: len(each.qrels) for each in sets if each.qrels})
    for each in sets:
        say = topical if each.name in TOPIC_SETS else OWN if each.name in OWN_SETS else 1
        weight = say * sizes.total() / len(sizes) / (sizes[each.name] or 1)
        for topic in each.topics:
            name, query = (each.name, topic.id), each.index.analyze(topic)
            if not query.anchors:
                judged[name] = Judged(each.index.store, query, each.qrels.get(topic.id, {}), folds[name], weight)
    return judged


def fit_passes(
    sets: Sequence[TopicSet], folds: dict[Name, int], splits: Splits, stages: Sequence[str], is_plain: bool = True
) -> Splits:
    """The ranking's tables. The plain ones, without vectors, start from nothing, and the others from them."""
    judged = judged_of(sets, folds, TOPICAL if "first" in stages else BESIDE_READER)
    kept = [name for name in ("retrieval", *PASSES) if not (is_plain and name in stages)]
    given = {split: {name: weights[name] for name in kept} for split, weights in splits.weights.items()}
    start = Fitted(given[None], [given[fold] for fold in range(FOLDS)])
    fitted, scorings = fit_ranking(list(judged.values()), load_settings("default"), start, stages)
    by_split = {None: fitted.tables, **dict(enumerate(fitted.held_out)), **{name: {} for name in LEFT_OUT}}
    if is_plain:
        collections = {each.name: each.collection for each in sets}
        numbers = {name: number for number, name in enumerate(LEFT_OUT)}
        topics = [replace(it, fold=numbers.get(collections[name], len(LEFT_OUT))) for (name, _), it in judged.items()]
        for stage in stages:
            without = fit_pass(topics, scorings[stage], stage, weight_keys(stage), Fitted({}, [{}] * len(LEFT_OUT)))
            for name, tables in zip(LEFT_OUT, without.held_out, strict=True):
                by_split[name] = {**by_split[name], **tables}
    return Splits({split: {**weights, **by_split[split]} for split, weights in splits.weights.items()})


def read_cases(sets: Sequence[TopicSet], folds: dict[Name, int], config: str, work: Path) -> list[Case]:
    """Each question is ranked with the weights of its own fold."""
    cases: list[Case] = []
    for each in (each for each in sets if each.keys):
        log.info("Reading the reports of %s for %s.", each.name, config)
        with keeping_scores(work):
            for topic in each.topics:
                query, fold = each.index.analyze(topic), folds[each.name, topic.id]
                if not query.anchors:
                    results = each.index.search(query, config, weights=split_path(work, fold), require_models=True)
                    cases += cases_of(each, results.scoring, fold)
    return cases


def fit_timelines(sets: Sequence[TopicSet], splits: Splits, data: Path, work: Path) -> Splits:
    index = next(each.index for each in sets if each.collection == "timeline17")
    requests = timeline_lessons.requests(data, FOLDS)
    found = [pair for it in requests for pair in timeline_lessons.lessons(index, it, str(split_path(work, it.fold)))]
    for step in ("main_day", "summary"):
        lessons = [lesson for own, lesson in found if own == step]
        splits = fit_table(table_name(step, "fast"), lessons, catalogue()[step], splits)
    return splits


@cache
def _sentences(data: Path) -> list[Lesson]:
    return list(event_sentences(data, FOLDS))


def run_stage(stage: str, sets: Sequence[TopicSet], splits: Splits, args: argparse.Namespace) -> Splits:
    folds, ranked = folds_of(sets), [each for each in sets if each.name in (*SETS, *OWN_RANKED)]
    (args.work / "folds.json").write_text(json.dumps([[*name, fold] for name, fold in folds.items()]))
    if stage == "reader":
        cases = read_cases(sets, folds, "careful", args.work)
        splits = fit_stage(cases, "reader", splits, _sentences(args.data))
        save(splits, args.work)
        # The checker is slow, and its few weights do not need our own questions too.
        shared = {(each.index.store, topic) for each in sets if each.name in SETS for topic in each.keys}
        with keeping_scores(args.work):
            chosen = [case for case in cases if (case.question.store, case.question.query.id) in shared]
            return fit_step(chosen, "check", "reader", splits)
    if stage == "fast":
        return fit_stage(read_cases(sets, folds, "fast", args.work), "fast", splits, _sentences(args.data))
    with keeping_scores(args.work):
        if stage == "timelines":
            return fit_timelines(sets, splits, args.data, args.work)
        if stage == "ranking":
            return fit_passes(ranked, folds, splits, ("first", "fast"))
        if stage == "reading":
            return fit_passes(ranked, folds, splits, ("reader",))
        names = with_vectors(SETS)
        embedded = list(load_sets(names, args.data, args.work, args.reuse, vectors=True))
        return fit_passes(embedded, folds, splits, ("fast", "reader"), is_plain=False)


def save(splits: Splits, work: Path) -> None:
    for split, weights in splits.weights.items():
        write_weights(weights, split_path(work, split), "Fitted on all." if split is None else f"Without {split}.")
    tables = splits.weights[None]
    for config in SHIPPED:
        credit = CREDIT if config == "fast" else CREDIT.splitlines()[0]
        write_weights(
            {name: tables[name] for name in tables if _config_of(name) == config}, shipped_path(config), credit
        )


def _config_of(table: str) -> str:
    return "careful" if table == "answer_check" else "default" if "reader" in table or "vectors" in table else "fast"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_options(parser)
    parser.add_argument("--stage", action="append", choices=STAGES, help="run only this stage; repeatable")
    args = parser.parse_args()
    logging.basicConfig(format="%(asctime)s %(message)s")
    logging.getLogger("girsys.lab").setLevel(logging.ERROR)
    log.setLevel(logging.INFO)
    # The millions of features that are kept hold no cycles, and the collector would go through them again and again.
    gc.set_threshold(200_000, 50, 1000)
    sets = list(load_sets((*SETS, *OWN_SETS), args.data, args.work, args.reuse))
    paths = {split: split_path(args.work, split) for split in SPLITS}
    splits = Splits({split: load_weights(str(path) if path.exists() else "") for split, path in paths.items()})
    for stage in args.stage or STAGES:
        splits = run_stage(stage, sets, splits, args)
        save(splits, args.work)
        log.info("Saved the stage %r.", stage)


if __name__ == "__main__":
    main()
