"""Score when-and-where answers against a key. Only the first answer counts."""

import logging
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from os import PathLike, fspath
from typing import Any, TypeAlias

from girsys.errors import InputError
from girsys.formats.json_lines import read_json_lines
from girsys.formats.spelled_dates import read_date
from girsys.lab.inputs.sources import File, name_of
from girsys.lab.inputs.topic_ids import listed, match_topics
from girsys.lab.scores.evaluation import Evaluation
from girsys.records.period import Period

log = logging.getLogger(__name__)

AnswerSource: TypeAlias = File | Iterable[Mapping[str, Any]] | Mapping[str, Any]
MEASURES = ("day", "country", "city")


@dataclass(frozen=True, slots=True)
class _Answer:
    """A key may accept several values for each part; a system gives one at most. Names are folded."""

    days: tuple[Period, ...]
    countries: tuple[str, ...]
    cities: tuple[str, ...]


def score_answers(key: AnswerSource, answers: AnswerSource) -> Evaluation:
    """Whether each topic's first answer has the right day, country and city, where the key gives one.

    The key's records have `topic`, `when`, `country` and `city`; the answers' are those of `gir run --answers`.
    Each side is a JSON Lines file, a list of records, or a mapping from topic to record.
    """
    name = name_of(answers, "the answers")
    truth, given = _read(key, "the key", is_key=True), _read(answers, name, is_key=False)
    if not any(each.days or each.countries or each.cities for each in truth.values()):
        raise InputError('no line has a "when", a "country" or a "city" to score', name_of(key, "the key"))
    pairs = match_topics(given, truth, name, "the key")
    found = {judged: given[topic] for topic, judged in pairs.items()}
    nothing = _Answer((), (), ())
    missing = tuple(topic for topic in truth if found.get(topic, nothing) == nothing)
    if missing:
        log.warning("%s: no answer for %d of %d topics, scored 0: %s", name, len(missing), len(truth), listed(missing))
    if unknown := [topic for topic in given if topic not in pairs]:
        log.warning("%s: left out, as the key lacks them: %s", name, listed(unknown))
    by_topic = {topic: _marks(right, found.get(topic, nothing)) for topic, right in truth.items()}
    measures = tuple(measure for measure in MEASURES if any(measure in marks for marks in by_topic.values()))
    return Evaluation(measures, by_topic, missing)


def is_answer_key(path: File) -> bool:
    if not re.search(r"\.(jsonl?|ndjson)(\.\w+)?$", fspath(path), re.IGNORECASE):
        return False
    return any("when" in record or "country" in record for _, record in _records(path))


def _marks(right: _Answer, given: _Answer) -> dict[str, float]:
    marks = (
        (right.days, any(period.contains(day) for period in right.days for day in given.days)),
        (right.countries, any(country in right.countries for country in given.countries)),
        (right.cities, any(city in right.cities for city in given.cities)),
    )
    return {measure: float(mark) for measure, (known, mark) in zip(MEASURES, marks, strict=True) if known}


def _read(source: AnswerSource, name: str, is_key: bool) -> dict[str, _Answer]:
    found: dict[str, _Answer] = {}
    for line, record in _records(source):
        try:
            topic = "" if record.get("topic") is None else str(record["topic"]).strip()
            if not topic:
                raise ValueError('"topic" is missing')
            answer = _truth(record) if is_key else _first(record)
            if found.setdefault(topic, answer) != answer:
                raise ValueError(f"topic {topic} stands twice, with different answers: keep one")
        except ValueError as error:
            raise InputError(str(error), name_of(source, name), line) from None
    return found


def _records(source: AnswerSource) -> Iterator[tuple[int, dict[str, Any]]]:
    records: Iterable[tuple[int, Mapping[str, Any]]]
    if isinstance(source, str | PathLike):
        records = read_json_lines(fspath(source))
    elif isinstance(source, Mapping):
        plain = (each if isinstance(each, Mapping) else each.to_json() for each in source.values())
        records = enumerate(({"topic": topic, **each} for topic, each in zip(source, plain, strict=True)), 1)
    else:
        records = enumerate(source, 1)
    for line, record in records:
        yield line, {field.strip().lower(): value for field, value in record.items()}


def _truth(record: Mapping[str, Any]) -> _Answer:
    def accepted(field: str) -> list[str]:
        values = record[field] if isinstance(record.get(field), list) else [record.get(field)]
        if any(isinstance(value, dict | list | bool) for value in values):
            raise ValueError(f'"{field}" in a key is text, a list of texts, or null. The key comes before the answers')
        return [text for value in values if value is not None and (text := str(value).strip())]

    days = tuple(map(_period, accepted("when")))
    return _Answer(days, tuple(map(_fold, accepted("country"))), tuple(map(_fold, accepted("city"))))


def _first(record: Mapping[str, Any]) -> _Answer:
    def best(part: str, field: str) -> list[str]:
        ranked = record.get(part) or []
        if not isinstance(ranked, list) or (ranked and not isinstance(ranked[0], Mapping)):
            raise ValueError(f'"{part}" must be a list of objects with "{field}", as gir run --answers writes it')
        return [str(each[field]).strip() for each in ranked[:1] if each.get(field)]

    if "when" not in record and "where" not in record:
        raise ValueError('an answer needs "when" or "where", as gir run --answers writes them')
    days = tuple(map(_period, best("when", "value")))
    cities = best("where", "locality") or best("where", "name")
    return _Answer(days, tuple(map(_fold, best("where", "country"))), tuple(map(_fold, cities)))


def _period(text: str) -> Period:
    try:
        return Period.parse(text)
    except ValueError:
        return Period.parse(read_date(text))


def _fold(name: str) -> str:
    """Bogotá is BOGOTA, and Port-au-Prince is Port au Prince."""
    letters = unicodedata.normalize("NFKD", name.casefold()).removeprefix("the ")
    return "".join(filter(str.isalnum, letters))
