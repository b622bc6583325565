import json

import pytest

from girsys import Index
from tests.answer.steps import extraction_for

TOLLS = [
    ("Thirty-four people were killed and fifty-two injured in a crash on Monday.", 34, 52),
    ("A crash on Monday killed at least 1,200 people and wounded more than 3,000.", 1200, 3000),
    ("LIMA, June 2 - More than 1,700 people are known to have died in a crash on Monday.", 1700, None),
    ("A man and his three daughters died in a crash on Monday.", 4, None),
    ("Six people, among them two children, were killed in a crash on Monday.", 6, None),
    ("A 67-year-old woman was killed in a crash on Monday.", 1, None),
    ("A crash on Monday killed five and left 23 missing.", 5, None),
    ("The death toll from Monday's crash rose from 12 to 19.", 19, None),
    ("Two people died in a crash on Monday. Last year 410 people were killed on these roads.", 2, None),
    ("A crash on Monday killed 8 people. A similar one in 2009 killed 70.", 8, None),
    ("A crash on Monday killed 40 cattle.", None, None),
    ("No one was hurt or killed in a crash on Monday.", 0, 0),
    ("A crash on Monday killed a driver and two passengers, and injured a dozen.", 3, 12),
    ("Ten shot, one fatally, after a crash on Monday.", 1, 10),
    ("Two were hurt in a crash on Monday. Police came. The road reopened.\n\nOne dead in bar fight", None, 2),
]


@pytest.fixture(scope="module")
def crashes(index_of):
    return index_of(**{f"d{n}": ("2015-06-02", text) for n, (text, _, _) in enumerate(TOLLS)})


@pytest.mark.parametrize("number", range(len(TOLLS)))
def test_the_toll_is_of_this_events_people(crashes, number):
    tolls = extraction_for(crashes, "crash", f"d{number}").tolls
    found = [[toll.number for toll in tolls if toll.kind == kind] for kind in ("killed", "injured")]
    assert found == [[] if count is None else [count] for count in TOLLS[number][1:]]


def test_the_latest_count_answers_how_many_died(index_of):
    news = index_of(
        first=("2014-05-14", "An explosion at a coal mine in Zonguldak on Tuesday killed 17 miners and injured 30."),
        later=("2014-05-16", "The death toll from Tuesday's coal mine explosion in Zonguldak rose to 28."),
    )
    (row,) = news.events("mine explosions")
    assert (row.killed, row.injured, row.basis.killed.document) == (28, 30, "later")
    answer = news.search("How many died in the Zonguldak mine explosion?").answer
    assert (answer.count, answer.figure, answer.sentence.document) == (28, "28 killed", "later")


def test_the_shared_inputs(shared_data, tmp_path):
    items = list(map(json.loads, (shared_data.parent / "inputs" / "tolls.jsonl").read_text("utf-8").splitlines()))
    with Index.build([{key: it[key] for key in ("id", "date", "text")} for it in items], tmp_path / "index") as index:
        for item in items:
            found = [(row.killed, row.injured) for row in index.events(item["request"]) if item["id"] in row.reports]
            assert found == [(item["killed"], item["injured"])], item["id"]
