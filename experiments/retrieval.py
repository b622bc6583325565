"""Tune the table [retrieval] of the shipped weights, which says what the engines are asked and has no gradient.

Each number is halved and doubled in turn, and a change is kept if it raises the nDCG@10 of `fast` by more than
three standard errors. Run experiments.fit before, for the folds' weights, and again if a number changes.
"""

import argparse
import tomllib

import numpy as np

from experiments.fit import CREDIT, folds_of, judged_of
from experiments.question_scores import ndcgs
from experiments.topic_sets import OWN_SETS, SETS, add_data_options, held_out_weights, load_sets
from girsys import load_settings
from girsys.rank.joint.ranking import Passes
from girsys.rank.weights import load_weights, shipped_path, write_weights

# Twenty-two changes are tried, so two standard errors would let one through by chance.
LEAST_T = 3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_options(parser)
    parser.add_argument("--every", type=int, default=4, metavar="N", help="use every Nth topic (default: 4)")
    args = parser.parse_args()
    sets = list(load_sets((*SETS, *OWN_SETS), args.data, args.work, args.reuse))
    judged = dict([each for each in judged_of(sets, folds_of(sets)).items() if each[0][0] in SETS][:: args.every])
    files, settings = held_out_weights(args.work), load_settings("fast")

    def measured(table: dict[str, float]) -> np.ndarray:
        rankings = {
            name: Passes(t.store, t.query, settings, {**load_weights(files[name]), "retrieval": table}).fast().ranking
            for name, t in judged.items()
        }
        return np.array([*ndcgs(rankings, {name: topic.grades for name, topic in judged.items()}).values()])

    table = dict(load_weights()["retrieval"])
    best = measured(table)
    for name in table:
        for value in (table[name] / 2, table[name] * 2):
            gains = measured(table | {name: value}) - best
            t = gains.mean() / (gains.std(ddof=1) / len(gains) ** 0.5 or 1)
            print(f"{name} = {value:g}: {gains.mean():+.4f}, t = {t:.1f}", flush=True)
            if t > LEAST_T:
                table[name], best = value, best + gains
    shipped = tomllib.loads(shipped_path("fast").read_text("utf-8"))
    tables = {name: each for name, each in shipped.items() if isinstance(each, dict)}
    write_weights(tables | {"retrieval": table}, shipped_path("fast"), CREDIT)


if __name__ == "__main__":
    main()
