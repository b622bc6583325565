"""The dates and places in the best documents that could answer the question, each with its weight."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from girsys.answer.ties import Tie, passage_relevance, ties
from girsys.answer.wording import date_cue, dateline_cue, place_cue
from girsys.rank.candidates import Candidates
from girsys.rank.conditions import Conditions
from girsys.rank.geography import meets_any
from girsys.rank.terms import Matches
from girsys.records.answer import Evidence
from girsys.records.document import Document
from girsys.records.filter import Filter, PlaceMention
from girsys.records.forward_index import SCOPE
from girsys.records.period import Period
from girsys.records.place import Place

Value = TypeVar("Value", bound=Period | Place)

# What a date after publication is worth.
FUTURE = 0.3
# What the publication date is worth as the date of the event: more if the story gives no day, as a bulletin in
# the present tense does.
PUBLICATION = 0.04
ONLY_DAY = 0.2
# A place that is a word of the subject is mostly someone's name, and a small town far from
# the story's other places is often the wrong namesake.
IN_SUBJECT = 0.1
STRAY = 0.3
_SMALL_TOWN = 100_000
_CLOSE = 5  # degrees


@dataclass(frozen=True, slots=True)
class Clue(Generic[Value]):
    """`sentence` counts within the document. `stated` is false for the publication date and the dateline."""

    value: Value
    weight: float
    sentence: int
    stated: bool = True


@dataclass(frozen=True, eq=False)
class Witness:
    """One document's clues. `best` is the sentence that tells most of the subject, and `cover` how much of it."""

    document: Document
    sentences: NDArray
    weight: float
    best: int
    cover: float
    dates: list[Clue[Period]] = field(default_factory=list)
    places: list[Clue[Place]] = field(default_factory=list)

    @cached_property
    def best_dates(self) -> list[Clue[Period]]:
        strongest = max((clue.weight for clue in self.dates), default=0.0)
        return [clue for clue in self.dates if clue.weight >= strongest / 3]

    @cached_property
    def countries(self) -> set[str | None]:
        return {clue.value.country for clue in self.places} - {None}

    @cached_property
    def areas(self) -> set[int]:
        """The ids of its places and of all that enclose them."""
        return {area.id for clue in self.places for area in (clue.value, *clue.value.within)}

    def quote(self, sentence: int) -> Evidence:
        start, end, _ = self.sentences[sentence].tolist()
        return Evidence(self.document.id, self.document.date, " ".join(self.document.content[start:end].split()))

    def clue(self, value: Value, weight: float, tie: Tie | None = None) -> Clue[Value]:
        """With no tie, the value is not in the text and stands or falls with the best sentence."""
        if tie is None:
            return Clue(value, self.weight * weight * self.cover, self.best, stated=False)
        return Clue(value, self.weight * weight * tie.weight, self.best if tie.sentence < 0 else tie.sentence)


def witnesses(matches: Matches, weights: NDArray, conditions: Conditions) -> list[Witness]:
    pool, forward = matches.pool, matches.pool.forward
    relevance, allowed, found = passage_relevance(matches), _allowed_places(pool, conditions), []
    stored = zip(pool.store.documents(pool.numbers), pool.store.filters(pool.numbers), strict=True)
    for i, (document, record) in enumerate(stored):
        own = relevance[forward.sentences.bounds[i] : forward.sentences.bounds[i + 1]]
        if len(own):
            witness = Witness(document, forward.sentences[i], float(weights[i]), int(own.argmax()), float(own.max()))
            places = forward.places[i][forward.places[i]["use"] != SCOPE]
            tied = ties(matches, relevance, i, _positions(places, forward.dates[i]))
            _add_places(witness, record, tied[: len(places)], allowed)
            _add_dates(witness, record, tied[len(places) :], conditions)
            found.append(witness)
    return found


def _positions(*tables: NDArray) -> NDArray:
    return np.concatenate([table[["position", "sentence"]] for table in tables])


def _allowed_places(pool: Candidates, conditions: Conditions) -> set[int]:
    """Where the question lets the event be."""
    rows, _ = pool.places
    allowed = ~meets_any(conditions.barred_places, rows)
    if conditions.places:
        allowed &= meets_any(conditions.places, rows)
    return set(rows.ids[allowed].tolist())


def _add_places(witness: Witness, record: Filter, tied: list[Tie], allowed: set[int]) -> None:
    company = {mention.place for mention in record.places if mention.place.country}
    for mention, tie in zip(record.places, tied, strict=True):
        place = mention.place
        if place.id not in allowed:
            continue
        if mention.use == "dateline":
            witness.places.append(witness.clue(place, dateline_cue(witness.quote(witness.best).sentence)))
            continue
        doubt = IN_SUBJECT if tie.inside else STRAY if _is_stray(mention, company) else 1
        witness.places.append(witness.clue(place, doubt * place_cue(witness.document.content, mention), tie))


def _is_stray(mention: PlaceMention, company: set[Place]) -> bool:
    place = mention.place
    if place.kind != "town" or place.population >= _SMALL_TOWN or len(company) < 2:
        return False
    if len(place.name) > 1.5 * len(mention.text):
        return True  # "Notre Dame" is seldom Notre-Dame-de-Bondeville.
    others = (other for other in company if other != place)
    return not any(
        o.country == place.country or math.dist((o.lat, o.lon), (place.lat, place.lon)) < _CLOSE for o in others
    )


def _add_dates(witness: Witness, record: Filter, tied: list[Tie], conditions: Conditions) -> None:
    published, resolved = record.published, [(mention, mention.period) for mention in record.dates if mention.period]
    clues = []
    for (mention, period), tie in zip(resolved, tied, strict=True):
        if not mention.dateline and ".." not in period.value:
            future = published and period.first > published.last
            cue = FUTURE if future else date_cue(witness.document.content, mention, tie.ahead)
            clues.append(witness.clue(period, cue, tie))
    if published:
        gives_day = any(clue.value.days == 1 and clue.value.first <= published.last for clue in clues)
        clues.append(witness.clue(published, PUBLICATION if gives_day else ONLY_DAY))
    witness.dates.extend(clue for clue in clues if _in_time(clue.value, conditions))


def _in_time(period: Period, conditions: Conditions) -> bool:
    wanted = not conditions.periods or any(asked.contains(period) for asked in conditions.periods)
    return wanted and not any(barred.contains(period) for barred in conditions.barred_periods)
