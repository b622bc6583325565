"""The dates and places in the best documents, each weighed by how closely it is tied to the question's subject."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from girsys.answer.wording import date_cue, dateline_cue, place_cue
from girsys.rank.conditions import Conditions
from girsys.rank.geography import meets
from girsys.rank.terms import Matches
from girsys.records.answer import Evidence
from girsys.records.document import Document
from girsys.records.facts import PLACE, SCOPE
from girsys.records.filter import Filter
from girsys.records.period import Period
from girsys.records.place import Place

Value = TypeVar("Value", Period, Place)

# What a sentence keeps of the relevance of the one beside it, and of the best one in its document.
NEXT_SENTENCE = 0.6
SAME_DOCUMENT = 0.3
SHARPNESS = 2.0
# A mention this many terms from the subject keeps half of what nearness can add.
HALF_DISTANCE = 8.0
FAR = 0.3
# What a date after publication is worth, and the publication date of a story as the date of its event.
FUTURE = 0.3
PUBLICATION = 0.15
# A place that is a word of the subject is mostly someone's name, and a small town with nothing else
# of its country in the story is often the wrong namesake.
IN_SUBJECT = 0.1
STRAY = 0.3
_SMALL_TOWN = 100_000


@dataclass(frozen=True, slots=True)
class Clue(Generic[Value]):
    """`sentence` counts within the document. `stated` is false for a publication date that stands in for a date."""

    value: Value
    weight: float
    sentence: int
    stated: bool = True


@dataclass(frozen=True, slots=True, eq=False)
class Witness:
    """One document's clues. `weight` is its relevance, and `best` the sentence that tells most of the subject."""

    document: Document
    sentences: NDArray
    weight: float
    best: int
    dates: list[Clue[Period]] = field(default_factory=list)
    places: list[Clue[Place]] = field(default_factory=list)

    def quote(self, sentence: int) -> Evidence:
        start, end, _ = self.sentences[sentence].tolist()
        return Evidence(self.document.id, self.document.date, " ".join(self.document.content[start:end].split()))


def witnesses(matches: Matches, weights: NDArray, conditions: Conditions) -> list[Witness]:
    pool, facts = matches.pool, matches.pool.facts
    relevance = _relevance(matches)
    date_ties = _ties(matches, relevance, facts.dates.rows, pool.date_owners).tolist()
    place_ties = _ties(matches, relevance, facts.places.rows, pool.place_owners) * _allowed(matches, conditions)
    found = []
    stored = zip(pool.store.documents(pool.numbers), pool.store.filters(pool.numbers), strict=True)
    for i, (document, record) in enumerate(stored):
        own = relevance[facts.sentences.bounds[i] : facts.sentences.bounds[i + 1]]
        if len(own):
            witness = Witness(document, facts.sentences[i], float(weights[i]), int(own.argmax()))
            rows, strength = facts.places[i], float(own.max()) ** SHARPNESS
            ties = place_ties[facts.places.bounds[i] : facts.places.bounds[i + 1]]
            mentioned = rows["use"] != SCOPE
            _add_places(witness, record, ties[mentioned].tolist(), rows["sentence"][mentioned].tolist(), strength)
            dated = date_ties[facts.dates.bounds[i] : facts.dates.bounds[i + 1]]
            _add_dates(witness, record, dated, facts.dates[i]["sentence"].tolist(), strength, conditions)
            found.append(witness)
    return found


def _relevance(matches: Matches) -> NDArray[np.float64]:
    """For each sentence. A question with no subject makes them all alike."""
    if not matches.terms.words:
        return np.ones(len(matches.pool.sentence_owners))
    owners, cover = matches.pool.sentence_owners, matches.cover
    return np.maximum(matches.spread(cover, NEXT_SENTENCE), SAME_DOCUMENT * matches.pool.highest(owners, cover)[owners])


def _ties(matches: Matches, relevance: NDArray, mentions: NDArray, owners: NDArray) -> NDArray[np.float64]:
    """Each mention's passage relevance, lowered by its distance from the nearest word of the subject."""
    ties = matches.pool.at_mentions(relevance, mentions, owners, SAME_DOCUMENT) ** SHARPNESS
    if not len(matches.rows):
        return ties
    rows = matches.pool.facts.terms.bounds[owners] + mentions["position"]
    after = np.searchsorted(matches.rows, rows).clip(max=len(matches.rows) - 1)
    sides = [np.where(matches.owners[i] == owners, abs(matches.rows[i] - rows), np.inf) for i in (after, after - 1)]
    distance = np.minimum(*sides)
    in_subject = (distance == 0) & (mentions.dtype == PLACE)
    return ties * np.where(in_subject, IN_SUBJECT, FAR + (1 - FAR) / (1 + distance / HALF_DISTANCE))


def _allowed(matches: Matches, conditions: Conditions) -> NDArray[np.bool_]:
    """The mentions of places where the question lets the event be."""
    rows, which = matches.pool.places
    wanted = [meets(where, rows) for where in conditions.places]
    allowed = np.logical_or.reduce(wanted) if wanted else np.ones(len(rows.ids), dtype=bool)
    for where in conditions.barred_places:
        allowed &= ~meets(where, rows)
    return allowed[which]


def _add_places(witness: Witness, record: Filter, ties: list[float], sentences: list[int], strength: float) -> None:
    countries = Counter(place.country for place in {mention.place for mention in record.places})
    for mention, tie, sentence in zip(record.places, ties, sentences, strict=True):
        if not tie:
            continue
        place = mention.place
        if mention.use == "dateline":
            weight = strength * dateline_cue(witness.quote(witness.best).sentence)
        else:
            stray = place.kind == "town" and place.population < _SMALL_TOWN and countries[place.country] == 1
            weight = tie * place_cue(witness.document.content, mention) * (STRAY if stray and len(countries) > 1 else 1)
        sentence = witness.best if sentence < 0 or mention.use == "dateline" else sentence
        witness.places.append(Clue(mention.place, witness.weight * weight, sentence, mention.use != "dateline"))


def _add_dates(
    witness: Witness, record: Filter, ties: list[float], sentences: list[int], strength: float, conditions: Conditions
) -> None:
    published, resolved = record.published, [mention for mention in record.dates if mention.period]
    clues = []
    for mention, tie, sentence in zip(resolved, ties, sentences, strict=True):
        period = mention.period
        if period and not mention.dateline and ".." not in period.value:
            future = published and period.first > published.last
            weight = tie * (FUTURE if future else date_cue(witness.document.content, mention))
            clues.append(Clue(period, witness.weight * weight, witness.best if sentence < 0 else sentence))
    if published:
        clues.append(Clue(published, witness.weight * strength * PUBLICATION, witness.best, stated=False))
    witness.dates.extend(clue for clue in clues if _in_time(clue.value, conditions))


def _in_time(period: Period, conditions: Conditions) -> bool:
    wanted = not conditions.periods or any(asked.contains(period) for asked in conditions.periods)
    return wanted and not any(barred.contains(period) for barred in conditions.barred_periods)
