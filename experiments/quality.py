"""Measure every named setting on every set, and check the tables in the README and docs/quality.md.

It exits with 1 if a figure there is not what was measured. --write puts the measured ones in.
"""

import argparse
import logging
import re
import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from girsys import Index, compare, read_qrels, read_topics, score_answers
from girsys.lab.scores.comparison import Comparison

ROOT = Path(__file__).parents[1]
PAGES = (ROOT / "README.md", ROOT / "docs" / "quality.md")
SETS = ("events/stories", "reuters/reports", "muc/periods", "muc/questions", "time/queries")
ANSWERED = "muc/questions"
MEASURES = ("nDCG@10", "R@1000")
# The first of each is the baseline of the significance tests.
NAMED = {name: {"config": name} for name in ("bm25", "lucene", "terrier", "paper-a", "paper-b", "default")}
ABLATED: dict[str, dict[str, Any]] = {
    "default": {},
    "no place": {"place_weight": 0},
    "no time": {"time_weight": 0},
    "candidates by text alone": {"whole_index": False},
    "no evidence by sentence": {"sentences": False},
    "publication dates only": {"event_dates": False},
    "no synonyms": {"synonyms": False},
    "no feedback": {"feedback": False},
    "Bo1 for feedback": {"feedback": False, "expansion": "bo1"},
}
# Another processor may round a sum differently and so swap two documents.
TOLERANCE = 0.0021
_FIGURE = re.compile(r"\d+\.\d+")


def measure(data: Path, work: Path, reuse: bool) -> dict[str, str]:
    """Markdown tables by name. Only the topics' descriptions are read."""
    named, ablated, answers = {}, {}, ""
    for collection in dict.fromkeys(name.split("/")[0] for name in SETS):
        source, folder = data / collection / "documents.jsonl.gz", work / collection
        with Index.open(folder) if reuse and folder.exists() else Index.build(source, folder, overwrite=True) as index:
            for name in (name for name in SETS if name.startswith(f"{collection}/")):
                print(f"Measuring {name}", file=sys.stderr)
                topics = [replace(t, narrative="", title="") for t in read_topics(data / f"{name}.topics.xml")]
                qrels = read_qrels(data / f"{name}.qrels")
                for results, settings in ((named, NAMED), (ablated, ABLATED)):
                    runs = {label: index.run(topics, **options) for label, options in settings.items()}
                    results[name] = compare(qrels, runs, MEASURES)
                if name == ANSWERED:
                    found = index.run(topics, answers=True).answers
                    shares = score_answers(data / f"{name}.answers.jsonl", found).means
                    answers = _markdown(["set", *shares], [[f"`{name}`", *(f"{v:.3f}" for v in shares.values())]])
    headline = [
        [f"`{row}`", *(_mean(named[name], row, MEASURES[0]) for name in SETS)]
        for row in ("lucene", "paper-b", "default")
    ]
    return {
        "headline": _markdown(["nDCG@10", *(f"`{name}`" for name in SETS)], headline),
        "settings": _table(named, "`{}`"),
        "parts": _table(ablated, "{}"),
        "answers": answers,
    }


def _mean(comparison: Comparison, run: str, measure: str) -> str:
    return f"{comparison.evaluations[run].means[measure]:.3f}"


def _cell(comparison: Comparison, run: str, measure: str) -> str:
    difference = comparison.differences.get(run, {}).get(measure)
    significant = difference and difference.p_corrected is not None and difference.p_corrected < 0.05
    return _mean(comparison, run, measure) + (("↑" if difference.difference > 0 else "↓") if significant else "")


def _table(results: Mapping[str, Comparison], label: str) -> str:
    rows = [
        [label.format(run), *(" / ".join(_cell(results[name], run, m) for m in MEASURES) for name in SETS)]
        for run in results[SETS[0]].evaluations
    ]
    return _markdown([" / ".join(MEASURES), *(f"`{name}`" for name in SETS)], rows)


def _markdown(header: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def _block(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<=<!-- measured: {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)


def agrees(written: str, measured: str) -> bool:
    """The same words and marks, and each figure within the tolerance."""
    pairs = zip(_FIGURE.findall(written), _FIGURE.findall(measured), strict=False)
    same_words = _FIGURE.sub("#", written) == _FIGURE.sub("#", measured)
    return same_words and all(abs(float(one) - float(other)) <= TOLERANCE for one, other in pairs)


def stale_tables(text: str, tables: Mapping[str, str]) -> list[str]:
    """The names of those that the text lacks or has otherwise."""
    found = {name: _block(name).search(text) for name in tables}
    return [name for name, match in found.items() if not match or not agrees(match[0], tables[name])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--work", type=Path, default=Path("indexes/quality"), help="where the indexes go")
    parser.add_argument("--reuse", action="store_true", help="keep the indexes that are already there")
    parser.add_argument("--write", action="store_true", help="write the tables into the pages")
    args = parser.parse_args()
    if not args.data.is_dir():
        parser.error(f"the test data is not in {args.data}; name its folder with --data")
    logging.disable(logging.WARNING)
    tables = measure(args.data, args.work, args.reuse)
    print("\n".join(tables.values()))
    for page in PAGES if args.write else ():
        text = page.read_text(encoding="utf-8")
        for name, table in tables.items():
            text = _block(name).sub(table, text, count=1)
        page.write_text(text, encoding="utf-8")
    if stale := stale_tables("".join(page.read_text(encoding="utf-8") for page in PAGES), tables):
        sys.exit(f"The manual's tables differ from these: {', '.join(stale)}. Run again with --write to replace them.")
    print("The manual's tables agree with these.", file=sys.stderr)


if __name__ == "__main__":
    main()
