"""Date value F1 on TimeBank and AQUAINT, for the dates that `gir annotate --json` prints.

Only DATE and TIME marks whose value starts with a year count. A found date is right if it overlaps one and has its
value, cut at the T. One that overlaps only another kind of mark (a duration, a set, "now") counts neither way.
"""

import argparse
import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from girsys.annotate.annotation_json import dates_json
from girsys.annotate.dates.tagger import publication_date, tag_dates
from girsys.annotate.text import Text
from girsys.records.document import Document
from girsys.records.filter import Filter

Span = dict[str, Any]


def _overlap(a: Span, b: Span) -> bool:
    return a["start"] < b["end"] and b["start"] < a["end"]


def _value(span: Span) -> str:
    return (span["value"] or "").split("T")[0]


def judge(found: list[Span], gold: list[Span]) -> Iterator[tuple[str, Span | None, Span | None]]:
    """Each outcome (right, wrong, spurious or missed) with the found date and the mark. A mark is used once."""
    scored = [mark for mark in gold if mark["type"] in ("DATE", "TIME") and re.match(r"\d{4}", mark["value"])]
    others = [mark for mark in gold if mark not in scored]
    for span in found:
        under = [mark for mark in scored if _overlap(span, mark)]
        if under:
            mark = next((mark for mark in under if _value(mark) == _value(span)), under[0])
            scored.remove(mark)
            yield "right" if _value(mark) == _value(span) else "wrong", span, mark
        elif not any(_overlap(span, mark) for mark in others):
            yield "spurious", span, None
    for mark in scored:
        yield "missed", None, mark


def score(path: Path, case: str = "mixed", errors: bool = False) -> tuple[float, float, float]:
    """Precision, recall and F1."""
    counts: Counter[str] = Counter()
    for line in path.read_text(encoding="utf-8").splitlines():
        row = json.loads(line)
        string = row["text"] if case == "mixed" else getattr(row["text"], case)()
        text = Text(string)
        published = publication_date(text, Document(row["id"], string, row["date"]).published)
        found = dates_json(Filter(row["id"], published, dates=tag_dates(text, published)), text)
        for outcome, span, mark in judge(found, row["gold_dates"]):
            counts[outcome] += 1
            if errors and outcome != "right" and (at := span or mark):
                context = f"{string[max(0, at['start'] - 70) : at['start']]}[{at['text']}]{string[at['end'] :][:30]}"
                values = f"{span and span['value']} for {mark and mark['value']}"
                print(outcome, row["date"], values, " ".join(context.split()), sep="\t")
    right, wrong = counts["right"], counts["wrong"]
    found_count, marked = right + wrong + counts["spurious"], right + wrong + counts["missed"]
    return right / found_count, right / marked, 2 * right / (found_count + marked)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--case", choices=("mixed", "upper", "lower"), default="mixed", help="recase the texts first")
    parser.add_argument("--errors", action="store_true", help="print each error in its context")
    args = parser.parse_args()
    for name in ("timebank", "aquaint"):
        precision, recall, f1 = score(args.data / "dates" / f"{name}.jsonl", args.case, args.errors)
        print(f"{name:9} precision {precision:.3f}  recall {recall:.3f}  F1 {f1:.3f}")


if __name__ == "__main__":
    main()
