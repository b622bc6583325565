import csv

import pytest
from lxml import html

from girsys import Topic, evaluate, read_qrels, read_topics, write_report
from girsys.errors import UsageError
from girsys.locations import bundled

TOPICS, QRELS = bundled("topics/demo.xml"), bundled("qrels/demo.qrels")


def test_the_report_stands_alone_and_agrees_with_separate_runs(gir, demo, tmp_path):
    rival = tmp_path / "<b>$\\rival$"
    demo.run(TOPICS, "terrier", depth=2).write(rival)
    options = ("--index", demo.store.location, "--against", rival, "--depth", 8, "-m", "AP", "--plot-format", "svg")
    options += ("--config", "fast", "-o", tmp_path / "out")
    assert gir("report", TOPICS, QRELS, *options).out == f"{tmp_path}/out/report.html\n"

    def table(name):
        with (tmp_path / "out" / f"{name}.csv").open(newline="", encoding="utf-8") as stream:
            return list(csv.DictReader(stream))

    def scored(config, **settings):
        return evaluate(QRELS, demo.run(TOPICS, config, depth=8, **settings), ["AP", "R@8"])

    runs = {row["run"]: float(row["AP"]) for row in table("runs")}
    assert runs["Terrier"] == scored("paper-b", scheme="none", engines="terrier").means["AP"]
    assert runs["merge with Q&A"] == scored("paper-b", scheme="none", qa_expansion=True).means["AP"]
    assert runs[f"run {rival.name}"] == evaluate(QRELS, rival, "AP").means["AP"]
    recall = scored("paper-b", scheme="none").scores("R@8").values()
    groups = [sum(value >= least for value in recall) for least in (0, 0.5, 0.75)]
    assert [int(row["topics"]) for row in table("recall-groups")] == groups
    curves = table("curves")
    assert len({row["curve"] for row in curves}) == 5
    (text_alone,) = (
        row for row in curves if (row["curve"], row["scheme"], row["value"]) == ("lambda", "scheme B", "1.0")
    )
    assert float(text_alone["AP"]) == runs["merge"]

    assert {row["curve"] for row in curves} < {path.stem for path in tmp_path.glob("out/*.svg")}

    page = html.parse(tmp_path / "out" / "report.html")
    assert all(link.startswith(("data:", "#")) for link in page.xpath("//@src | //@href"))
    assert sorted(page.xpath("//@download")) == sorted(path.name for path in tmp_path.glob("out/*.csv"))
    assert f"Each topic against run {rival.name}" in page.xpath("//h2/text()")


def test_one_topic_that_finds_nothing_still_gives_a_report(demo, tmp_path):
    page = write_report(demo, [Topic("1", "zzyzx qwfpb")], {"1": {"d": 1}}, tmp_path / "one.html")
    assert page == tmp_path / "one.html"
    assert "recall from 50%,0,,,,,\n" in (tmp_path / "one-tables" / "recall-groups.csv").read_text()


def test_topics_without_narratives_get_no_narrative_curve(gir, tmp_path):
    (tmp_path / "topics.tsv").write_text("1\tbombings in Peru in March 1989\n")
    (tmp_path / "qrels").write_text("1 0 d 1\n")
    for earlier in ("curves.csv", "description-narrative.pdf"):
        (tmp_path / earlier).write_text("from an earlier report")
    outcome = gir("report", tmp_path / "topics.tsv", tmp_path / "qrels", "--config", "lucene", "-o", tmp_path)
    assert "the demo index is used" in outcome.err
    pictures = html.parse(tmp_path / "report.html").xpath("//img/@alt")
    assert [word for word in ("narrative", "entities") if word in " ".join(pictures)] == ["entities"]
    assert "narrative" not in (tmp_path / "curves.csv").read_text()
    assert not (tmp_path / "description-narrative.pdf").exists()


def test_settings_that_the_report_varies_are_refused(demo, tmp_path):
    with pytest.raises(UsageError, match="varies lambda itself"):
        write_report(demo, read_topics(TOPICS), read_qrels(QRELS), tmp_path, lambda_=0.2)
