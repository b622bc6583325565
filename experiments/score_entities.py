"""Score people and organisations on NIST's IE-ER newswire: `python -m experiments.score_entities`.

A person or an organisation that is found is right if it overlaps a marked one of either kind, each used once.
`same kind` is the F1 when the kinds must agree too. The rules were written from the errors in the even-numbered
documents, so the odd half is held out.
"""

import argparse
import json
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from girsys.annotate.annotator import Annotator
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.records.document import Document
from girsys.records.filter import EntityMention

KINDS = {"PER": "person", "ORG": "organisation"}
HALVES = {"all": (0, 1), "even": (0,), "odd": (1,)}


def judge(found: Sequence[EntityMention], marks: list[dict]) -> Iterator[tuple[str, int, int]]:
    """A verdict (right, other kind, spurious or missed) and a span for each pair, and for whatever is left over."""
    left = [mark for mark in marks if mark["type"] in KINDS]
    for mention in found:
        if mention.kind not in KINDS.values():
            continue
        mark = next((mark for mark in left if mark["start"] < mention.end and mention.start < mark["end"]), None)
        if mark is None:
            yield "spurious", mention.start, mention.end
        else:
            left.remove(mark)
            yield "right" if KINDS[mark["type"]] == mention.kind else "other kind", mention.start, mention.end
    for mark in left:
        yield "missed", mark["start"], mark["end"]


def measures(counts: Counter[str]) -> tuple[float, float, float, float]:
    """Precision, recall, F1, and the F1 when kinds must agree."""
    paired = counts["right"] + counts["other kind"]
    found, marked = max(paired + counts["spurious"], 1), max(paired + counts["missed"], 1)
    return paired / found, paired / marked, 2 * paired / (found + marked), 2 * counts["right"] / (found + marked)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--errors", action="store_true", help="also list the errors in the even half")
    args = parser.parse_args()
    rows = list(map(json.loads, (args.data / "entities" / "ieer.jsonl").read_bytes().splitlines()))
    documents = [Document(row["id"], row["text"], row["date"]) for row in rows]
    counts: list[Counter[str]] = [Counter(), Counter()]
    for number, (_, found) in enumerate(Annotator(Gazetteer.open()).annotate(documents)):
        text = rows[number]["text"]
        for verdict, start, end in judge(found.entities, rows[number]["gold_entities"]):
            counts[number % 2][verdict] += 1
            if args.errors and number % 2 == 0 and verdict != "right":
                context = f"{text[max(start - 30, 0) : start]}[{text[start:end]}]{text[end : end + 25]}"
                print(verdict, number, " ".join(context.split()), sep="\t")
    print("half\tprecision\trecall\tF1\tsame kind")
    for half, parities in HALVES.items():
        total = sum((counts[parity] for parity in parities), Counter())
        print(half, *(f"{value:.3f}" for value in measures(total)), sep="\t")


if __name__ == "__main__":
    main()
