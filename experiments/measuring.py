"""Running a system on a set as a user would, and keeping what each result adds to the figures."""

import json
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from experiments import timeline_lessons
from experiments.peer import reranked
from experiments.question_scores import marks, means, ndcgs
from experiments.table_scores import table_marks, timeline_marks
from experiments.topic_sets import FOLDS, TopicSet, held_out_weights, keeping_scores, lines, split_path
from girsys import Index
from girsys.answer.render.format import answer_json

BASELINES, FITTED = ("bm25", "lucene", "terrier", "paper-a", "paper-b"), ("fast", "default", "careful")
PEER, VECTORS, LEFT = "BM25 and the cross-encoder", "default with vectors", "default, collection left out"


class Measured:
    """By system and set, a list of marks: each is a figure's name with one result's value."""

    def __init__(self, work: Path, resume: bool):
        self._work, self._path, self._weights = work, work / "measured.json", held_out_weights(work)
        self._marks: dict[str, list[dict]] = (
            json.loads(self._path.read_text()) if resume and self._path.exists() else {}
        )

    def has(self, system: str, name: str) -> bool:
        return f"{system} on {name}" in self._marks

    def marks(self, system: str, sets: Sequence[str]) -> list[dict]:
        found = (each for name in sets for each in self._marks.get(f"{system} on {name}", ()))
        return [each for each in found if "answer" not in each]

    def answers(self, system: str, name: str) -> dict[str, dict]:
        return {each["topic"]: each["answer"] for each in self._marks[f"{system} on {name}"] if "answer" in each}

    def figures(self, system: str, sets: Sequence[str], names: Sequence[str], digits: int = 2) -> list[str]:
        found = means(self.marks(system, sets))
        return [f"{found[name]:.{digits}f}" if name in found else "" for name in names]

    def add(self, system: str, topics: TopicSet) -> None:
        self._add(system, topics.name, lambda: self._topics(system, topics))

    def add_claims(self, config: str, index: Index, data: Path) -> None:
        """No weight was fitted on them."""

        def claims() -> Iterator[dict]:
            for claim in lines(data / "archive" / "written.claims.jsonl"):
                verdict = index.search(claim["question"], config).answer.claim
                yield {"right": verdict == claim["claim"]}
                if claim["claim"] != "supported":
                    yield {"false claims supported": verdict == "supported"}

        self._add(config, "archive/claims", claims)

    def add_timelines(self, config: str, index: Index, data: Path) -> None:
        def timelines() -> Iterator[dict]:
            for it in timeline_lessons.requests(data, FOLDS):
                weights = split_path(self._work, it.fold)
                days = index.timeline(it.story, config, len(it.days), it.constraints, weights=weights).days
                yield from _singly(timeline_marks(it.days, days))

        self._add(config, "timeline17/timelines", timelines)

    def _add(self, system: str, name: str, measure: Callable[[], Iterator[dict]]) -> None:
        if not self.has(system, name):
            with keeping_scores(self._work):
                self._marks[f"{system} on {name}"] = list(measure())
            self._path.write_text(json.dumps(self._marks))
            found = means(self.marks(system, [name]))
            print(f"{system} on {name}:", *(f"{key} {value:.3f};" for key, value in found.items()), file=sys.stderr)

    def _topics(self, system: str, topics: TopicSet) -> Iterator[dict]:
        config, index, rankings = "default" if system in (VECTORS, LEFT) else system, topics.index, {}
        for topic in topics.topics:
            name, key = (topics.name, topic.id), topics.keys.get(topic.id)
            if system == PEER:
                rankings[name] = reranked(index, topic)
                continue
            weights = split_path(self._work, topics.collection) if system == LEFT else self._weights[name]
            own = {"weights": weights, "require_models": True} if config in FITTED else {}
            results = index.search(topic, config, **own)
            rankings[name] = results.ranking
            if not (key and own and key.get("grouped", True)) or system == VECTORS:
                continue
            if topics.is_tables:
                yield from _singly(table_marks(key, index.events(topic, config, **own).events))
            else:
                yield marks(topic.description, key, results.answer)
            if topics.name == "muc/questions":
                yield {"topic": topic.id, "answer": answer_json(results.answer)}
        grades = {name: topics.qrels.get(name[1], {}) for name in rankings}
        if any(grades.values()):
            yield from ({"nDCG@10": value} for value in ndcgs(rankings, grades).values())


def _singly(found: Mapping[str, Sequence[float]]) -> Iterator[dict]:
    return ({name: value} for name, values in found.items() for value in values)
