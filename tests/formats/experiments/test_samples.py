"""Files in the shapes that other IR tools write."""

from pathlib import Path

import pytest

from girsys.errors import InputError
from girsys.formats.corpora.corpus import read_corpus
from girsys.formats.experiments.qrels import read_qrels
from girsys.formats.experiments.runs import read_run
from girsys.formats.experiments.topics import read_topics
from girsys.records.document import Document, Topic

DATA = Path(__file__).parent / "data"


def test_ms_marcos_run_and_judgments():
    run = read_run(DATA / "msmarco.run.tsv")
    assert {topic: list(ranking.ids) for topic, ranking in run.items()} == {"1": ["d1", "d2", "d3"], "2": ["d9", "d2"]}
    assert read_qrels(DATA / "msmarco.qrels.tsv") == {"1": {"d1": 1, "d3": 2}, "2": {"d2": 1}}


def test_ids_and_grades_as_pandas_saves_them(saved):
    assert read_qrels(DATA / "float-ids.qrels") == {"1": {"b": 2, "c": 1}, "2": {"d": 1, "x": -2}}
    assert list(read_run(saved("run", "1.0 Q0 a 1.0 2 x\n1.10 Q0 a 1 2 x\n"))) == ["1", "1.10"]


def test_topics_with_no_fields_no_colon_or_no_narrative():
    assert read_topics(DATA / "topics_text_only.xml") == [
        Topic("1", "A ferry sank off Zanzibar with many aboard."),
        Topic("2", "A quake struck central Italy."),
    ]
    assert read_topics(DATA / "topics_label_without_colon.txt")[0].narrative == "Any grounding counts."
    assert read_topics(DATA / "no-narrative.tsv") == [Topic("1", "bombings in Peru in March 1989")]


def test_small_corpora():
    assert [document.id for document in read_corpus(DATA / "headerless-word-ids.tsv")] == ["goma-lava", "prague-flood"]
    assert list(read_corpus(DATA / "title-leak.jsonl")) == [
        Document("b", "Aid reached Goma on Thursday.", "2002-01-18", "$5 million for volcano victims")
    ]


@pytest.mark.parametrize(
    "text",
    [
        '{"id": 1, "question": "floods this week", "now": "2002-08-14T10:00:00Z"}',
        "qid,query,Asked on\n1,floods this week,14 August 2002\n",
        "1\tfloods this week\t2002-08-14\n",
        "1\tfloods this week\t\t2002-08-14\n",
        "1,floods this week,2002-08-14\n",
        '<TOPIC ID="1" NOW="2002-08-14"><DESCRIPTION>floods this week</DESCRIPTION></TOPIC>',
        '<topic number="1"><now>2002-08-14</now>floods this week</topic>',
        "<top><num>1</num><query>floods this week</query><querytime>Wed Aug 14 12:30:27 +0000 2002</querytime></top>",
    ],
)
def test_a_topics_own_day_of_asking(saved, text):
    assert read_topics(saved("topics", text)) == [Topic("1", "floods this week", now="2002-08-14")]


@pytest.mark.parametrize("day", ["2002-08", "2002-02-30", "03/04/2005"])
def test_a_day_of_asking_must_be_one_day(saved, day):
    with pytest.raises(InputError, match="line 2: topic 1 "):
        read_topics(saved("topics", f"id,query,now\n1,floods,{day}\n"))
