import csv
import io
import json

import pytest


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "qrels").write_text("1 a L2\n1 b L1\n2 c L1\n")
    (tmp_path / "old_run").write_text("1 Q0 x 1 3 r\n1 Q0 a 2 2 r\n")
    (tmp_path / "new").write_text("1 Q0 b 1 3 r\n1 Q0 a 2 2 r\n2 Q0 c 1 1 r\n")


def test_the_table_goes_to_stdout_and_remarks_to_stderr(gir):
    outcome = gir("eval", "qrels", "old_run", "-m", "AP", "-m", "Unjudged@10")
    assert outcome.out == "run          AP  Unjudged@10\nold_run  0.1250       0.2500\nMeans over 2 topics.\n"
    assert outcome.err == "old_run: no results for 1 of 2 topics, scored 0: 2\n"


def test_json_holds_means_topics_and_differences(gir):
    old, new = json.loads(gir("eval", "qrels", "old_run", "new", "-m", "AP,RR", "--per-topic", "--json").out)["runs"]
    assert (old["means"], old["missing"]) == ({"AP": 0.125, "RR": 0.25}, ["2"])
    assert new["by_topic"] == {"1": {"AP": 1, "RR": 1}, "2": {"AP": 1, "RR": 1}}
    assert (new["differences"]["AP"]["difference"], new["differences"]["AP"]["wins"]) == (0.875, 2)


def test_csv_is_one_table(gir):
    rows = list(
        csv.DictReader(io.StringIO(gir("eval", "qrels", "old_run", "new", "-m", "AP", "--per-topic", "--csv").out))
    )
    assert [(row["topic"], row["value"], row["difference"]) for row in rows[3:]] == [
        ("1", "1.0", ""),
        ("2", "1.0", ""),
        ("all", "1.0", "0.875"),
    ]


@pytest.mark.parametrize(("form", "row"), [("markdown", r"| old\_run | 0.1250 |"), ("latex", r"old\_run & 0.1250 \\")])
def test_tables_for_papers(gir, form, row):
    assert row in gir("eval", "qrels", "old_run", "new", "-m", "AP", "--format", form).out.splitlines()


def test_gains_log_base_and_labels_change_the_scores(gir, tmp_path):
    def first(measure, *options):
        return json.loads(gir("eval", "qrels", "old_run", "-m", measure, "--json", *options).out)["runs"][0]["means"]

    assert first("JKnDCG", "--gains", "1:3") == {"JKnDCG": 3 / 4 / 2}
    assert first("JKnDCG", "--log-base", "1.4142135623730951") == {"JKnDCG": pytest.approx(1 / 2.5 / 2)}
    (tmp_path / "qrels").write_text("1 a relevant\n1 x partially-relevant-when\n")
    assert first("RR") == {"RR": 1}
    assert first("RR", "--label", "partially-relevant-when=0") == {"RR": 0.5}


def test_an_answer_key_is_recognised(gir, tmp_path):
    (tmp_path / "key.jsonl").write_text('{"topic": 1, "when": "2003-12-26", "country": "Iran", "city": "Bam"}\n')
    (tmp_path / "mine.jsonl").write_text('{"topic": "1", "when": [{"value": "2003-12-26"}], "where": []}\n')
    means = json.loads(gir("eval", "key.jsonl", "mine.jsonl", "--json").out)["runs"][0]["means"]
    assert means == {"day": 1, "country": 0, "city": 0}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["qrels", "absent"], "absent"),
        (["qrels", "new", "-m", "nDGC"], "unknown measure"),
        (["qrels", "new", "--label", "relevant"], "such as relevant=3"),
        (["qrels", "new", "--answers", "-m", "AP"], "leave out -m"),
        (["qrels", "new", "--topics", "absent.txt"], "absent.txt"),
        (["qrels", "old_run", "--topics", "2", "--run-topics"], "no judged topic is left"),
        (["qrels", "new", "--latex", "--significance", "5"], "between 0 and 1"),
        (["new", "qrels"], "new, line 1"),
    ],
)
def test_a_mistake_gets_one_message(gir, words, message):
    outcome = gir("eval", *words)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err


@pytest.mark.parametrize(
    ("words", "means"),
    [
        (["old_run", "--run-topics"], [0.25]),
        (["old_run", "new", "--run-topics"], [0.125, 1]),
        (["old_run", "--topics", "1"], [0.25]),
        (["old_run", "--topics", "ids.txt"], [0.25]),
        (["old_run", "--topics", "topics.tsv"], [0.25]),
    ],
)
def test_fewer_topics_can_be_scored(gir, tmp_path, words, means):
    (tmp_path / "ids.txt").write_text("1\n")
    (tmp_path / "topics.tsv").write_text("1\tfloods in Prague\n")
    outcome = gir("eval", "qrels", *words, "-m", "AP", "--json")
    assert [run["means"]["AP"] for run in json.loads(outcome.out)["runs"]] == means
    assert bool(outcome.err) == ("new" in words)


def test_a_listed_topic_without_judgments_is_named(gir):
    outcome = gir("eval", "qrels", "new", "--topics", "2,7", "-m", "num_q,num_ret")
    assert outcome.out.splitlines()[1].split() == ["new", "1", "1"]
    assert outcome.err == "the list of topics: left out for want of judgments: 7\n"
