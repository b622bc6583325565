import numpy as np
import pandas as pd
import pytest

from girsys.errors import InputError, UsageError
from girsys.formats.experiments.runs import write_run
from girsys.lab.scores.evaluation import evaluate
from girsys.records.ranking import Ranking


def test_ties_are_broken_by_falling_id_as_in_trec_eval():
    means = evaluate({"1": {"pear": 1}}, {"1": {"apple": 2.0, "pear": 2.0}}, ["RR", "RR@5", "Q"]).means
    assert means == {"RR": 1, "RR@5": 1, "Q": 1}


@pytest.mark.parametrize("form", ["trec", "ntcir"])
def test_a_written_run_keeps_its_ties_and_gains_none(tmp_path, form):
    close = float(np.nextafter(np.float32(2), np.float32(3)))
    run = {"1": Ranking.of(["apple", "pear", "almond"], [2.0, 2.0, close])}
    write_run(run, tmp_path / "G-EN-EN-01-D", "G-EN-EN-01-D", form)
    for document, rank in (("almond", 1), ("pear", 2), ("apple", 3)):
        assert evaluate({"1": {document: 1}}, tmp_path / "G-EN-EN-01-D", "RR").means == {"RR": 1 / rank}


@pytest.mark.parametrize("run", [{"1": {"a": 1}}, {"1": {"a": 1}, "2": {}}])
def test_a_topic_without_results_scores_zero_and_is_named(run, caplog):
    result = evaluate({"1": {"a": 1}, "2": {"b": 1}}, run, ["AP", "Q"])
    assert result.means == {"AP": 0.5, "Q": 0.5}
    assert result.missing == ("2",)
    assert "no results for 1 of 2 topics, scored 0: 2" in caplog.text


def test_a_topic_without_judgments_is_left_out_and_named(caplog):
    assert evaluate({"1": {"a": 1}}, {"1": {"a": 1}, "9": {"a": 1}}, "AP").by_topic == {"1": {"AP": 1}}
    assert "want of judgments: 9" in caplog.text


@pytest.mark.parametrize("grade", [0, -1, -2])
def test_a_topic_with_nothing_relevant_counts_as_zero(grade):
    result = evaluate({"1": {"a": 1}, "2": {"a": grade}}, {"1": {"a": 1}, "2": {"a": 1}}, ["nDCG", "Q", "Bpref"])
    assert result.means == {"nDCG": 0.5, "Q": 0.5, "Bpref": 0.5}


@pytest.mark.parametrize(
    ("ours", "theirs"), [("GeoTime-0001", "1"), ("1", "GeoTime-0001"), ("GC026", "026"), ("10.2452/76-GC", "GC076")]
)
def test_ids_are_matched_by_number_with_a_notice(ours, theirs, caplog):
    assert evaluate({theirs: {"a": 1}}, {ours: {"a": 1}}, "AP").by_topic == {theirs: {"AP": 1}}
    assert f"by number, such as {ours} to {theirs}" in caplog.text


def test_padded_ids_are_matched_beside_equal_ones():
    assert evaluate({"9": {"a": 1}, "10": {"b": 1}}, {"09": {"a": 1}, "10": {"b": 1}}, "AP").means == {"AP": 1}


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [(["GeoTime-0002"], ["1"]), (["quake"], ["1"]), (["A-1", "B-1"], ["1"]), (["GC001"], ["GeoTime-0001"])],
)
def test_ids_that_cannot_be_matched_are_an_error_showing_one_of_each(ours, theirs):
    with pytest.raises(InputError, match=f"'{ours[0]}' in the run, '{theirs[0]}' in the qrels"):
        evaluate({topic: {"a": 1} for topic in theirs}, {topic: {"a": 1} for topic in ours})


def test_document_ids_that_never_meet_are_remarked_on(caplog):
    evaluate({"1": {"NYT1": 1}}, {"1": {"nyt1": 1}}, "AP")
    assert "'nyt1' against 'NYT1'" in caplog.text


@pytest.mark.parametrize("text", ["1 0 d1 1\n1 0 d2\n", "1 0 d1 1\n1 0 d1 2\n"])
def test_bad_judgments_are_named_by_file_and_line(tmp_path, text):
    (tmp_path / "qrels").write_text(text)
    with pytest.raises(InputError, match="qrels, line 2"):
        evaluate(tmp_path / "qrels", {"1": {"d1": 1}})


def test_pyterrier_frames_go_in_and_a_frame_comes_out():
    qrels = pd.DataFrame({"qid": [1, 2], "docno": [7, 8], "label": [1, 1]})
    run = pd.DataFrame({"qid": ["1", "2", "2"], "docno": ["7", "7", "8"], "score": [1, 2, 1]})
    assert evaluate(qrels, run, "RR").to_dataframe().to_dict() == {"RR": {"1": 1.0, "2": 0.5}}


@pytest.mark.parametrize(
    ("qrels", "run", "message"),
    [
        ({}, {}, "no judgments"),
        ({"1": {"a": 0.5}}, {}, "whole numbers"),
        ({"1": {"a": 10**9}}, {}, "whole numbers"),
        ({"1": {"a": 1}}, {"1": ["a"]}, "map document ids to scores"),
        ({"1": {"a": 1}}, {"1": {"a": float("nan")}}, "not a number"),
        ({"1": {"a": 1}}, pd.DataFrame({"qid": ["1"]}), "column named id or docno"),
        ({"1": {"a": 1}}, pd.DataFrame({"qid": "1", "docno": "a", "score": [1, 2]}), "stands twice"),
    ],
)
def test_wrong_shapes_are_refused(qrels, run, message):
    with pytest.raises((InputError, UsageError), match=message):
        evaluate(qrels, run)


def test_a_notebook_shows_ids_as_text():
    shown = evaluate({"1": {"a": 1}, "<b>": {"a": 1}}, {"1": {"a": 1}}, "AP")._repr_html_()
    assert "0.5000" in shown
    assert "&lt;b&gt;" in shown
