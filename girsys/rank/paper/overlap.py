"""The paper's evidence: how much of the query's filter each document's filter shares. Every ω is from 0 to 1."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from girsys.annotate.terms import terms_of
from girsys.rank.candidates import Candidates
from girsys.rank.conditions import lies_in, month_of, names_any, year_of
from girsys.rank.terms import statements
from girsys.records.forward_index import term_key
from girsys.records.period import Period
from girsys.records.query import QA, Query, Statement, Where
from girsys.settings import Settings

# What a shared full date, month and year are worth.
DAY, MONTH, YEAR = 3, 2, 1
Evidence = NDArray[np.float64]


def scheme_a(candidates: Candidates, query: Query, settings: Settings) -> dict[str, Evidence]:
    narrative = query.narrative if "narr" in settings.fields else Statement()
    description = query.description if "desc" in settings.fields else Statement()
    return {
        "description": _whole(candidates, description),
        "narrative": _whole(candidates, narrative),
        "qa": _qa(candidates, query.qa or QA()),
    }


def scheme_b(candidates: Candidates, query: Query, settings: Settings) -> dict[str, Evidence]:
    kinds = _kinds(candidates, [statement for statement, _ in statements(query, settings)])
    return {name: _mean(candidates, found) for name, found in kinds.items()}


def _whole(candidates: Candidates, statement: Statement) -> Evidence:
    """The mean of place, time and entities, over those that the statement has."""
    return _mean(candidates, [_mean(candidates, found) for found in _kinds(candidates, [statement]).values() if found])


def _kinds(candidates: Candidates, parts: Sequence[Statement]) -> dict[str, list[Evidence]]:
    wheres = dict.fromkeys(where for part in parts for where in part.where)
    whens = dict.fromkeys((when.period, when.excluded) for part in parts for when in part.when)
    entities = dict.fromkeys(entity for part in parts for entity in part.entities)
    return {
        "place": [1.0 * (names_any(candidates, (where,)) != (where.relation == "outside")) for where in wheres],
        "time": [
            1 - _dated(candidates, period) if excluded else _time(candidates, period) for period, excluded in whens
        ],
        "entities": [_entity(candidates, entity) for entity in entities],
    }


def _mean(candidates: Candidates, found: Sequence[Evidence]) -> Evidence:
    return np.mean(found, axis=0) if found else np.zeros(len(candidates))


def _dated(candidates: Candidates, period: Period) -> Evidence:
    """1 where the publication date, or a date in the text, lies in the period."""
    mentioned = candidates.highest(candidates.date_owners, lies_in(candidates.forward.dates.rows, (period,)))
    return np.maximum(mentioned, lies_in(candidates.forward.heads, (period,)))


def _time(candidates: Candidates, period: Period) -> Evidence:
    """The finest level at which a date agrees with the period, over the finest at which it could."""
    levels = [(period, DAY if period.days == 1 else MONTH if period.days < 365 else YEAR)]
    for wider, worth in ((month_of(period.first), MONTH), (year_of(period.first), YEAR)):
        if worth < levels[0][1] and wider.contains(period):
            levels.append((wider, worth))
    return np.max([worth * _dated(candidates, level) for level, worth in levels], axis=0) / levels[0][1]


def _entity(candidates: Candidates, name: str) -> Evidence:
    """The share of the name's terms that are in the document's entities."""
    keys, entities = list({term_key(term) for term in terms_of(name)}), candidates.forward.entities
    return candidates.total(entities.owners(), np.isin(entities.rows, keys)) / max(len(keys), 1)


def _qa(candidates: Candidates, qa: QA) -> Evidence:
    """The mean of the best Q&A date and the best Q&A place that a document has, each by its weight."""
    dates, places = np.zeros(len(candidates)), np.zeros(len(candidates))
    for values, worth in ((qa.days, DAY), (qa.months, MONTH), (qa.years, YEAR)):
        for period, weight in values:
            dates = np.maximum(dates, weight * worth / DAY * _dated(candidates, period))
    for place, weight in qa.places:
        places = np.maximum(places, weight * names_any(candidates, (Where(place.name, place=place),)))
    return (dates + places) / 2
