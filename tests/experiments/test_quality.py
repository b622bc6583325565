import re

import pytest

from experiments.quality import ROOT, stale_tables
from girsys import Index, evaluate, score_answers

PAGE = "Text.\n<!-- measured: one -->\n| a | 0.512↑ |\n<!-- end -->\n"


@pytest.mark.parametrize(
    ("measured", "stale"),
    [
        ({"one": "| a | 0.513↑ |\n"}, []),
        ({"one": "| a | 0.520↑ |\n"}, ["one"]),
        ({"one": "| a | 0.512 |\n"}, ["one"]),
        ({"one": "| b | 0.512↑ |\n"}, ["one"]),
        ({"two": "| a | 0.512↑ |\n"}, ["two"]),
    ],
)
def test_a_changed_figure_mark_or_row_and_a_missing_table_are_found(measured, stale):
    assert stale_tables(PAGE, measured) == stale


@pytest.mark.manual
def test_the_manuals_figures_hold_on_the_smallest_collection(shared_data, tmp_path):
    """The whole table takes minutes, so this stands guard between runs of the command."""
    muc, manual = shared_data / "muc", (ROOT / "docs" / "quality.md").read_text("utf-8")
    with Index.build(muc / "documents.jsonl.gz", tmp_path / "index") as index:
        for config in ("bm25", "paper-b", "default"):
            written = re.search(rf"(?m)^\| `{config}` \|[^|]*\|[^|]*\| ([\d.]+)", manual)[1]
            means = evaluate(muc / "periods.qrels", index.run(muc / "periods.topics.xml", config), "nDCG@10").means
            assert means["nDCG@10"] == pytest.approx(float(written), abs=0.005)
        answers = index.run(muc / "questions.topics.xml", answers=True).answers
    shares = score_answers(muc / "questions.answers.jsonl", answers).means
    assert shares["day"] >= 0.7
    assert shares["country"] >= 0.9
    assert shares["city"] >= 0.65
