import pytest

from girsys.errors import InputError
from girsys.formats.experiments.qrels import read_qrels


@pytest.mark.parametrize(
    "text",
    [
        "1 0 d1 2\n1 0 d2 0\n2 0 d1 1\n1 0 d1 2\n",
        "# judged\n1\tQ0\td1\t2.0\n\n1\tQ0\td2\t0\n2\tQ0\td1\t1",
        "1 d1 L2\n1 d2 L0\n2 d1 l1\n",
        "1 d1 Relevant\n1 d2 irrelevant\n2 d1 partially-relevant-when\n",
        "1;0;d1;2\n;;;\n1;0;d2;0\n2;0;d1;1\n",
        "query-id\tcorpus-id\tscore\n1\td1\t2\n1\td2\t0\n2\td1\t1\n",
        "Our judgments\n\nLabel,DocNo,QID\nrelevant,d1,1\n0,d2,1\nPartially relevant (where),d1,2\n",
        "qid iter docno rel\n1 0 d1 2\n1 0 d2 0\n2 0 d1 1\n",
        '{"1": {"d1": 2, "d2": 0}, "2": {"d1": 1}}',
    ],
)
def test_every_form(saved, text):
    assert read_qrels(saved("qrels", text)) == {"1": {"d1": 2, "d2": 0}, "2": {"d1": 1}}


def test_gains_can_be_set(saved):
    path = saved("qrels", "1 a L2\n1 b partially-relevant-where\n1 c relevant\n1 d -1\n1 e 1\n")
    labels = {"L2": 3, "partially-relevant-where": 0, "1": 5}
    assert read_qrels(path, labels) == {"1": {"a": 3, "b": 0, "c": 2, "d": -1, "e": 5}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 0 d1 1\n1 0 d2\n", "line 2: expected 4 columns"),
        ("1 0 d2\n", "line 1: 'd2' is not a grade"),
        ("1 0 17\n2 0 18\n", "line 1: expected 4 columns"),
        ("1 17\n2 18\n", "line 1: a judgment reads"),
        ("1 0 d1 1\n1 0 d2 1\n1 0 d1 2\n", "line 3: d1 has grade 2 for topic 1 here, but 1 on line 1"),
        ("1 0 d1 0.5\n", "line 1: '0.5' is not a grade"),
        ("1 Q0 d1 1 2.5 run\n", "line 1: expected 4 columns"),
        ("\n", "no judgments"),
    ],
)
def test_the_file_and_line_are_named(saved, text, message):
    with pytest.raises(InputError, match=rf"bad\.qrels.*{message}"):
        read_qrels(saved("bad.qrels", text))


def test_real_files(shared_data):
    path = shared_data / "formats/geoclef/qrels-2006.txt"
    qrels = read_qrels(path)
    assert len(qrels) == 25 and "026" in qrels
    assert sum(map(len, qrels.values())) == len(path.read_text().splitlines())
    grades = read_qrels(shared_data / "formats/ntcireval/sample.rel")["sample"]
    assert sorted(grades.values()) == [0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3]
