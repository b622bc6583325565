"""The question's subject as weighted terms, and the traits of the question on which a feature's weight depends."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from girsys.index.matching.text_match import typed_words
from girsys.index.matching.wildcards import expand
from girsys.index.store import Store
from girsys.rank.criteria import criteria_of
from girsys.rank.lexicon import head_terms, listed_terms, names_in, stand_ins
from girsys.rank.paper.qa import qa_terms
from girsys.rank.terms import Terms, added, statements
from girsys.records.matching import Match, Matched
from girsys.records.query import Query
from girsys.records.syntax import wanted_words
from girsys.settings import Settings

_WILDCARD_TERMS = 12


@dataclass(frozen=True, slots=True)
class Subject:
    """Each term has a share of the question's `names`, of the rest of its subject, and of its phrases' `heads`."""

    words: Mapping[str, float]
    terms: Terms
    names: NDArray[np.float64]
    predicate: NDArray[np.float64]
    heads: NDArray[np.float64]
    traits: Mapping[str, float]
    # With search syntax, the documents that match. No other is ranked.
    matched: Matched | None = None

    @classmethod
    def of(cls, store: Store, query: Query, settings: Settings, retrieval: Mapping[str, float]) -> "Subject":
        words = _weighted_words(query, settings, retrieval)
        words = added(words, _wildcard_terms(store, query))
        if settings.qa_expansion and query.qa:
            words = added(words, qa_terms(query.qa, settings.qa_weight))
        statement = statements(query, settings)[0][0]
        terms = Terms(store, words, stand_ins(statement) if settings.synonyms else {})
        named = terms.among({term for name in names_in(statement).values() for term in name})
        names, predicate = terms.shares * named, terms.shares * (terms.among(statement.what) & ~named)
        short = max(len(set(statement.what)), 1) ** -0.5
        traits = {"short": short, "long": 1 - short, "named": float(names.sum())}
        heads = terms.shares * terms.among(head_terms(statement))
        names, predicate, heads = (shares / (shares.sum() or 1) for shares in (names, predicate, heads))
        matched = store.matching(Match(criteria_of(store, query, settings))) if query.operators else None
        return cls(words, terms, names, predicate, heads, traits, matched)


def _wildcard_terms(store: Store, query: Query) -> dict[str, float]:
    """The commonest terms of each wildcard, which share its weight as they share its documents."""
    words = (word for text in wanted_words(query.operators.tree) for word in typed_words(text) if word.is_wildcard)
    bags = []
    for word in words:
        terms = [term for group in expand(store, word.letters) for term in group]
        counts = sorted(zip(store.document_frequencies(terms).tolist(), terms, strict=True), reverse=True)
        bags.append({term: (count / counts[0][0]) ** 0.5 for count, term in counts[:_WILDCARD_TERMS] if count})
    return added(*bags)


def _weighted_words(query: Query, settings: Settings, retrieval: Mapping[str, float]) -> dict[str, float]:
    """In the question's order. Places and dates match by meaning, so their words count for little."""
    weights: dict[str, float] = {}
    for statement, weight in statements(query, settings):
        shares = {term: retrieval["time_words"] for when in statement.when if not when.excluded for term in when.terms}
        for where in statement.where:
            if where.relation != "outside":
                shares |= dict.fromkeys(where.terms, retrieval["place_words" if where.locative else "named_words"])
        shares |= {term: retrieval["degree_words"] if term in listed_terms("degree") else 1 for term in statement.what}
        for term in dict.fromkeys((*statement.terms, *shares)):
            weights[term] = weights.get(term, 0) + weight * shares.get(term, 0)
    return {term: weight for term, weight in weights.items() if weight}
