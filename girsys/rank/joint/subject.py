"""How well a document tells of the question's subject, and where in the document it does."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from girsys.index.store import Store
from girsys.rank.conditions import Conditions
from girsys.rank.lexicon import degree_terms, loose_terms, names_in
from girsys.rank.qa import qa_terms
from girsys.rank.schemes import Parts
from girsys.rank.terms import Matches, Terms, added, statements
from girsys.records.query import Query
from girsys.settings import Settings

# Places and dates match by meaning, so their words count for little. Those of a place that is only named
# ("French", "talks with Iran") are partly the subject.
LOCATIVE_WORDS = 0.1
NAMED_WORDS = 0.4
TIME_WORDS = 0.05
DEGREE_WORDS = 0.3
# The share of each kind of evidence in "words".
SHARES = {"text": 0.6, "sentence": 0.15, "phrase": 0.15, "lead": 0.1}
# What a document with none of the words keeps, and keeps besides where a named place may be the real subject.
FLOOR = 0.03
NAMED_FLOOR = 0.15
RELATED_SHARE = 0.5
# The factors (least + part) ^ power.
RELATED_LEAST = 0.07
RELATED_POWER = 0.6
BURST_LEAST = 0.35
BURST_POWER = 0.8
NAME_LEAST = 0.1
NAME_POWER = 1.2
WHOLE_LEAST = 1.0
WHOLE_POWER = 2.0
# Raising the share of the terms that a document holds to this power singles out those that hold nearly all.
WHOLENESS = 4.0
# A subject of this many terms has a breadth of one half.
HALF_BREADTH = 5.0
# What a sentence keeps of its neighbour's nearness to the subject.
NEXT_SENTENCE = 0.5
# A term worth less than this share of the best one is not sent to the engine.
FAINT_TERM = 0.06


@dataclass(frozen=True, slots=True)
class Subject:
    """`breadth` falls from 1 as the subject gets more terms. A long question says what it wants, and feedback or
    one named place could only lead it astray; a short one needs them.

    `name` has each term's share of the names in the question, and `naming` the names' share of the subject.
    """

    words: Mapping[str, float]
    terms: Terms
    breadth: float
    floor: float
    name: NDArray[np.float64]
    naming: float

    @classmethod
    def of(cls, store: Store, query: Query, conditions: Conditions, settings: Settings) -> "Subject":
        words = _weighted_words(query, settings)
        if settings.qa_expansion and query.qa:
            words = added(words, qa_terms(query.qa, settings.qa_weight))
        statement = statements(query, settings)[0][0]
        breadth = 1 / (1 + (len(set(statement.what)) / HALF_BREADTH) ** 2)
        floor = FLOOR + NAMED_FLOOR * breadth * any(not where.locative for where in conditions.places)
        names = names_in(statement)
        terms = Terms(store, words, loose_terms(statement) if settings.synonyms else ())
        # A name's last word counts double: Katrina says more than Hurricane.
        worth = {term: 1 + (term == name[-1]) for name in names.values() for term in name}
        name = terms.shares * [worth.get(word, 0) for word in terms.words]
        return cls(words, terms, breadth, floor, name / (name.sum() or 1), terms.shares[name > 0].sum())

    @property
    def engine_terms(self) -> dict[str, float]:
        """An engine scores every document that has any term, so it is spared those that add next to nothing."""
        least = FAINT_TERM * self.terms.values.max(initial=0)
        faint = {word for word, value in zip(self.terms.words, self.terms.values, strict=True) if value < least}
        own = {word: weight for word, weight in self.words.items() if word not in faint}
        return self.terms.selective(self.terms.stand_ins) | own

    def evidence(self, matches: Matches, settings: Settings) -> dict[str, NDArray[np.float64]]:
        pool, text = matches.pool, matches.text_score(settings.k1, settings.b)
        held = {}
        if self.name.any():
            held = {"name": matches.held(self.name), "whole": matches.held(self.terms.shares) ** WHOLENESS}
        if not settings.sentences:
            return {**held, "text": text, "words": text}
        owners, sentences = pool.sentence_owners, pool.forward.sentences
        opening = (sentences.rows["position"] == 0) | pool.in_title
        parts = {
            "text": text,
            "sentence": pool.highest(owners, matches.cover),
            "phrase": _phrases(matches),
            "lead": pool.highest(owners, matches.cover * opening),
        }
        return {**held, **parts, "words": np.sum([share * parts[name] for name, share in SHARES.items()], axis=0)}

    def score(self, parts: Parts) -> NDArray[np.float64]:
        score = self.floor + parts["words"]
        if "related" in parts:
            score = score + RELATED_SHARE * self.breadth * parts["related"]
        for name, least, power in self._factors(parts):
            score = score * (least + parts[name]) ** power
        return score

    def formula(self, parts: Mapping[str, float]) -> list[str]:
        """`score` and `evidence` with one document's numbers in them."""
        shown = {name: f"{name} {value:.4f}" for name, value in parts.items()}
        related = f" + {RELATED_SHARE * self.breadth:.4g} × {shown['related']}" if "related" in parts else ""
        factors = "".join(f" × ({least:g} + {shown[name]})^{power:.4g}" for name, least, power in self._factors(parts))
        shares = SHARES if "sentence" in parts else {"text": 1.0}
        return [
            f"{shown['subject']} = ({self.floor:.4g} + {shown['words']}{related}){factors}",
            f"{shown['words']} = {' + '.join(f'{share:g} × {shown[name]}' for name, share in shares.items())}",
        ]

    def _factors(self, parts: Mapping[str, object]) -> list[tuple[str, float, float]]:
        factors = (
            ("whole", WHOLE_LEAST, WHOLE_POWER * self.naming**2),
            ("name", NAME_LEAST, NAME_POWER * self.naming),
            ("related", RELATED_LEAST, RELATED_POWER),
            ("burst", BURST_LEAST, BURST_POWER),
        )
        return [(name, least, power * self.breadth) for name, least, power in factors if name in parts]


def nearness(matches: Matches) -> NDArray[np.float64]:
    """For each sentence, how close it is to the subject: 1 for its document's best sentence."""
    owners, cover = matches.pool.sentence_owners, matches.cover
    best = matches.pool.highest(owners, cover)[owners]
    return matches.pool.spread(np.divide(cover, best, out=np.ones(len(cover)), where=best > 0), NEXT_SENTENCE)


def _weighted_words(query: Query, settings: Settings) -> dict[str, float]:
    """In the question's order."""
    weights: dict[str, float] = {}
    for statement, weight in statements(query, settings):
        shares = {term: TIME_WORDS for when in statement.when if not when.excluded for term in when.terms}
        for where in statement.where:
            if where.relation != "outside":
                shares |= dict.fromkeys(where.terms, LOCATIVE_WORDS if where.locative else NAMED_WORDS)
        shares |= {term: DEGREE_WORDS if term in degree_terms() else 1.0 for term in statement.what}
        for term in dict.fromkeys((*statement.terms, *shares)):
            weights[term] = weights.get(term, 0) + weight * shares.get(term, 0)
    return {term: weight for term, weight in weights.items() if weight}


def _phrases(matches: Matches) -> NDArray[np.float64]:
    """The share of the question's neighbouring terms that are neighbours in the document too."""
    shares = matches.terms.shares
    pairs = np.minimum(shares[:-1], shares[1:])
    owners, firsts = matches.pairs
    return matches.pool.total(owners, pairs[firsts]) / (pairs.sum() or 1)
