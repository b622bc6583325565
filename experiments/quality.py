"""Measure every named setting on every set, and check the tables in the README and docs/quality.md.

Each topic is ranked and answered with the weights that experiments.fit made without its fold, and again with those
made without its collection. What is measured is saved in the work folder, set by set, and --resume goes on from there.
It exits with 1 if a figure in the pages is not what was measured. --write puts those in, and draws the plot.
"""

import argparse
import logging
import sys
from collections.abc import Sequence

from experiments.calibration import draw
from experiments.manual import ROOT, markdown, stale_tables, write_tables
from experiments.measuring import BASELINES, FITTED, LEFT, PEER, VECTORS, Measured
from experiments.topic_sets import (
    KIND_SETS,
    LEFT_OUT,
    QUESTION_SETS,
    SETS,
    TABLE_SETS,
    TopicSet,
    add_data_options,
    load_sets,
    with_vectors,
)
from girsys import score_answers

FIGURES = ("right", "sure and right", "trust", "declined", "town", "calibration error")
KINDS = ("named", "obscure", "detail", "spatial", "paraphrase", "typo", "order", "anchored", "list F1", "when", "where")
OF_TABLES = ("row F1", "recall", "precision", "day", "town", "killed", "injured", "no false deaths")
ANSWERABLE = tuple(name for name in QUESTION_SETS if name != "articles/premises")
RANKED = tuple(name for name in SETS if name != "articles/premises")


def systems_for(topics: TopicSet, with_peer: bool) -> tuple[str, ...]:
    is_answered = bool(topics.keys) and topics.name not in KIND_SETS
    careful = ("careful",) if is_answered and not topics.is_tables else ()
    left = (LEFT,) if is_answered and topics.collection in LEFT_OUT else ()
    return (*BASELINES, *[PEER] * with_peer, "fast", "default", *left, *careful)


def readme_tables(measured: Measured) -> dict[str, str]:
    rows = [
        [
            f"`{name}`",
            *measured.figures(LEFT, [name], ("right", "trust")),
            *(measured.figures(system, [name], ["nDCG@10"])[0] for system in (LEFT, "lucene")),
        ]
        for name in ANSWERABLE
    ]
    return {"headline": markdown(["questions", "right", "sure answers that are right", "nDCG@10", "of BM25"], rows)}


def manual_tables(measured: Measured, muc_key: object) -> dict[str, str]:
    def by_set(sets: Sequence[str], systems: Sequence[str], names: Sequence[str], digits: int = 2) -> str:
        rows = [
            [f"`{name}`", _label(system), *measured.figures(system, [name], names, digits)]
            for name in sets
            for system in systems
            if measured.has(system, name)
        ]
        return markdown(["set", "config", *names], rows)

    systems = [it for it in (*BASELINES, PEER, "fast", "default", VECTORS) if measured.has(it, RANKED[0])]
    ranking = [[f"`{name}`", *(measured.figures(s, [name], ["nDCG@10"], 3)[0] for s in systems)] for name in RANKED]
    archive = ("archive/written", "archive/people")
    muc = {system: score_answers(muc_key, measured.answers(system, "muc/questions")).means for system in FITTED}
    return {
        "ranking": markdown(["nDCG@10", *map(_label, systems)], ranking),
        "answers": by_set(QUESTION_SETS, ("fast", "default", LEFT, "careful"), FIGURES),
        "kinds": markdown(["right", *KINDS], [[_label(s), *measured.figures(s, archive, KINDS)] for s in FITTED]),
        "muc": markdown(["config", *muc["fast"]], [[_label(s), *(f"{v:.3f}" for v in muc[s].values())] for s in muc]),
        "claims": by_set(["archive/claims"], FITTED, ("right", "false claims supported")),
        "tables": by_set(TABLE_SETS, ("fast", "default", LEFT), OF_TABLES),
        "timelines": by_set(["timeline17/timelines"], FITTED, ("date F1", "word F1"), 3),
    }


def _label(system: str) -> str:
    return f"`{system}`" if system in (*BASELINES, *FITTED) else system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_options(parser)
    add = parser.add_argument
    add("--write", action="store_true", help="write the tables into the pages")
    add("--resume", action="store_true", help="keep what an earlier run has measured")
    add("--peer", action="store_true", help="add BM25 with the cross-encoder on its best 30 whole documents; slow")
    add("--vectors", action="store_true", help="add indexes with vectors; slow")
    args = parser.parse_args()
    logging.disable(logging.WARNING)
    measured = Measured(args.work, args.resume)
    sets = {each.name: each for each in load_sets(SETS, args.data, args.work, args.reuse)}
    for system in ("fast", "default"):
        measured.add_claims(system, sets["archive/written"].index, args.data)
        measured.add_timelines(system, sets["timeline17/written"].index, args.data)
    for topics in sets.values():
        for system in systems_for(topics, args.peer):
            measured.add(system, topics)
    for topics in load_sets(with_vectors(RANKED) if args.vectors else (), args.data, args.work, args.reuse, True):
        measured.add(VECTORS, topics)
    pages = {
        ROOT / "README.md": readme_tables(measured),
        ROOT / "docs" / "quality.md": manual_tables(measured, args.data / "muc" / "questions.answers.jsonl"),
    }
    print("\n".join(table for tables in pages.values() for table in tables.values()))
    if args.write:
        for page, tables in pages.items():
            write_tables(page, tables)
        draw({system: measured.marks(system, QUESTION_SETS) for system in FITTED}, ROOT / "docs" / "calibration.png")
    if stale := [name for page, tables in pages.items() for name in stale_tables(page.read_text("utf-8"), tables)]:
        sys.exit(f"The manual's tables differ from these: {', '.join(stale)}. Run again with --write to replace them.")
    print("The manual's tables agree with these.", file=sys.stderr)


if __name__ == "__main__":
    main()
