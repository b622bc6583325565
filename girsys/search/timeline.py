"""A story's timeline: its main days, each with a sentence and its reports."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from girsys.answer.extract.cover import Cover
from girsys.answer.question import Question
from girsys.answer.timelines import Story, main_days
from girsys.errors import UsageError
from girsys.formats.records_json import query_json
from girsys.rank.features.table import MONTH
from girsys.rank.scoring import Scoring
from girsys.records.answer import Day
from girsys.records.matching import Criteria, Match
from girsys.records.query import Query
from girsys.search.answers import models_of, with_features
from girsys.search.browse import export
from girsys.search.browse.export import Record
from girsys.search.browse.match import match_of
from girsys.search.browse.view import View
from girsys.search.links import with_links
from girsys.search.notebook import timeline_html

if TYPE_CHECKING:
    from pandas import DataFrame

# The reports that a timeline is made from, unless the depth is set, and the usual and the most days that it has.
DEPTH, DAYS, MOST_DAYS = 3000, 10, 1000
# A report with less weight than this tells of something else, unless it has the whole subject.
_LEAST_WEIGHT = 0.06
# What a report keeps if it has neither half of the story's names, nor this much of what its best reports share.
_UNNAMED, _RELATED = 0.1, 0.4
# The story's time is told by so many of its best reports. A month with this share of the fullest one's is within it.
_TIMING, _WITHIN = 200, 0.2


@dataclass(frozen=True, repr=False)
class Timeline:
    """`days` are in date order. `complete` is false if the story has more reports than were read."""

    query: Query
    days: tuple[Day, ...]
    complete: bool

    def __len__(self) -> int:
        return len(self.days)

    def __iter__(self) -> Iterator[Day]:
        return iter(self.days)

    def to_json(self) -> dict[str, Any]:
        return {"query": query_json(self.query), "complete": self.complete, "days": list(map(_day_json, self.days))}

    def export(self, format: str = "csv") -> Iterator[str]:
        """As pieces of csv or jsonl."""
        if format not in ("csv", "jsonl"):
            raise UsageError(f"a timeline cannot be exported as {format!r}: choose csv or jsonl")
        return export.pieces(format, export.DAY_COLUMNS, [self._records()])

    def to_dataframe(self) -> "DataFrame":
        from pandas import DataFrame

        return DataFrame([record.cells for record in self._records()], columns=export.DAY_COLUMNS)

    def __repr__(self) -> str:
        return f"<Timeline of {len(self.days):,} days>"

    def _repr_html_(self) -> str:
        return timeline_html(self.days)

    def _records(self) -> list[Record]:
        return [export.day_record(day, _day_json(day)) for day in self.days]


def make_timeline(scoring: Scoring, length: int, view: View) -> Timeline:
    if isinstance(length, bool) or not isinstance(length, int) or not 0 < length <= MOST_DAYS:
        raise UsageError(f"length, the number of days, must be from 1 to {MOST_DAYS:,}, not {length!r}")
    narrowing = view.narrowing(scoring.candidates.store)
    if not len(scoring.order):
        return Timeline(scoring.query, (), True)
    story = story_of(scoring, narrowing)
    days = main_days(story, length, models_of(with_features(scoring)))
    return Timeline(scoring.query, days, len(story.reports) < scoring.settings.depth)


def story_of(scoring: Scoring, narrowing: Criteria) -> Story:
    """The ranking's reports that are about the story, and in the place. The period is tested on the days."""
    question, store = Question.of(with_features(scoring)), scoring.candidates.store
    reports, scores = scoring.candidates.take(scoring.order), scoring.scores[scoring.order].astype(np.float64)
    relevance = scores / (scores.max() or 1)
    relevance *= _in_its_time(reports.forward.heads["first"], relevance) * np.where(_is_named(scoring), 1, _UNNAMED)
    kept = (relevance >= _LEAST_WEIGHT) | (_is_named(scoring) & (Cover(question, reports).by_document > 0.999))
    if placed := replace(match_of(scoring).criteria, words=(), periods=()):
        kept &= store.matching(Match(placed)).holds(reports.numbers)
    if others := replace(narrowing, periods=()):
        kept &= store.matching(Match(Criteria(), tuple(reports.numbers.tolist()), others)).holds(reports.numbers)
    story = Story.of(question, reports.take(np.flatnonzero(kept)), relevance[kept])
    for period in narrowing.periods:
        days = story.notes["day"]
        story = replace(
            story, notes=story.notes[(days >= period.first.toordinal()) & (days <= period.last.toordinal())]
        )
    return story


def _is_named(scoring: Scoring) -> NDArray[np.bool_]:
    """The first reports have no name for the story yet, but have the words that the others share."""
    parts = scoring.parts
    if not scoring.features:
        return np.ones(len(scoring.order), bool)
    naming = [parts[name] for name in ("name", "place_all_named", "place_around") if name in parts]
    held = np.min(naming or [parts["coverage"]], axis=0)
    return ((held >= 0.5) | (parts.get("related_new", 0 * held) >= _RELATED))[scoring.order]


def _in_its_time(days: NDArray, relevance: NDArray[np.float64]) -> NDArray[np.float64]:
    """Less than 1 for a report with few good ones in the months around it: another spill, years later."""
    months = (days[:, None] - days[:_TIMING]) / MONTH
    around = (relevance[:_TIMING] ** 2 / (1 + months**2)).sum(axis=1)
    return np.where(days > 0, np.minimum(around / (_WITHIN * around.max() or 1), 1), 1)


def _day_json(day: Day) -> dict[str, Any]:
    return with_links(
        {"when": day.period.value, "text": day.text, "reports": list(day.reports), "evidence": asdict(day.evidence)}
    )
