"""Judgments: TREC's four columns, NTCIR's levels, GeoTime's labels, and BEIR's table."""

import re
from collections.abc import Mapping

from girsys.errors import InputError, UsageError
from girsys.formats.decoding import FilePath, open_text
from girsys.formats.experiments.columns import DOCUMENT, TOPIC, column_rows, lone_topic
from girsys.formats.rows import field_key, read_id, read_topic_id, shown, strictly
from girsys.records.document import Qrels

GEOTIME_LABELS = {
    "relevant": 2,
    "partially-relevant-where": 1,
    "partially-relevant-when": 1,
    "partially-relevant-other": 1,
    "irrelevant": 0,
}
_ROLES = {
    "topic": TOPIC,
    "document": DOCUMENT,
    "grade": ("relevance", "rel", "grade", "label", "judgment", "judgement", "level", "score"),
}
_ORDERS = {
    "topic 0 document grade": ("topic", "", "document", "grade"),
    "topic document L2": ("topic", "document", "grade"),
    "document L2": ("document", "grade"),
}
_GRADE = re.compile(r"[Ll]?([+-]?\d{1,9})(?:[.,]0*)?(?:[Ee]\+?0+)?")


def read_qrels(path: FilePath, labels: Mapping[str, int] | None = None) -> Qrels:
    """Grades by topic and document. `labels` sets the grade of any label, such as {"L2": 3} or {"relevant": 1}."""
    for label, given in (labels or {}).items():
        if not isinstance(given, int | float) or given % 1:
            raise UsageError(f"the grade of the label {label} must be a whole number, not {given!r}")
    grades = {_label_key(label): int(grade) for label, grade in {**GEOTIME_LABELS, **(labels or {})}.items()}
    qrels: Qrels = {}
    lines: dict[str, dict[str, int]] = {}
    lone = lone_topic(str(path))
    with open_text(path) as stream:
        for line, cells in strictly(column_rows(stream, str(path), _ROLES, _ORDERS, "grade")):
            try:
                topic, document = read_topic_id(cells.get("topic", lone)), read_id(cells.get("document"), "document")
                grade = _grade(str(cells.get("grade", "")), grades)
                if "topic" not in cells and str(cells["grade"]).isdigit():
                    raise ValueError("a judgment reads 'topic 0 document grade' or, for one topic, 'document L2'")
            except ValueError as error:
                raise InputError(str(error), path, line) from None
            first = lines.setdefault(topic, {}).setdefault(document, line)
            earlier = qrels.setdefault(topic, {}).setdefault(document, grade)
            if earlier != grade:
                problem = f"{document} has grade {grade} for topic {topic} here, but {earlier} on line {first}"
                raise InputError(f"{problem}; keep one", path, line)
    if not qrels:
        raise InputError("there are no judgments in this file", path)
    return qrels


def _label_key(label: object) -> str:
    return str(label) if str(label).startswith("-") or "." in str(label) else field_key(label)


def _grade(text: str, grades: Mapping[str, int]) -> int:
    if (key := _label_key(text)) in grades:
        return grades[key]
    if match := _GRADE.fullmatch(text):
        return int(match[1])
    raise ValueError(
        f"{shown(text)} is not a grade; a judgment reads 'topic 0 document grade', where the grade is"
        f" a whole number, a level such as L2, or one of {', '.join(GEOTIME_LABELS)}"
    )
