"""What it means for a document to match a query."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from girsys.bm25 import idf
from girsys.index.matching.criteria import meeting, operator_criteria, with_any_phrase
from girsys.query.describe import describe_when, describe_where
from girsys.rank.candidates import Candidates
from girsys.rank.conditions import Conditions
from girsys.rank.geography import footprint, meets_any
from girsys.rank.scoring import Scoring
from girsys.records.matching import Area, Criteria, Match
from girsys.records.query import Where

# How many of the best-ranked documents may match without having every word.
BEST = 10
# The share of the words' idf that they need: either of two words that are about as rare, but not the commoner one.
LEAST_SHARE = 0.4
# The share of the best score that they need. A bridge that fell in Kolkata has two words of "Morandi bridge collapse".
LEAST_SCORE = 0.5


def match_of(scoring: Scoring) -> Match:
    """Every word of the subject, in the place and the time. The best-ranked may say it in other words.

    Those need a good part of the words and of the best score, and must not rank below every document that has them all.
    """
    criteria = _criteria(scoring)
    query, best = scoring.query, scoring.order[:BEST]
    if query.operators or len(criteria.words) < 2 or not len(best):
        return Match(criteria)
    top = scoring.candidates.take(best)
    exact = meeting(criteria, top.forward, top.store.place_rows)
    if exact.all():
        return Match(criteria)
    close = ~exact & meeting(replace(criteria, words=()), top.forward, top.store.place_rows)
    close &= _share_held(top, _plain_terms(scoring)) >= LEAST_SHARE
    close &= scoring.scores[best] >= LEAST_SCORE * scoring.scores[best[0]]
    if close.any() and exact.any() and not _any_exact(scoring, criteria):
        close[np.flatnonzero(exact)[-1] :] = False
    return Match(criteria, tuple(top.numbers[close].tolist()))


def area_of(wheres: Sequence[Where]) -> Area:
    footprints = [footprint(where) for where in wheres]
    exact = all(where.relation in ("in", "outside", "bordering") and where.box is None for where in wheres)
    ids = tuple(place for places, _ in footprints for place in places)
    boxes = () if exact else tuple(box for _, boxes in footprints for box in boxes)
    return Area(partial(meets_any, tuple(wheres)), ids, boxes, exact)


def in_words(scoring: Scoring, match: Match) -> str:
    """with “volcano” and “erupt”, in Africa, 2002"""
    statement, operators = scoring.query.description, scoring.query.operators
    typed = dict(zip(statement.terms, statement.words, strict=False))
    wanted = [_quoted(typed.get(term, term)) for term in _plain_terms(scoring)]
    wanted += [*map(_quoted, operators.phrases), *(" or ".join(map(_quoted, group)) for group in operators.either)]
    conditions = _conditions(scoring)
    times = [when for part in (statement, scoring.query.narrative) for when in part.when]
    parts = [
        wanted and f"with {' and '.join(filter(None, (', '.join(wanted[:-1]), wanted[-1])))}",
        operators.excluded and f"without {' or '.join(map(_quoted, operators.excluded))}",
        " or ".join(map(describe_where, conditions.places)),
        *map(describe_where, conditions.barred_places),
        " or ".join(describe_when(when) for when in times if when.period in conditions.periods and not when.excluded),
        *(describe_when(when) for when in times if when.excluded),
        *(f"{name} {value}" for name, value in scoring.query.fields),
    ]
    text = ", ".join(part for part in parts if part) or "with nothing to search for"
    return text + (f", counting {len(match.also)} of the best-ranked with only some of the words" if match.also else "")


def _criteria(scoring: Scoring) -> Criteria:
    stated, conditions = operator_criteria(scoring.query.operators), _conditions(scoring)
    return Criteria(
        words=(*(((term,),) for term in _plain_terms(scoring)), *stated.words),
        without=stated.without,
        areas=(area_of(conditions.places),) if conditions.places else (),
        barred_areas=(area_of(conditions.barred_places),) if conditions.barred_places else (),
        periods=conditions.periods,
        barred_periods=conditions.barred_periods,
        fields=scoring.query.fields,
    )


def _operator_terms(scoring: Scoring) -> set[str]:
    return {term for group in operator_criteria(scoring.query.operators).words for phrase in group for term in phrase}


def _plain_terms(scoring: Scoring) -> list[str]:
    taken = _operator_terms(scoring)
    return [term for term in dict.fromkeys(scoring.query.description.what) if term not in taken]


def _conditions(scoring: Scoring) -> Conditions:
    """A place or a date inside quotes, or beside OR, is matched by its words alone."""
    query, taken = scoring.query, _operator_terms(scoring)
    statement = query.description
    where = tuple(where for where in statement.where if not (where.terms and taken.issuperset(where.terms)))
    when = tuple(when for when in statement.when if not (when.terms and taken.issuperset(when.terms)))
    return Conditions.of(replace(query, description=replace(statement, where=where, when=when)), scoring.settings)


def _share_held(documents: Candidates, terms: list[str]) -> NDArray[np.float64]:
    """0 if a term is in no document at all, since the index then has nothing on the subject."""
    frequencies = documents.store.document_frequencies(terms)
    weights = idf(frequencies, documents.store.size)
    held = np.array([with_any_phrase([(term,)], documents.forward.terms) for term in terms])
    return frequencies.all() * (weights @ held) / weights.sum()


def _any_exact(scoring: Scoring, criteria: Criteria) -> bool:
    """Whether a document with every word ranks a little below the best."""
    following = scoring.candidates.take(scoring.order[BEST : 5 * BEST])
    return bool(len(following) and meeting(criteria, following.forward, following.store.place_rows).any())


def _quoted(item: str) -> str:
    return f"“{item}”"
