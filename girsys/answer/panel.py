"""Which of the best documents have a say in the answer, and how much."""

from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np
from numpy.typing import NDArray

from girsys.rank.candidates import Candidates
from girsys.rank.conditions import Conditions
from girsys.rank.fusion import by_highest
from girsys.rank.lexicon import degree_terms, loose_terms, names_in
from girsys.rank.scoring import Scoring
from girsys.rank.terms import Matches, Terms
from girsys.records.forward_index import term_key

DOCUMENTS = 20
RANK_SHARPNESS = 1.0
COVER_SHARPNESS = 2.0
# A document with less than this of the best one's weight is not read.
FAINT = 0.12
STREWN = 0.6
# How alike two spellings of a name must be, as Rossi and Rossy are.
_ALIKE = 0.75
_MOST_NAMES = 4


@dataclass(frozen=True, slots=True)
class Panel:
    """`cover` is the most of the subject, by idf, in any document that meets the conditions and has the names.

    `named` says that the subject has a name, and `missing_name` is one that no document has.
    """

    matches: Matches
    weights: NDArray[np.float64]
    conditions: Conditions
    cover: float
    named: bool
    missing_name: str

    @classmethod
    def of(cls, scoring: Scoring) -> "Panel":
        statement, best = scoring.query.description, scoring.order[:DOCUMENTS]
        pool, conditions = scoring.pool.take(best), _binding(Conditions.of(scoring.query, scoring.settings))
        # A name counts as one word, however long it is, or a story about the person would be enough.
        names = names_in(statement)
        shares = {term: 1 / len(parts) for parts in names.values() for term in parts}
        words = {term: shares.get(term, 1.0) for term in statement.what if term not in degree_terms()}
        terms = Terms(pool.store, words, loose_terms(statement) if scoring.settings.synonyms else ())
        cover = _cover(Matches(pool, terms)) if words else np.ones(len(pool))
        # A story that names a place ruled out may still tell of another.
        cover *= replace(conditions, barred_places=()).met_by(pool)
        bearers = {name: _bearers(pool, parts) for name, parts in list(names.items())[:_MOST_NAMES]}
        if bearers:
            cover *= np.logical_or.reduce(list(bearers.values()))
        ranked = np.maximum(by_highest(scoring.scores[best]), 1e-3)
        weights = by_highest(ranked**RANK_SHARPNESS * cover**COVER_SHARPNESS)
        heard = np.flatnonzero(weights >= FAINT)
        missing = next((name for name, found in bearers.items() if not found.any()), "")
        return cls(Matches(pool.take(heard), terms), weights[heard], conditions, cover.max(), bool(bearers), missing)


def _cover(matches: Matches) -> NDArray[np.float64]:
    """The share of the subject in each document. Words strewn over a long one count for less than words together."""
    pool, terms = matches.pool, matches.terms
    together = pool.highest(pool.sentence_owners, matches.cover) / np.maximum(matches.held(terms.shares), 1e-9)
    return matches.held(terms.values) / terms.values.sum() * (STREWN + (1 - STREWN) * together)


def _binding(conditions: Conditions) -> Conditions:
    """A place that is only named, or a year that labels the subject, does not say where or when the event was."""
    places = tuple(where for where in conditions.places if where.locative)
    return replace(conditions, places=places, periods=() if conditions.labels else conditions.periods)


def _bearers(pool: Candidates, name: list[str]) -> NDArray[np.bool_]:
    """The documents with the name's last word or most of its words. Astrid alone is not Astrid Lindgren."""
    text, keys = pool.forward.terms, [term_key(word) for word in name]
    owners = text.owners()
    has = np.array([np.bincount(owners[text.rows == key], minlength=len(pool)) > 0 for key in keys])
    found = has[-1] | (2 * has.sum(axis=0) > len(name))
    if found.any() or len(name) == 1:
        return found
    following = np.flatnonzero(np.isin(text.rows[:-1], keys[:-1])) + 1
    spelled = pool.store.spell(text.rows[following], pool.numbers)
    alike = set(get_close_matches(name[-1], set(spelled), cutoff=_ALIKE))
    return pool.total(owners[following], np.array([word in alike for word in spelled], dtype=bool)) > 0
