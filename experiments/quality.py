"""Measure every named setting on every set, and check the tables in the README and docs/quality.md.

Each topic is ranked and answered with the weights that experiments.fit made without its fold.
It exits with 1 if a figure there is not what was measured. --write puts the measured ones in, and draws the plot.
"""

import argparse
import logging
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import mean

from experiments.calibration import draw
from experiments.manual import ROOT, markdown, stale_tables, write_tables
from experiments.peer import reranked
from experiments.question_scores import marks, means, ndcgs
from experiments.topic_sets import (
    OWN_SETS,
    QUESTION_SETS,
    SETS,
    Name,
    TopicSet,
    add_data_options,
    held_out_weights,
    keeping_scores,
    load_sets,
    with_vectors,
)
from girsys import score_answers
from girsys.answer.shapes import answer_json

BASELINES, FITTED = ("bm25", "lucene", "terrier", "paper-a", "paper-b"), ("fast", "default", "careful")
PEER, VECTORS = "BM25 and the cross-encoder", "default with vectors"
FIGURES = ("right", "sure and right", "trust", "declined", "town", "calibration error")
KINDS = ("named", "obscure", "detail", "spatial", "paraphrase", "typo", "order", "anchored", "list F1", "when", "where")


class Measured:
    """By system and set: the mean nDCG@10, and what each answer adds to the figures."""

    def __init__(self, weights: Mapping[Name, str]):
        self.weights = weights
        self.ndcg: dict[tuple[str, str], float] = {}
        self.marks: dict[tuple[str, str], list[dict]] = defaultdict(list)
        self.answers: dict[tuple[str, str], dict] = defaultdict(dict)

    def add(self, system: str, topics: TopicSet) -> None:
        print(f"Measuring {system} on {topics.name}", file=sys.stderr)
        config, rankings = "default" if system == VECTORS else system, {}
        for topic in topics.topics:
            name = topics.name, topic.id
            if system == PEER:
                rankings[name] = reranked(topics.index, topic)
                continue
            own = {"weights": self.weights[name], "require_models": True} if config in FITTED else {}
            results = topics.index.search(topic, config, **own)
            rankings[name] = results.ranking
            if topics.keys and own:
                self.marks[system, topics.name].append(marks(topic.description, topics.keys[topic.id], results.answer))
                self.answers[system, topics.name][topic.id] = answer_json(results.answer)
        grades = {name: topics.qrels.get(name[1], {}) for name in rankings}
        self.ndcg[system, topics.name] = mean(ndcgs(rankings, grades).values())

    def figures(self, system: str, sets: Sequence[str], names: Sequence[str], digits: int = 2) -> list[str]:
        found = means(each for name in sets for each in self.marks[system, name])
        return [f"{found[name]:.{digits}f}" if name in found else "" for name in names]

    def ranking_table(self, systems: Sequence[str], sets: Sequence[str]) -> str:
        rows = [
            [f"`{name}`", *(f"{self.ndcg[s, name]:.3f}" if (s, name) in self.ndcg else "" for s in systems)]
            for name in sets
        ]
        return markdown(["nDCG@10", *map(_label, systems)], rows)


def readme_tables(measured: Measured) -> dict[str, str]:
    rows = [
        [
            f"`{name}`",
            *measured.figures("default", [name], ("right", "trust", "declined")),
            *(f"{measured.ndcg[system, name]:.2f}" for system in ("default", PEER, "lucene")),
        ]
        for name in QUESTION_SETS
    ]
    header = ["questions", "right", "sure answers that are right", "unanswerable ones declined", "nDCG@10"]
    return {"headline": markdown([*header, f"of {PEER}", "of BM25"], rows)}


def manual_tables(measured: Measured, muc_key: object) -> dict[str, str]:
    answered = [(system, name) for name in (*QUESTION_SETS, *OWN_SETS) for system in (*FITTED, VECTORS)]
    answers = [
        [f"`{name}`", _label(system), *measured.figures(system, [name], FIGURES)]
        for system, name in answered
        if (system, name) in measured.ndcg
    ]
    archive = ("archive/written", "archive/people")
    kinds = [[_label(system), *measured.figures(system, archive, KINDS)] for system in (*FITTED, VECTORS)]
    muc = {system: score_answers(muc_key, measured.answers[system, "muc/questions"]).means for system in FITTED}
    return {
        "ranking": measured.ranking_table((*BASELINES, PEER, "fast", "default", VECTORS), SETS),
        "answers": markdown(["set", "config", *FIGURES], answers),
        "kinds": markdown(["right", *KINDS], kinds),
        "muc": markdown(
            ["config", *muc["fast"]], [[_label(system), *(f"{v:.3f}" for v in muc[system].values())] for system in muc]
        ),
    }


def _label(system: str) -> str:
    return f"`{system}`" if system in (*BASELINES, *FITTED) else system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_options(parser)
    parser.add_argument("--write", action="store_true", help="write the tables into the pages")
    args = parser.parse_args()
    logging.disable(logging.WARNING)
    measured = Measured(held_out_weights(args.work))
    with keeping_scores(args.work):
        for topics in load_sets((*SETS, *OWN_SETS), args.data, args.work, args.reuse):
            systems = (*BASELINES, PEER, *FITTED[: 3 if topics.keys else 2]) if topics.name in SETS else ("default",)
            for system in systems:
                measured.add(system, topics)
        for topics in load_sets(with_vectors(SETS), args.data, args.work, args.reuse, vectors=True):
            measured.add(VECTORS, topics)
    pages = {
        ROOT / "README.md": readme_tables(measured),
        ROOT / "docs" / "quality.md": manual_tables(measured, args.data / "muc" / "questions.answers.jsonl"),
    }
    print("\n".join(table for tables in pages.values() for table in tables.values()))
    if args.write:
        for page, tables in pages.items():
            write_tables(page, tables)
        marked = {
            system: [each for name in QUESTION_SETS for each in measured.marks[system, name]] for system in FITTED
        }
        draw(marked, ROOT / "docs" / "calibration.png")
    if stale := [name for page, tables in pages.items() for name in stale_tables(page.read_text("utf-8"), tables)]:
        sys.exit(f"The manual's tables differ from these: {', '.join(stale)}. Run again with --write to replace them.")
    print("The manual's tables agree with these.", file=sys.stderr)


if __name__ == "__main__":
    main()
