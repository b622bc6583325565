"""Timeline17's timelines, as requests and as examples for fitting."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from experiments.table_scores import key_days, word_f1
from experiments.topic_sets import lines
from girsys import Constraints, Index
from girsys.fit.choices import Choice, Lesson, yes_or_no
from girsys.records.matching import Criteria
from girsys.search.timeline import DEPTH, story_of


@dataclass(frozen=True)
class Request:
    """`days` has the journalists' text by date. The timelines of one story share a fold."""

    story: str
    days: dict[str, str]
    fold: int

    @property
    def constraints(self) -> Constraints:
        return Constraints(start=min(self.days), end=max(self.days))


def requests(data: Path, folds: int) -> list[Request]:
    timelines = lines(data / "timeline17" / "people.timelines.jsonl")
    stories = list(dict.fromkeys(timeline["topic"] for timeline in timelines))
    return [Request(it["query"], key_days(it), stories.index(it["topic"]) % folds) for it in timelines]


def lessons(index: Index, request: Request, weights: str) -> Iterator[tuple[str, Lesson]]:
    """The main days, and the sentences that come nearest to the journalists'. Each story has the same say."""
    query = replace(index.analyze(request.story, request.constraints), form="one")
    story = story_of(index.score(query, depth=DEPTH, weights=weights), Criteria())
    days, sentences = [], []
    for day, features in story.day_options(len(request.days)).items():
        key = request.days.get(date.fromordinal(day).isoformat())
        days.append(yes_or_no(features, key is not None))
        if key and (tellings := story.tellings(day)):
            overlaps = [word_f1(telling.evidence.sentence, key) for telling in tellings]
            best = [overlap >= 0.8 * max(overlaps) for overlap in overlaps]
            sentences.append(Choice([telling.features for telling in tellings], best, 4 * max(overlaps)))
    yield "main_day", Lesson(days, request.story, request.fold)
    yield "summary", Lesson(sentences, request.story, request.fold)
