"""The documents that a search shows, each with its best sentence."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from girsys.formats.records_json import place_json
from girsys.rank.candidates import Candidates
from girsys.rank.conditions import Conditions
from girsys.rank.geography import meets_any
from girsys.rank.scoring import Scoring
from girsys.rank.terms import Matches
from girsys.records.document import Document
from girsys.records.filter import Filter
from girsys.records.place import Place

_SNIPPET = 320
# A sentence that names the place asked for gains this much beside the share of the terms that it holds.
_PLACE_BONUS = 0.2


@dataclass(frozen=True, slots=True)
class Mark:
    """A place or a date in a snippet, by its offsets there. `value` is the place's label or the date's value."""

    start: int
    end: int
    kind: str
    value: str


@dataclass(frozen=True, slots=True)
class Hit:
    """`places` are the document's own, the most mentioned first. `parts` are those of its score."""

    rank: int
    id: str
    score: float
    date: str | None
    title: str
    snippet: str
    places: tuple[Place, ...]
    marks: tuple[Mark, ...]
    parts: Mapping[str, float]

    def to_json(self) -> dict[str, Any]:
        plain = {name: getattr(self, name) for name in ("rank", "id", "score", "date", "title", "snippet")}
        marks = [{"start": m.start, "end": m.end, "kind": m.kind, "value": m.value} for m in self.marks]
        return {**plain, "places": list(map(place_json, self.places)), "marks": marks, "parts": dict(self.parts)}


def make_hits(scoring: Scoring, count: int) -> list[Hit]:
    best = scoring.order[:count]
    if not len(best):
        return []
    pool = scoring.pool.take(best)
    worth = Matches(pool, scoring.terms).cover + _PLACE_BONUS * _placed(scoring, pool)
    # The title is shown anyway.
    worth -= 2 * pool.in_title
    parts = {name: part[best].tolist() for name, part in scoring.parts.items()}
    bounds, hits = pool.forward.sentences.bounds, []
    stored = zip(pool.store.documents(pool.numbers), pool.store.filters(pool.numbers), strict=True)
    for i, (document, record) in enumerate(stored):
        own = worth[bounds[i] : bounds[i + 1]]
        start, end, _ = pool.forward.sentences[i][own.argmax()].tolist() if len(own) else (0, 0, 0)
        snippet, marks = _snippet(document, record, start, end)
        date = document.date or (record.published.value if record.published else None)
        score, own_parts = float(scoring.scores[best[i]]), {name: part[i] for name, part in parts.items()}
        hits.append(Hit(i + 1, document.id, score, date, document.title, snippet, _places(record), marks, own_parts))
    return hits


def _placed(scoring: Scoring, pool: Candidates) -> NDArray[np.float64]:
    wheres, placed = Conditions.of(scoring.query, scoring.settings).places, np.zeros(len(pool.sentence_owners))
    if wheres:
        (rows, which), mentions = pool.places, pool.forward.places.rows
        met = meets_any(wheres, rows)[which] & (mentions["sentence"] >= 0)
        placed[(pool.forward.sentences.bounds[pool.place_owners] + mentions["sentence"])[met]] = 1
    return placed


def _places(record: Filter) -> tuple[Place, ...]:
    counts: dict[Place, float] = {}
    for mention in record.places:
        counts[mention.place] = counts.get(mention.place, 0) + (1 if mention.use in ("literal", "dateline") else 0.3)
    return tuple(sorted(counts, key=lambda place: -counts[place]))


def _snippet(document: Document, record: Filter, start: int, end: int) -> tuple[str, tuple[Mark, ...]]:
    """The sentence on one line, cut at a word if it is long, with its marks moved to match."""
    content, cut = document.content, end - start > _SNIPPET
    if cut:
        end = max(content.rfind(" ", start, start + _SNIPPET), start + _SNIPPET // 2)
    spans = [(m.start, m.end, "place", m.place.label) for m in record.places if start <= m.start < m.end <= end]
    spans += [
        (m.start, m.end, "date", m.period.value) for m in record.dates if m.period and start <= m.start < m.end <= end
    ]

    def moved(offset: int) -> int:
        return len(" ".join(f"{content[start:offset]}.".split())) - 1

    marks: list[Mark] = []
    for first, last, kind, value in sorted(spans, key=lambda span: (span[0], -span[1])):
        if not marks or moved(first) >= marks[-1].end:
            marks.append(Mark(moved(first), moved(last), kind, value))
    return " ".join(content[start:end].split()) + " …" * cut, tuple(marks)
