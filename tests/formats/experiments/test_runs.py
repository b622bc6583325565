import ir_measures
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from girsys.errors import InputError, UsageError
from girsys.formats.experiments.run_check import check_run
from girsys.formats.experiments.runs import read_run, write_run
from girsys.records.ranking import Ranking

ids = st.text("ab<>&\"',;é#=", min_size=1, max_size=4)
scores = st.floats(width=32, allow_nan=False, allow_infinity=False) | st.just(2.0)
rankings = st.dictionaries(ids, scores, min_size=1, max_size=6).map(lambda d: Ranking.of(list(d), list(d.values())))


@given(
    st.dictionaries(st.text("t1&", min_size=1, max_size=2), rankings, min_size=1), st.sampled_from(["trec", "ntcir"])
)
def test_a_written_run_reads_back_exactly_and_is_valid(tmp_path, run, format):
    path = tmp_path / "GIR-EN-EN-01-D"
    write_run(run, path, path.name, format)
    assert read_run(path) == run
    check = check_run(path, run)
    assert check.errors == check.warnings == []


def test_trec_eval_agrees_with_the_order_of_the_lines(tmp_path):
    above = np.nextafter(np.float32(2), np.float32(3))
    unsorted = Ranking(("apple", "pear", "fig"), np.array([2, 2, above], dtype=np.float32))
    write_run({"1": unsorted}, tmp_path / "run", "mine")
    assert (tmp_path / "run").read_text() == "1 Q0 fig 1 2.00000024 mine\n1 Q0 pear 2 2 mine\n1 Q0 apple 3 2 mine\n"
    for rank, id in enumerate(["fig", "pear", "apple"], 1):
        run = ir_measures.read_trec_run(str(tmp_path / "run"))
        assert ir_measures.pytrec_eval.calc_aggregate([ir_measures.RR], {"1": {id: 1}}, run)[ir_measures.RR] == 1 / rank


@pytest.mark.parametrize(
    "text",
    [
        "1 Q0 a 1 0.5 x\n1 Q0 b 2 1.5 x\n",
        "1;Q0;b;1;1,5;x\n1;Q0;a;2;0,5;x\n",
        "qid,docno,score\n1,b,1.5\n1,a,5e-1\n",
        '{"1": {"a": 0.5, "b": 1.5}}',
    ],
)
def test_trec_runs_are_ordered_by_score(saved, text):
    assert read_run(saved("run", text)) == {"1": Ranking.of(["b", "a"], [1.5, 0.5])}


@pytest.mark.parametrize("score", ['SCORE="2.0"', ""])
def test_ntcir_runs_keep_their_order_through_ties(saved, score):
    lines = "".join(f'<DOCUMENT RANK="{rank}" DOCID="{id}" {score}/>' for rank, id in enumerate("abc", 1))
    run = read_run(saved("run", f'<TOPIC ID="1">{lines}</TOPIC><TOPIC ID="2"></TOPIC>'))
    assert (run["1"].ids, run["2"].ids) == (("a", "b", "c"), ())
    assert run["1"] == Ranking.of(run["1"].ids, run["1"].scores)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 Q0 a 1 2 x\n1 Q0 a 2 1 x\n", "line 2: a is already ranked for topic 1 on line 1"),
        ("1 Q0 a 1 nan x\n", "line 1: the score 'nan'"),
        ("1 Q0 a 1 1e39 x\n", "line 1: the score '1e39'"),
        ("1 Q0 a 0.7 1 x\n", "line 1: the rank '0.7'"),
        ("1 0 a 1\n", "line 1: expected 6 columns"),
        ('<TOPIC ID="1">\n<DOCUMENT DOCID="a"/>', "cut short"),
        ('<TOPIC ID="1">\n<DOCUMENT DOCID="a"\n</TOPIC>', "line 2: a DOCUMENT tag is not closed"),
    ],
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_run(saved("run", text))


@pytest.mark.parametrize(("id", "score", "name"), [("a b", 1, "x"), ("a", np.nan, "x"), ("a", 1, "my run")])
def test_what_a_run_cannot_hold_is_not_written(tmp_path, id, score, name):
    with pytest.raises(UsageError):
        write_run({"1": Ranking.of([id], [score])}, tmp_path / "run", name)
    assert not list(tmp_path.iterdir())


def test_real_files(shared_data):
    path = shared_data / "formats/geotime/M-JA-JA-01-D"
    run = read_run(path)
    in_file = [line.split('"')[3] for line in path.read_text().splitlines() if "<DOCUMENT " in line]
    assert len(run) == 25 and [id for ranking in run.values() for id in ranking.ids] == in_file
    assert check_run(path).errors == []
    path = shared_data / "formats/ntcireval/sample.res"
    assert list(read_run(path)["sample"].ids) == path.read_text().split()
