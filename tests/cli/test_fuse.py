import pytest

from girsys import evaluate, fuse, read_run


@pytest.fixture(autouse=True)
def runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "one").write_text("1 Q0 a 1 10 r\n1 Q0 b 2 6 r\n1 Q0 c 3 2 r\n")
    (tmp_path / "two").write_text("1 Q0 b 1 -1 r\n1 Q0 d 2 -3 r\n2 Q0 e 1 5 r\n")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], {"b": 1 / 62 + 1 / 61, "a": 1 / 61, "d": 1 / 62, "c": 1 / 63}),
        (["-k", 0, "--weights", "4,1", "--depth", 2], {"a": 4, "b": 3}),
        (["--method", "CombSUM"], {"b": 1.5, "a": 1, "d": 0, "c": 0}),
        (["--method", "combmnz", "--format", "ntcir"], {"b": 3, "a": 1, "d": 0, "c": 0}),
        (["--method", "combsum", "--norm", "none"], {"a": 10, "b": 5, "c": 2, "d": -3}),
        (["--method", "combsum", "--norm", "zscore"], {"a": 1.5**0.5, "b": 1, "d": -1, "c": -(1.5**0.5)}),
    ],
)
def test_scores_worked_by_hand(gir, flags, expected):
    assert gir("fuse", "one", "two", "-o", "out", *flags).status == 0
    run = read_run("out")
    assert (run["1"].ids, run["2"].ids) == (tuple(expected), ("e",))
    assert run["1"].scores.tolist() == pytest.approx(list(expected.values()))


def test_python_takes_any_form_of_run_and_matches_topics_by_number():
    fused = fuse(["one", {"GeoTime-0001": {"c": 2.0, "z": 1.0}}])
    assert evaluate({"1": {"c": 1}}, fused, "RR").means == {"RR": 1}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["one", "-o", "out"], "at least two"),
        (["one", "two", "-o", "two"], "a file of its own"),
        (["one", "two", "-o", "out", "--weights", "1"], "one weight for each"),
        (["one", "two", "-o", "out", "-k", "-1"], "k must be"),
    ],
)
def test_a_mistake_gets_one_message_and_writes_nothing(gir, tmp_path, words, message):
    outcome = gir("fuse", *words)
    assert (outcome.status, outcome.err.count("\n"), (tmp_path / "out").exists()) == (2, 1, False)
    assert message in outcome.err


def test_an_option_of_another_method_gets_a_notice(gir):
    assert "--norm is ignored by rrf" in gir("fuse", "one", "two", "-o", "out", "--norm", "none").err
