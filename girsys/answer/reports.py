"""The best documents as reports: the few sentences of each that tell of the subject."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np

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
from girsys.records.period import Period
from girsys.records.place import Place

# Limits on the work done. A document with less than this share of the best one's odds cannot change the answer.
_FAINT = 0.004
_PASSAGES = 2


@dataclass(slots=True, eq=False)
class Report:
    """`header` is the document without its text, and `share` the probability that it is the one wanted.

    `ranked` has its ranking features, and `held` its credit for each term. `logit` is the reader's for `passage`.
    `dates` and `places` are filled in later, most probable first.
    """

    header: Document
    published: Period | None
    share: float
    ranked: Named
    held: np.ndarray
    passage: Passage
    logit: float | None
    sentences: dict[int, Sentence] = field(default_factory=dict)
    dates: list[Option[Period | None]] = field(default_factory=list)
    places: list[Option[Place]] = field(default_factory=list)

    @property
    def best(self) -> Sentence:
        return self.sentences[self.passage.best]

    def context(self, sentence: Sentence) -> Named:
        """Features of where a sentence stands in the report."""
        step = sentence.number - self.passage.best
        return {
            "cover": sentence.cover,
            "cover_of_best": min(sentence.cover / (self.best.cover or 1), 1),
            "best_sentence": float(step == 0),
            "next_sentence": float(step == 1),
            "previous_sentence": float(step == -1),
            "opening": float(sentence.number == 0),
        }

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
    reports, runs = [], []
    for i, header in enumerate(store.headers(top.numbers)):
        readings = sorted(scoring.readings.get(int(top.numbers[i]), ()), key=lambda reading: -reading.logit)
        passages = [reading.passage for reading in readings[:_PASSAGES]] or best_passages(matches, i, _PASSAGES)
        own, logit = {name: part[i] for name, part in ranked.items()}, readings[0].logit if readings else None
        reports.append(Report(header, None, odds[best[i]] / total, own, matches.held[i], passages[0], logit))
        runs += [(i, *run) for run in _runs(passages, len(top.forward.sentences[i]), bool(header.title))]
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
    return dict(zip(starts, sentences, strict=True))


def _runs(passages: list[Passage], count: int, titled: bool) -> Iterator[tuple[int, int]]:
    """The passages, the sentences beside the best one, the first sentence and the title, joined where they touch."""
    numbers = {0, passages[0].best - 1, passages[0].best + 1, count - 1 if titled else 0}
    numbers.update(number for passage in passages for number in range(passage.first, passage.last + 1))
    for _, run in groupby(enumerate(sorted(n for n in numbers if 0 <= n < count)), lambda pair: pair[1] - pair[0]):
        members = [number for _, number in run]
        yield members[0], members[-1]


def _wanted(scoring: Scoring) -> Wanted:
    statement, terms = scoring.query.description, scoring.terms
    predicate = set(statement.what).difference(*names_in(statement).values())
    shares = terms.shares.tolist()
    return {word: (i, shares[i] * credit, terms.words[i] in predicate) for word, (i, credit) in terms.credits.items()}
