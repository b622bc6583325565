import json

import pytest

XML = """<TOPIC_SET>
<METADATA><RUNID>GIR-EN-EN-01-D</RUNID></METADATA>
<TOPIC ID="t1"><GEOTIME_RESULT>
<DOCUMENT RANK="1" DOCID="a" SCORE="2" />
<DOCUMENT RANK="2" DOCID="b" SCORE="1" />
</GEOTIME_RESULT></TOPIC>
<TOPIC ID="t2"><GEOTIME_RESULT>
<DOCUMENT RANK="1" DOCID="c" SCORE="3" />
</GEOTIME_RESULT></TOPIC>
</TOPIC_SET>
"""


@pytest.fixture
def check(gir, tmp_path):
    def call(text, *options):
        (tmp_path / "topics").write_text("t1\tfloods\nt2\tfires\n")
        (tmp_path / "GIR-EN-EN-01-D").write_text(text, encoding="utf-8")
        return gir("check", tmp_path / "GIR-EN-EN-01-D", "--topics", tmp_path / "topics", *options)

    return call


def test_a_valid_run(check):
    outcome = check(XML)
    assert outcome.status == 0
    assert outcome.out.endswith("a valid NTCIR run; 2 topics, 3 documents, 0 errors, 0 warnings\n")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("01-D", "02-D", "line 2: RUNID 'GIR-EN-EN-02-D' must equal the file's name"),
        ("GIR-EN-EN-01-D", "mine", "line 2: RUNID 'mine' must be shaped like"),
        ("RUNID", "NAME", "there is no RUNID"),
        ('DOCID="b"', "DOCID='b'", "line 5: use double quotes"),
        ('RANK="2" DOCID="b"', 'DOCID="b" RANK="2"', "line 5: DOCID must be the second"),
        ('"2" />\n', '"2" />', "line 4: put each DOCUMENT on a line of its own"),
        ('"t2"', '"t9"', "line 7: t9 is not one of the topics"),
        ('"t2"', '"t1"', "line 7: topic t1 already began on line 3"),
        ('"b"', '"a"', "line 5: a is already ranked"),
        ('"b"', '"b&c"', "line 5: this is not well-formed XML"),
        ("<TOPIC_SET>", '<!DOCTYPE a [<!ENTITY b "c">]><TOPIC_SET>', "line 1: a run may not declare entities"),
    ],
)
def test_each_rule_of_ntcir(check, old, new, message):
    outcome = check(XML.replace(old, new))
    assert outcome.status == 1 and message in outcome.out


def test_every_bad_line_of_a_trec_run_is_named(check):
    lines = ["t1 Q0 a 1 3 x", "t1 Q0 b 2", "t1 Q0 a 3 2 x", "t1 Q0 c 4 1,5 x", "t2 Q0 a 1 1 y", "t1 Q0 d 5 1 x"]
    report = json.loads(check("\n".join(lines), "--json").out)
    assert not report["valid"] and [error["line"] for error in report["errors"]] == [2, 3, 4, 5, 6]


def test_at_most_1000_a_topic(check):
    text = "".join(f"t1 Q0 d{rank} {rank} {-rank} x\n" for rank in range(1, 1002))
    assert "line 1001: topic t1 has more than 1,000" in check(text).out
    assert check(text, "--depth", 1001).status == 0


def test_ties_in_the_wrong_order_and_missing_topics_only_warn(check):
    outcome = check("t1 Q0 apple 1 2.0 x\nt1 Q0 pear 2 2.0 x\n")
    assert outcome.status == 0
    assert "line 2: pear ties with apple" in outcome.out and "score 0 (1): t2" in outcome.out


@pytest.mark.parametrize(("text", "message"), [("", "no documents"), ("\ufefft1 Q0 a 1 1 x\n", "byte-order mark")])
def test_faults_of_the_whole_file(check, text, message):
    outcome = check(text)
    assert outcome.status == 1 and message in outcome.out
