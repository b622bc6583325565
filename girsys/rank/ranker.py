"""From a query to scored candidates, by whichever scheme the settings name."""

from dataclasses import replace

from girsys.index.matching.earlier_terms import for_query
from girsys.index.store import Store
from girsys.rank.conditions import Conditions
from girsys.rank.joint import ranking as joint
from girsys.rank.paper import ranking as paper
from girsys.rank.paper.qa import ask
from girsys.rank.scoring import Scoring
from girsys.rank.terms import plain_terms
from girsys.rank.weights import load_weights
from girsys.records.query import Query
from girsys.records.request import Scored
from girsys.settings import Settings


def with_qa(qa_store: Store, query: Query, settings: Settings) -> Query:
    if query.qa:
        return query
    return replace(query, qa=ask(for_query(qa_store, query), plain_terms(query, settings), settings))


def score(
    store: Store,
    qa_store: Store,
    query: Query,
    settings: Settings,
    given: Scored | None = None,
    hits: int | None = None,
) -> Scoring:
    """Score the engines' candidates, or those `given` by another system. `hits` are wanted, if not every score."""
    store = for_query(store, query)
    if settings.scheme == "a" or settings.qa_expansion:
        query = with_qa(qa_store, query, settings)
    if settings.scheme == "joint":
        return joint.score(store, query, settings, load_weights(settings.weights), given, hits)
    scoring = paper.score(store, query, settings, given)
    return scoring.only(Conditions.of(query, settings).met_by(scoring.candidates)) if settings.strict else scoring
