"""Score fewer topics than the qrels have: those of a list, or those of the runs."""

import logging
import os
import re
from collections.abc import Collection, Iterable
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from girsys.errors import UsageError
from girsys.formats.decoding import read_text
from girsys.formats.experiments.topics import read_topics
from girsys.lab.inputs.sources import File
from girsys.lab.inputs.topic_ids import listed, match_topics, pair_topics
from girsys.records.document import Topic

log = logging.getLogger(__name__)

TopicList: TypeAlias = File | Iterable[str | int | Topic]


def chosen_topics(
    judged: Collection[str], topics: TopicList | None, runs: Iterable[Collection[str]] | None
) -> list[str]:
    """The `judged` topics that are in the list, if there is one, and in any of the `runs`, if they are given.

    One run is enough, because a run that could drop its hard topics from a comparison would be flattered.
    """
    kept = set(judged)
    if topics is not None:
        ids, name = _ids(topics), str(topics) if _is_file(topics) else "the list of topics"
        pairs = match_topics(ids, judged, name)
        if unknown := [topic for topic in ids if topic not in pairs]:
            log.warning("%s: left out for want of judgments: %s", name, listed(unknown))
        kept &= set(pairs.values())
    if runs is not None:
        kept &= {topic for run in runs for topic in pair_topics(run, judged).values()}
    if not kept:
        raise UsageError(
            "no judged topic is left to score: check that the runs, the qrels and any list share topic ids"
        )
    return [topic for topic in judged if topic in kept]


def _ids(topics: TopicList) -> list[str]:
    """From a file with an id on each line, a topic file, a text such as 3,7,9, or a list."""
    if isinstance(topics, str) and not _is_file(topics):
        return topics.replace(",", " ").split()
    if not isinstance(topics, str | PathLike):
        return [topic.id if isinstance(topic, Topic) else str(topic) for topic in topics]
    lines = [line.strip() for line in read_text(Path(topics)).splitlines() if line.strip()]
    if all(re.fullmatch(r"[^\s,<{\[]+", line) for line in lines):
        return lines
    return [topic.id for topic in read_topics(Path(topics))]


def _is_file(topics: TopicList) -> bool:
    # Unlike Path's, this test does not fail on a list of ids that is too long for a file's name.
    return isinstance(topics, PathLike) or (isinstance(topics, str) and os.path.exists(topics))  # noqa: PTH110
