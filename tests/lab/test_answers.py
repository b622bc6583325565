import json

import pytest

from girsys.errors import InputError
from girsys.lab.answers import score_answers


def answer(topic, days, places):
    where = [{"name": name, "country": country} for name, country in places]
    return {"topic": topic, "when": [{"value": day} for day in days], "where": where}


KEY = [
    {"topic": "1", "when": "2003-02-07", "country": "Colombia", "city": "Bogota"},
    {"topic": "2", "when": "2002-01-17", "country": "Rwanda", "city": None},
    {"topic": "3", "when": "2003-12-26", "country": "Iran", "city": "Bam"},
    {"topic": "4", "when": "2001-01-26", "country": "India", "city": "Bhuj"},
]


def test_only_first_answers_count_and_city_only_where_the_key_has_one(caplog):
    answers = [
        answer("1", ["2003-02-07"], [("Bogotá", "Colombia")]),
        answer("2", ["2002-01-18", "2002-01-17"], [("Gisenyi", "RWANDA")]),
        answer("3", ["2003-12"], [("Kerman", "Iran"), ("Bam", "Iran")]),
    ]
    result = score_answers(KEY, answers)
    assert result.means == {"day": 1 / 4, "country": 3 / 4, "city": 1 / 3}
    assert result.by_topic["2"] == {"day": 0, "country": 1}
    assert "scored 0: 4" in caplog.text


def test_a_key_may_be_coarse_or_accept_several_values():
    key = {"7": {"when": "December 2004", "country": ["Thailand", "Indonesia"]}}
    answers = {"GeoTime-0007": answer("GeoTime-0007", ["2004-12-26"], [("Aceh", "Indonesia")])}
    assert score_answers(key, answers).by_topic == {"7": {"day": 1, "country": 1}}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ({"when": "2001"}, '"topic" is missing'),
        ({"topic": "2", "when": "2001-02-30"}, "2001-02-30"),
        ({"topic": "1", "when": "1999"}, "stands twice"),
        (answer("2", ["2001"], []), "key comes before the answers"),
    ],
)
def test_a_bad_key_is_named_by_line(tmp_path, line, message):
    (tmp_path / "key.jsonl").write_text(f"{json.dumps(KEY[0])}\n{json.dumps(line)}\n")
    with pytest.raises(InputError, match=f"key.jsonl, line 2: .*{message}"):
        score_answers(tmp_path / "key.jsonl", [])


def test_a_key_given_as_answers_is_refused():
    with pytest.raises(InputError, match="as gir run --answers writes"):
        score_answers(KEY, KEY)
