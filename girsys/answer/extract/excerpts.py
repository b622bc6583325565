"""The few sentences of each report that may tell of the event, so that a long report costs little more to read."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from heapq import nlargest
from itertools import groupby
from typing import Final

import numpy as np

from girsys.answer.extract.cover import Cover
from girsys.answer.extract.localities import with_localities
from girsys.answer.extract.namesakes import with_namesakes
from girsys.answer.extract.roles import statements_of
from girsys.answer.extract.sentences import Sentence, split_sentences
from girsys.answer.question import Question
from girsys.rank.candidates import Candidates
from girsys.rank.frames import lexicon
from girsys.rank.geography import meets_any
from girsys.rank.passages import span_of, without_next_opening
from girsys.records.answer import Evidence
from girsys.records.document import Document
from girsys.records.forward_index import SCOPE
from girsys.records.period import Period
from girsys.records.place import PLACE_KINDS, Place

# Limits on the work done. A report of this many sentences is taken whole; of a longer one, a few of each kind.
_WHOLE: Final = 7
_OPENING, _BEST, _DATED, _PLACED, _TOLLS = 3, 2, 4, 2, 2
# What a plain statement is worth, beside the share of the subject that a sentence has.
_STATING: Final = 0.2
_TOWN, _PROVINCE = PLACE_KINDS.index("town"), PLACE_KINDS.index("province")


@dataclass(frozen=True, slots=True, eq=False)
class Excerpt:
    """`anchor` is the sentence that best tells of the subject, and `header` the document without its text.

    held      the whole document's credit for each slot
    counts    how often the whole document names each place, by id
    length    the whole document's sentences
    logits    the reader's scores by the sentences' numbers, the anchor's among them, if it has read any
    """

    header: Document
    copies: tuple[str, ...]
    published: Period | None
    scope: tuple[Place, ...]
    held: list[float]
    counts: Mapping[int, int]
    length: int
    sentences: tuple[Sentence, ...]
    anchor: Sentence
    title: Sentence | None
    logits: Mapping[int, float] = field(default_factory=dict)

    @property
    def is_long(self) -> bool:
        """An article, and not an item of a sentence or two, which is mostly of its own day and has one subject."""
        return self.length > 3

    def quote(self, sentence: Sentence) -> Evidence:
        return quote(self.header, sentence)


def quote(header: Document, sentence: Sentence) -> Evidence:
    text = without_next_opening(sentence.text).rstrip()
    words, start = " ".join(text.split()), sentence.start
    return Evidence(header.id, header.date, words, header.url, header.source, start, start + len(text))


def excerpts_of(question: Question, documents: Candidates, copies: Sequence[tuple[str, ...]]) -> list[Excerpt]:
    """One for each document, all of which have a sentence. `copies` has the ids of each one's exact copies."""
    cover, store, forward = Cover(question, documents), documents.store, documents.forward
    casualties = cover.sentences_with(lexicon().members["die"] | lexicon().members["injure"])
    rows, which = documents.places
    kinds = rows.kinds[which]
    fitting = cover.by_sentence * (1 - _off_topic(question, documents))
    runs, worth, titles = [], [], []
    for i in range(len(documents)):
        own, places = slice(*forward.sentences.bounds[i : i + 2]), slice(*forward.places.bounds[i : i + 2])
        body = max(int(np.count_nonzero(~documents.in_title[own])), 1)
        values = fitting[own][:body].tolist()
        # News puts its subject first, so a later sentence must be clearly better.
        values = [value * (0.85 + 0.15 / (1 + number / 4)) for number, value in enumerate(values)]
        worth.append(values)
        titles.append(body if body < own.stop - own.start else -1)
        chosen = set(range(body))
        if body > _WHOLE:
            tolls = np.flatnonzero(casualties[own][:body])[:_TOLLS].tolist()
            chosen = {*_telling(values, forward.dates[i], forward.places[i], kinds[places]), *tolls}
        runs += [(i, *run) for run in _runs({number for number in chosen if 0 <= number < body} | {titles[i]} - {-1})]
    spans = [span_of(documents, *run) for run in runs]
    sentences: list[dict[int, Sentence]] = [{} for _ in worth]
    records = {}
    for (i, first, last), text, record in zip(runs, store.texts(spans), store.mentions(spans), strict=True):
        starts = dict(enumerate(forward.sentences[i]["start"][first : last + 1].tolist(), first))
        records[i] = record
        for sentence in split_sentences(text, starts, record, question.credits):
            sentences[i][sentence.number] = with_localities(sentence, record.scope)
    counts = []
    for i, by_number in enumerate(sentences):
        named = forward.places[i]
        counts.append(Counter(named["id"][named["use"] != SCOPE].tolist()))
        by_number.update({it.number: it for it in with_namesakes(question, list(by_number.values()), counts[i])})
    return [
        Excerpt(
            header,
            copies[i],
            records[i].published,
            records[i].scope,
            cover.held[i].tolist(),
            counts[i],
            len(forward.sentences[i]),
            tuple(sentences[i].values()),
            _anchor(question, sentences[i], worth[i]),
            sentences[i].get(titles[i]),
        )
        for i, header in enumerate(store.headers(documents.numbers))
    ]


def _off_topic(question: Question, documents: Candidates) -> np.ndarray:
    """For each sentence, what it loses for being far from the place asked for, in a report that is mostly of others."""
    located, mentions = [where for where in question.conditions.places if where.locative], documents.forward.places.rows
    near = np.zeros(len(documents.sentence_owners))
    if not located:
        return near
    (rows, which), owners = documents.places, documents.place_owners
    met = meets_any(located, rows)[which] & (mentions["sentence"] >= 0)
    near[(documents.forward.sentences.bounds[owners] + mentions["sentence"])[met]] = 1
    share = documents.total(owners, met) / np.maximum(documents.forward.places.counts, 1)
    return np.maximum(0.5 - share, 0)[documents.sentence_owners] * (1 - documents.spread(near))


def _anchor(question: Question, sentences: Mapping[int, Sentence], values: Sequence[float]) -> Sentence:
    """Of the sentences with about the most of the subject, the one that most plainly states it."""
    least = max(values) - _STATING

    def value(number: int) -> float:
        stated = max([it.asserted for it in statements_of(question, sentences[number])], default=0.0)
        return values[number] + _STATING * stated

    rivals = [number for number in sentences if number < len(values) and values[number] >= least]
    return sentences[max(rivals, key=value) if rivals[1:] else rivals[0]]


def passages_of(question: Question, excerpt: Excerpt) -> list[Excerpt]:
    """The excerpt, then any sentence of it that tells of another such event, as a round-up's sentences do.

    That one has all that the anchor has of the subject, and a day and a town of its own, where the anchor has another.
    """
    anchor, slots = excerpt.anchor, len(question.slots)
    own, held = _towns(anchor), anchor.held(slots)
    others = [
        sentence
        for sentence in excerpt.sentences
        if own
        and sentence is not excerpt.title
        and _towns(sentence)
        and _towns(sentence).isdisjoint(own)
        and any(date.period and date.period.days == 1 and not date.dateline for date in sentence.dates)
        and all(mine >= theirs > 0 for mine, theirs in zip(sentence.held(slots), held, strict=True))
    ]
    if not others or question.names or not any(date.period and not date.dateline for date in anchor.dates):
        return [excerpt]
    rest = replace(excerpt, sentences=tuple(each for each in excerpt.sentences if each not in others))
    # Each is the opening of its own story.
    openings = [replace(each, number=0) for each in others]
    return [rest, *(replace(excerpt, sentences=(each,), anchor=each, title=None) for each in openings)]


def _towns(sentence: Sentence) -> set[int]:
    return {it.place.id for it in sentence.places if it.place.kind == "town" and it.use == "literal"}


def _telling(values: list[float], dates: np.ndarray, places: np.ndarray, kinds: np.ndarray) -> list[int]:
    """The opening, the best sentences, the best one's neighbours, and the best that have a date or a town."""

    def best(count: int, numbers: Sequence[int]) -> list[int]:
        return nlargest(count, sorted({n for n in numbers if 0 <= n < len(values)}), values.__getitem__)

    towns, areas = places[kinds == _TOWN], places[(kinds > _TOWN) & (kinds <= _PROVINCE)]
    top, counts = best(_BEST, range(len(values))), Counter(towns["id"].tolist())
    days = dates["sentence"][dates["first"] == dates["last"]].tolist()
    chosen = [*range(_OPENING), *top, top[0] - 1, top[0] + 1, *best(_DATED, days), *sorted(set(days))[:2]]
    chosen += best(1, dates["sentence"].tolist()) + best(_PLACED, towns["sentence"].tolist())
    chosen += [] if len(towns) > _PLACED else best(1, areas["sentence"].tolist())
    return chosen + [n for town, _ in counts.most_common(2) for n in best(1, towns["sentence"][towns["id"] == town])]


def _runs(numbers: set[int]) -> Iterator[tuple[int, int]]:
    """The first and last of each run of neighbouring numbers."""
    for _, run in groupby(enumerate(sorted(map(int, numbers))), lambda pair: pair[1] - pair[0]):
        members = [number for _, number in run]
        yield members[0], members[-1]
