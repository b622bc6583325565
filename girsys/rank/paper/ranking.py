"""The paper's pipeline: BM25 in each engine, Bo1, Q&A expansion, the merge, and the filters' overlap."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from girsys.index.store import Store
from girsys.rank.candidates import Candidates, by_highest
from girsys.rank.conditions import Conditions
from girsys.rank.paper import bo1, overlap
from girsys.rank.paper.fusion import merge
from girsys.rank.paper.qa import qa_terms
from girsys.rank.scoring import Scoring
from girsys.rank.terms import added, plain_terms
from girsys.records.query import Query
from girsys.records.ranking import trec_order
from girsys.records.request import Request, Scored
from girsys.settings import Settings

_EVIDENCE = {"a": overlap.scheme_a, "b": overlap.scheme_b}


def with_expansion(store: Store, query: Query, settings: Settings) -> Query:
    """Bo1 reads the best documents of the merge, so that both engines get the same terms."""
    if query.expansion is not None or settings.expansion == "none":
        return query
    terms = plain_terms(query, settings)
    first = replace(settings, depth=10 * settings.expansion_documents, qa_expansion=False)
    numbers, parts = merge(_retrieve(store, query, terms, first))
    best = numbers[trec_order(store.ids(numbers), parts["text"].astype(np.float32))[: settings.expansion_documents]]
    return replace(query, expansion=bo1.expand(store, best, terms, settings.expansion_terms))


def score(store: Store, query: Query, settings: Settings, given: Scored | None) -> Scoring:
    """`given` stands in for the engines."""
    terms = plain_terms(query, settings)
    if given is not None:
        numbers, parts = given.numbers, {"text": by_highest(given.scores - given.scores.min(initial=0))}
    else:
        query = with_expansion(store, query, settings)
        terms = added(terms, dict(query.expansion or ()))
        lists = _retrieve(store, query, terms, settings)
        if len(lists) == 1 and settings.scheme == "none":
            # With nothing to merge or weigh, the engine's own scores say more than normalised ones.
            ((numbers, scores),) = lists.values()
            parts = {"text": scores.astype(np.float64)}
        else:
            numbers, parts = merge(lists)
    candidates = Candidates(store, numbers)
    if settings.scheme in _EVIDENCE:
        parts |= _EVIDENCE[settings.scheme](candidates, query, settings)
    return Scoring(query, settings, candidates, parts, terms)


def _retrieve(store: Store, query: Query, terms: Mapping[str, float], settings: Settings) -> dict[str, Scored]:
    plain = Request(terms, settings.depth, settings.k1, settings.b, fields=query.fields)
    requests = dict.fromkeys(settings.engines, plain)
    if "lucene" in requests:
        if settings.qa_expansion and query.qa:
            requests["lucene"] = replace(requests["lucene"], terms=added(terms, qa_terms(query.qa, settings.qa_weight)))
        if settings.strict:
            requests["lucene"] = Conditions.of(query, settings).added_to(replace(requests["lucene"], strict=True))
    return dict(zip(requests, store.retrieve(list(requests.items())), strict=True))
