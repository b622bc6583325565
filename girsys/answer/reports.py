"""The best documents as reports: the few sentences of each that tell of the subject."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from heapq import nlargest
from itertools import groupby
from typing import Final

import numpy as np

from girsys.answer.localities import find_localities
from girsys.answer.options import Named, Option
from girsys.answer.sentences import Sentence, Wanted
from girsys.rank.features.table import SHARPNESS
from girsys.rank.lexicon import names_in
from girsys.rank.passages import Passage, best_passages, span_of, without_next_opening
from girsys.rank.scoring import Scoring
from girsys.rank.terms import Matches
from girsys.records.answer import Evidence
from girsys.records.document import Document
from girsys.records.filter import Filter
from girsys.records.forward_index import SCOPE
from girsys.records.period import Period
from girsys.records.place import PLACE_KINDS, Place

# Limits on the work done. A document with less than this share of the best one's odds cannot change the answer.
_FAINT: Final = 0.004
_PASSAGES: Final = 2
# In this many of the best documents, if they have this many sentences, dates and towns are sought further.
_FURTHER, _LONG = 4, 5


@dataclass(slots=True, eq=False)
class Report:
    """`header` is the document without its text, and `share` the probability that it is the one wanted.

    `ranked` has its ranking features, and `held` its credit for each term. `logit` is the reader's for `passage`.
    `mentioned` counts the whole document's places by id. `dates` and `places` are filled in later, most probable first,
    and with them the `countries` that it may put the event in.
    """

    header: Document
    published: Period | None
    share: float
    ranked: Named
    held: list[float]
    passage: Passage
    logit: float | None
    mentioned: Counter[int] = field(default_factory=Counter)
    sentences: dict[int, Sentence] = field(default_factory=dict)
    dates: list[Option[Period | None]] = field(default_factory=list)
    places: list[Option[Place]] = field(default_factory=list)
    countries: set[str] = field(default_factory=set)

    @property
    def best(self) -> Sentence:
        return self.sentences[self.passage.best]

    @property
    def is_long(self) -> bool:
        """An article, and not an item of a sentence or two, which is mostly of its own day and has one subject."""
        return len(self.sentences) > 3

    @property
    def highest_logit(self) -> float:
        """That of its best sentence by the reader, if any was read."""
        return max([sentence.logit for sentence in self.sentences.values() if sentence.logit is not None])

    def set_places(self, mentions: list[Option[Place]]) -> None:
        self.places = sorted(mentions, key=lambda mention: -mention.probability)
        least = self.places[0].probability / 2 if mentions else 0.0
        self.countries = {name for it in mentions if it.probability >= least and (name := it.value.country)}

    def context(self, sentence: Sentence) -> Named:
        """Features of where a sentence stands in the report, and of how well it tells of the subject."""
        step = sentence.number - self.passage.best
        features = {
            "predicate": float(any(hit[3] for hit in sentence.hits)),
            "cover": sentence.cover,
            "cover_of_best": min(sentence.cover / (self.best.cover or 1), 1),
            "best_sentence": float(step == 0),
            "next_sentence": float(step == 1),
            "previous_sentence": float(step == -1),
            "opening": float(sentence.number == 0),
        }
        if sentence.logit is not None:
            behind = sentence.logit - self.highest_logit
            features |= {"was_reread": 1.0, "reread": sentence.logit / 10, "reread_behind": behind / 10}
            features["reread_best"] = math.exp(behind / 3)
        return features

    def quote(self, number: int) -> Evidence:
        header, text = self.header, without_next_opening(self.sentences.get(number, self.best).text)
        return Evidence(header.id, header.date, " ".join(text.split()), header.url, header.source)


def reports_of(scoring: Scoring, most: int, several: bool) -> list[Report]:
    """Best first, from a scoring by `joint`."""
    odds = scoring.scores.astype(np.float64) ** scoring.table.get(SHARPNESS, 1)
    best = scoring.order[:most]
    if scoring.readings:
        best = best[scoring.parts["read"][best] > 0]
    best = best[odds[best] > _FAINT ** (1 + several) * odds.max(initial=0)]
    top, total = scoring.candidates.take(best), odds.sum()
    if not top.forward.sentences.counts.all():
        best = best[top.forward.sentences.counts > 0]
        top = scoring.candidates.take(best)
    matches, store = Matches(top, scoring.terms), top.store
    ranked = {name: part[best].tolist() for name, part in scoring.parts.items()}
    shares, held, reports, runs = (odds[best] / total).tolist(), matches.held.tolist(), [], []
    for i, header in enumerate(store.headers(top.numbers)):
        readings = sorted(scoring.readings.get(int(top.numbers[i]), ()), key=lambda reading: -reading.logit)
        passages = [reading.passage for reading in readings[:_PASSAGES]] or best_passages(matches, i, _PASSAGES)
        own, logit = {name: part[i] for name, part in ranked.items()}, readings[0].logit if readings else None
        reports.append(Report(header, None, shares[i], own, held[i], passages[0], logit))
        places = top.forward.places[i]
        reports[i].mentioned.update(places["id"][places["use"] != SCOPE].tolist())
        more = _telling(matches, i, reports[i].mentioned) if i < _FURTHER else []
        runs += [(i, *run) for run in _runs(passages, more, len(top.forward.sentences[i]), bool(header.title))]
    spans, wanted = [span_of(top, *run) for run in runs], _wanted(scoring)
    for (i, first, last), span, text, record in zip(
        runs, spans, store.texts(spans), store.mentions(spans), strict=True
    ):
        starts = top.forward.sentences[i]["start"][first : last + 1].tolist()
        reports[i].published = record.published
        reports[i].sentences |= split_sentences(text, span[1], dict(enumerate(starts, first)), record, wanted)
    return reports


def split_sentences(
    text: str, start: int, starts: dict[int, int], record: Filter, wanted: Wanted
) -> dict[int, Sentence]:
    """`text` lies at `start` in its document, and `starts` has its sentences' offsets there by their numbers."""
    offsets = list(starts.values())
    ends = [*offsets[1:], start + len(text)]
    sentences = [
        Sentence(number, text[offset - start : end - start], offset, wanted)
        for (number, offset), end in zip(starts.items(), ends, strict=True)
    ]
    for place in record.places:
        sentences[max(bisect_right(offsets, place.start) - 1, 0)].places.append(place)
    for date in record.dates:
        sentences[max(bisect_right(offsets, date.start) - 1, 0)].dates.append(date)
    for sentence in sentences:
        if localities := find_localities(sentence, record.scope):
            sentence.places = sorted(sentence.places + localities, key=lambda mention: mention.start)
    return dict(zip(starts, sentences, strict=True))


def _telling(matches: Matches, document: int, mentioned: Counter[int]) -> list[int]:
    """More sentences of a long document: the best with each of its two commonest towns, and the two best with a day,
    with a town, and with both."""
    candidates = matches.candidates
    forward, (rows, which) = candidates.forward, candidates.places
    cover = matches.cover[slice(*forward.sentences.bounds[document : document + 2])].tolist()
    if len(cover) < _LONG:
        return []
    towns = rows.kinds[which[slice(*forward.places.bounds[document : document + 2])]] == PLACE_KINDS.index("town")
    places, dates = forward.places[document][towns], forward.dates[document]
    by_town: dict[int, list[int]] = {}
    for town, sentence in places[places["sentence"] >= 0][["id", "sentence"]].tolist():
        by_town.setdefault(town, []).append(sentence)
    days = set(dates["sentence"][(dates["first"] == dates["last"]) & (dates["sentence"] >= 0)].tolist())
    placed = [max(by_town[town], key=cover.__getitem__) for town in nlargest(2, by_town, mentioned.__getitem__)]
    located = {number for numbers in by_town.values() for number in numbers}
    best = [n for numbers in (days, located, days & located) for n in nlargest(2, sorted(numbers), cover.__getitem__)]
    return [*placed, *[number for number in best if cover[number]]]


def _runs(passages: list[Passage], more: list[int], count: int, titled: bool) -> Iterator[tuple[int, int]]:
    """The passages, the sentences beside the best one, the first sentence and the title, joined where they touch."""
    numbers = {0, passages[0].best - 1, passages[0].best + 1, count - 1 if titled else 0, *more}
    numbers.update(number for passage in passages for number in range(passage.first, passage.last + 1))
    for _, run in groupby(enumerate(sorted(n for n in numbers if 0 <= n < count)), lambda pair: pair[1] - pair[0]):
        members = [number for _, number in run]
        yield members[0], members[-1]


def _wanted(scoring: Scoring) -> Wanted:
    statement, terms = scoring.query.description, scoring.terms
    predicate = set(statement.what).difference(*names_in(statement).values())
    shares = terms.shares.tolist()
    return {word: (i, shares[i] * credit, terms.words[i] in predicate) for word, (i, credit) in terms.credits.items()}
