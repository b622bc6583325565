"""The figures for questions with answer keys, as docs/quality.md defines them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from statistics import mean

import numpy as np

from experiments.topic_sets import Name
from girsys import evaluate
from girsys.annotate.stems import fold
from girsys.fit.keys import Key
from girsys.records.answer import Answer
from girsys.records.period import Period
from girsys.records.ranking import Ranking

BINS = 10


def ndcgs(rankings: Mapping[Name, Ranking], grades: Mapping[Name, Mapping[str, int]]) -> dict[Name, float]:
    """nDCG@10 of each topic that has a relevant document."""
    names = {str(number): name for number, name in enumerate(rankings) if any(grades.get(name, {}).values())}
    best = {number: Ranking(rankings[n].ids[:10], rankings[n].scores[:10]) for number, n in names.items()}
    found = evaluate({number: dict(grades[name]) for number, name in names.items()}, best, "nDCG@10").by_topic
    return {name: found[number]["nDCG@10"] for number, name in names.items()}


def keys_of(record: dict) -> list[Key]:
    return [
        Key(
            tuple(map(Period.parse, event["when"])),
            *(event.get(name) or "" for name in ("country", "state", "city")),
            frozenset(event["reports"]),
            frozenset((*event["reports"], *event["related"])),
            event.get("no_town", False),
        )
        for event in record["events"]
    ]


def marks(question: str, record: dict, answer: Answer) -> dict[str, float]:
    """What one answer adds to each figure that it counts for. `confidence` goes with `believed rightly`."""
    keys, events = keys_of(record), answer.events
    sure = bool(events) and not answer.remark
    if record["kind"] == "list" and keys:
        free = list(keys)
        for event in events:
            if key := next((key for key in free if key.accepts(event.period, event.place)), None):
                free.remove(key)
        return {"list F1": 2 * (len(keys) - len(free)) / (len(events) + len(keys))}
    right = bool(events) and any(key.accepts(events[0].period, events[0].place) for key in keys)
    found = {"trust": right} if sure else {}
    if events:
        found |= {"confidence": events[0].confidence, "believed rightly": right}
    if not keys:
        return found | {"declined": not sure}
    if keys[0].city and keys[0].dates and fold(keys[0].city) not in fold(question):
        found["town"] = bool(events and events[0].place) and fold(keys[0].city) in fold(events[0].place.label)
    return found | {"right": right, "sure and right": sure and right, record["kind"]: right}


def means(marked: Iterable[dict[str, float]]) -> dict[str, float]:
    values = defaultdict(list)
    for each in marked:
        for name, value in each.items():
            values[name].append(float(value))
    error = sum(
        share * abs(said - seen) for said, seen, share in bins(values["confidence"], values["believed rightly"])
    )
    return {name: mean(each) for name, each in values.items() if each} | {"calibration error": error}


def bins(confidences: Sequence[float], right: Sequence[float]) -> list[tuple[float, float, float]]:
    """For each tenth of the scale that has answers: their mean confidence, the share right, and their share of all."""
    said, seen = np.array(confidences), np.array(right, float)
    which = np.minimum(said * BINS, BINS - 1).astype(int)
    return [(said[which == n].mean(), seen[which == n].mean(), (which == n).mean()) for n in np.unique(which)]
