"""Reading and writing runs, in TREC's columns and in NTCIR's XML."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from html import escape

import numpy as np

from girsys import limits
from girsys.errors import InputError, UsageError
from girsys.formats.decoding import FilePath, open_text, read_all
from girsys.formats.experiments.run_entries import Entry, is_xml, ntcir_entries, trec_entries
from girsys.formats.rows import read_id, strictly
from girsys.formats.writing import replacing
from girsys.records.ranking import Ranking

log = logging.getLogger(__name__)

RUN_FORMATS = ("trec", "ntcir")


def read_run(path: FilePath) -> dict[str, Ranking]:
    """Each topic in the order that its own evaluator takes: TREC's by score, NTCIR's as the file has it."""
    name = str(path)
    topics: dict[str, dict[str, Entry]] = {}
    with open_text(path) as stream:
        xml = is_xml(stream)
        entries = (
            ntcir_entries(read_all(stream, name, limits.LINE_CHARACTERS), name) if xml else trec_entries(stream, name)
        )
        for entry in strictly(entries):
            found = topics.setdefault(entry.topic, {})
            if entry.document and (first := found.setdefault(entry.document, entry)) is not entry:
                raise repeated_document(entry, first, name)
    if not any(topics.values()):
        log.warning("%s: the run has no documents", name)
    return {topic: _ranking(list(found.values()), xml) for topic, found in topics.items()}


def repeated_document(entry: Entry, first: Entry, name: str) -> InputError:
    problem = f"{entry.document} is already ranked for topic {entry.topic} on line {first.line}; keep one"
    return InputError(problem, name, entry.line)


def _ranking(entries: Sequence[Entry], in_file_order: bool) -> Ranking:
    scored = all(entry.score is not None for entry in entries)
    if not scored and not in_file_order:
        entries = sorted(entries, key=lambda entry: entry.rank or 0)
    ids = [entry.document for entry in entries]
    scores = np.array([entry.score for entry in entries] if scored else range(len(ids), 0, -1), dtype=np.float32)
    if in_file_order:
        # A score that would reorder the list is lowered by the least step, so that every measure sees this order.
        for i in range(1, len(ids)):
            if (scores[i], ids[i]) > (scores[i - 1], ids[i - 1]):
                scores[i] = np.nextafter(scores[i - 1], np.float32(-np.inf))
    return Ranking.of(ids, scores)


def write_run(
    rankings: Mapping[str, Ranking], path: FilePath, name: str, format: str = "trec", description: str = ""
) -> None:
    """Scores read back as the same float32, and the lines stand in trec_eval's order, which NTCIREVAL then follows.

    `description` goes into the metadata of NTCIR's XML.
    """
    if format not in RUN_FORMATS:
        raise UsageError(f"{format!r} is not a run format; choose {' or '.join(RUN_FORMATS)}")
    try:
        name = read_id(name, "run")
        with replacing(path) as stream:
            stream.writelines(_trec(rankings, name) if format == "trec" else _ntcir(rankings, name, description))
    except ValueError as error:
        raise UsageError(str(error)) from None


def _ranked(topic: str, ranking: Ranking) -> Iterator[tuple[int, str, str]]:
    read_id(topic, "topic")
    if not np.isfinite(ranking.scores).all():
        raise ValueError(f"topic {topic} has a score that is not a finite number")
    ordered = Ranking.of(ranking.ids, ranking.scores)
    for rank, (id, score) in enumerate(zip(ordered.ids, ordered.scores.tolist(), strict=True), 1):
        # Nine digits tell any two float32 apart.
        yield rank, read_id(id, "document"), f"{score:.9g}"


def _trec(rankings: Mapping[str, Ranking], name: str) -> Iterator[str]:
    for topic, ranking in rankings.items():
        for rank, id, score in _ranked(topic, ranking):
            yield f"{topic} Q0 {id} {rank} {score} {name}\n"


def _ntcir(rankings: Mapping[str, Ranking], name: str, description: str) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<TOPIC_SET>\n  <METADATA>\n'
    yield f"    <RUNID>{escape(name)}</RUNID>\n"
    yield f"    <DESCRIPTION>{escape(' '.join(description.split()) or 'Ranked by girsys.')}</DESCRIPTION>\n"
    yield "    <RUN_TYPE>Automatic</RUN_TYPE>\n  </METADATA>\n"
    for topic, ranking in rankings.items():
        yield f'  <TOPIC ID="{escape(str(topic))}">\n    <GEOTIME_RESULT>\n'
        for rank, id, score in _ranked(topic, ranking):
            yield f'      <DOCUMENT RANK="{rank}" DOCID="{escape(id)}" SCORE="{score}" />\n'
        yield "    </GEOTIME_RESULT>\n  </TOPIC>\n"
    yield "</TOPIC_SET>\n"
