"""The shared test collections: their indexes, and their topics with judgments and answer keys."""

import argparse
import json
import pickle
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from girsys import Index, Topic, read_qrels, read_topics
from girsys.rank.reader_cache import reading_once
from girsys.records.document import Qrels

TOPIC_SETS = ("events/stories", "reuters/reports", "muc/periods", "muc/questions", "time/queries", "articles/quiz")
QUESTION_SETS = (
    *("archive/written", "archive/people", "articles/written", "articles/premises"),
    *("outbreaks/people", "local/people", "timeline17/written"),
)
# Requests for every event of a kind, and their files.
TABLE_SETS = {"local/tables": "local/people.tables.jsonl", "archive/tables": "archive/written.tables.jsonl"}
# Topics that ask for the reports of a kind of event. They are not scored as tables, but teach what fits one.
KIND_SETS = ("muc/periods",)
SETS = (*QUESTION_SETS, *TABLE_SETS, *TOPIC_SETS)
# More questions and tables to fit on, in `questions/`. They are model-written and model-labelled.
OWN_TABLES = tuple(f"{name}/more-tables" for name in ("archive", "articles", "outbreaks", "reuters", "timeline17"))
OWN_SETS = ("archive/more", "articles/more", "reuters/more", "timeline17/more", *OWN_TABLES)
# Of the shared sets, only one on `archive` gives the day of asking. These give it on the other collections.
OWN_RANKED = ("articles/more", "reuters/more", "timeline17/more")
FOLDS = 5
# The collections with answer keys. Each is also measured with weights that were fitted without it.
LEFT_OUT = ("archive", "articles", "outbreaks", "local", "timeline17", "muc")
# Embedding the two collections of long documents would double the time of a fit.
EMBEDDED = ("archive", "events", "muc", "time")

# A topic is named by its set and its id.
Name = tuple[str, str]


@dataclass(frozen=True)
class TopicSet:
    """`keys` has the questions' records, in the form that the data's README describes, where there are any."""

    name: str
    index: Index
    topics: list[Topic]
    qrels: Qrels
    keys: dict[str, dict] = field(default_factory=dict)

    @property
    def is_tables(self) -> bool:
        return self.name in TABLE_SETS or self.name in OWN_TABLES

    @property
    def collection(self) -> str:
        """`events` has the same documents as a part of `archive`."""
        return self.name.split("/")[0].replace("events", "archive")


def add_data_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--work", type=Path, default=Path("indexes/quality"), help="where the indexes go")
    parser.add_argument("--reuse", action="store_true", help="keep the indexes that are already there")


def with_vectors(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name for name in names if name.split("/")[0] in EMBEDDED)


def split_path(work: Path, without: int | str | None) -> Path:
    """The weights that were fitted without a fold, without a collection, or on all."""
    return work / f"without-{without}.toml".lower()


def held_out_weights(work: Path) -> dict[Name, str]:
    """For each topic, the weights file that was fitted without its fold."""
    if not (work / "folds.json").exists():
        sys.exit(f"There are no folds' weights in {work}; run python -m experiments.fit first.")
    folds = json.loads((work / "folds.json").read_text())
    return {(name, topic): str(split_path(work, fold)) for name, topic, fold in folds}


def load_sets(names: tuple[str, ...], data: Path, work: Path, reuse: bool, vectors: bool = False) -> Iterator[TopicSet]:
    """Only the topics' descriptions are kept."""
    if not data.is_dir():
        sys.exit(f"The test data is not in {data}; name its folder with --data.")
    for name in names:
        index = _index(data, work, name.split("/")[0], reuse, vectors)
        if name not in TOPIC_SETS:
            keys = {key["id"]: key for key in _questions(name, data)}
            topics = [Topic(key["id"], key["question"], now=key.get("now")) for key in keys.values()]
            qrels = {topic: _grades(key) for topic, key in keys.items() if key["events"]}
        else:
            topics = [replace(t, narrative="", title="") for t in read_topics(data / f"{name}.topics.xml")]
            qrels, answers = read_qrels(data / f"{name}.qrels"), data / f"{name}.answers.jsonl"
            keys = {each["topic"]: _key(each, qrels) for each in lines(answers)} if answers.exists() else {}
            if name in KIND_SETS:
                keys = {topic.id: _reports_key(index, topic, qrels) for topic in topics}
        yield TopicSet(name, index, topics, qrels, keys)


@contextmanager
def keeping_scores(work: Path) -> Iterator[None]:
    """Reading is most of the work, so the models' scores are kept beside the indexes, by model and text."""
    path = work / "scores.pickle"
    kept = pickle.loads(path.read_bytes()) if path.exists() else {}
    try:
        with reading_once(kept):
            yield
    finally:
        work.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".new").write_bytes(pickle.dumps(kept))
        path.with_suffix(".new").replace(path)


@cache
def _index(data: Path, work: Path, collection: str, reuse: bool, vectors: bool) -> Index:
    folder = work / (collection + "-vectors" * vectors)
    if reuse and folder.exists():
        return Index.open(folder)
    options = {"vectors": True} if vectors else {}
    return Index.build(data / collection / "documents.jsonl.gz", folder, overwrite=True, **options)


def _questions(name: str, data: Path) -> list[dict]:
    own = Path(__file__).parent / "questions" / f"{name.split('/')[0]}.jsonl"
    if name in TABLE_SETS or name in OWN_TABLES:
        tables = enumerate(lines(own.with_suffix(".tables.jsonl") if name in OWN_TABLES else data / TABLE_SETS[name]))
        return [{"id": str(n), "kind": "table", "question": table["request"], **table} for n, table in tables]
    return lines(own if name in OWN_SETS else data / f"{name}.questions.jsonl")


def lines(path: Path) -> list[dict]:
    return list(map(json.loads, path.read_text("utf-8").splitlines()))


def _grades(key: dict) -> dict[str, int]:
    graded = (("related", 1), ("reports", 2))
    return {document: grade for kind, grade in graded for event in key["events"] for document in event[kind]}


def _reports_key(index: Index, topic: Topic, qrels: Qrels) -> dict:
    when = [when.period.value for when in index.analyze(topic).description.when]
    events = [{"when": when, "reports": [id], "related": []} for id, grade in qrels[topic.id].items() if grade > 0]
    return {"kind": "table", "grouped": False, "events": events, "doubtful": []}


def _key(answer: dict, qrels: Qrels) -> dict:
    """An answer of `gir eval`'s kind, as a question's key."""
    grades = qrels[answer["topic"]]
    documents = {kind: [d for d in grades if grades[d] == grade] for kind, grade in (("related", 1), ("reports", 2))}
    return {"kind": "named", "events": [{**answer, "when": [answer["when"]] if answer["when"] else [], **documents}]}
