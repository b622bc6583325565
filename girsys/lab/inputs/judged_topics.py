"""The topics of an experiment, analysed once and paired with their judgments."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from girsys.errors import UsageError
from girsys.lab.inputs.sources import File, name_of
from girsys.lab.inputs.topic_ids import listed, match_topics
from girsys.records.document import Qrels
from girsys.records.query import Query
from girsys.search.questions import Question, read_questions

if TYPE_CHECKING:
    from girsys.search.index import Index

log = logging.getLogger(__name__)

TopicSource: TypeAlias = File | Iterable[Question]


def judged_topics(index: "Index", topics: TopicSource, qrels: Qrels) -> dict[str, Query]:
    """The query for each judged topic, under the qrels' id."""
    name = name_of(topics, "the topics")
    questions = read_questions(topics, index.store)
    by_id = {question.id: question for question in questions}
    if not by_id or len(by_id) < len(questions):
        raise UsageError("give at least one topic, and each with an id of its own")
    pairs = match_topics(by_id, qrels, name)
    if unjudged := [topic for topic in by_id if topic not in pairs]:
        log.warning("%s: left out for want of judgments: %s", name, listed(unjudged))
    queries = {judged: replace(index.analyze(by_id[topic]), id=judged) for topic, judged in pairs.items()}
    if absent := [topic for topic in qrels if topic not in queries]:
        log.warning("%s: %d judged topics are not there, and score 0: %s", name, len(absent), listed(absent))
    return queries
