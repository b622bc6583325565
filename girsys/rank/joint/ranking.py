"""The passes of the fitted ranking. Each adds features, and has its own table of weights.

first   words, place and time, of a few candidates; the best of them give the feedback
fast    those features for all candidates, with the feedback's terms and the story's timing
reader  and what the reader makes of the best
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from girsys.index.store import Store
from girsys.rank.availability import embedder_for, preload_models, reader_for
from girsys.rank.candidates import Candidates, by_highest
from girsys.rank.conditions import Conditions, needs_all
from girsys.rank.features.extra import extra_features, require_extra_features
from girsys.rank.features.place import place_features
from girsys.rank.features.reading import (
    question_to_read,
    read_candidates,
    reader_features,
    without_faint,
    worth_reading,
)
from girsys.rank.features.story import onset_features, timing_features
from girsys.rank.features.table import SHARPNESS, Features
from girsys.rank.features.text import feedback_features, nearness, text_features
from girsys.rank.features.time import asking_features, fresh_features, time_features
from girsys.rank.features.vectors import vector_features
from girsys.rank.joint.feedback import related_terms, top_shares
from girsys.rank.joint.retrieval import Retrieval
from girsys.rank.joint.subject import Subject
from girsys.rank.paper.ranking import with_expansion
from girsys.rank.schemes import combine, weights_of
from girsys.rank.scoring import Scoring
from girsys.rank.terms import Matches, Terms
from girsys.rank.weights import Table, Weights
from girsys.records.query import Query
from girsys.records.ranking import trec_order
from girsys.records.request import Scored
from girsys.settings import Settings

if TYPE_CHECKING:
    from girsys.models.reader import Reader

# The passes go by these, so that the settings of the same names change no feature and a sweep can weigh afterwards.
_USUAL_WEIGHTS = weights_of(Settings())
# A limit on the work done for a few hits: the documents scored have about so many terms, and are at least so many.
# Each costs as much again as this many terms do.
_SCORED_TERMS, _SCORED, _OVERHEAD = 100_000, 80, 200


def score(
    store: Store, query: Query, settings: Settings, weights: Weights, given: Scored | None, hits: int | None = None
) -> Scoring:
    """`given` stands in for the engines. If only some `hits` are wanted, fewer long documents are scored."""
    preload_models(settings)
    needs_each = hits is None or needs_all(query) or query.operators or settings.strict or settings.extra_features
    most = None if needs_each else max(int(_SCORED_TERMS / (store.mean_length + _OVERHEAD)), _SCORED, 2 * (hits or 0))
    passes = Passes(store, query, settings, weights, given, most)
    scoring, reader = passes.fast(), reader_for(settings)
    scoring = passes.read(scoring, reader) if reader else scoring
    return scoring.followed_by(passes.unscored(scoring.candidates)) if most and given is None else scoring


@dataclass(frozen=True, eq=False)
class Passes:
    """Only the engines' `most` best documents are scored, if that is given."""

    store: Store
    query: Query
    settings: Settings
    weights: Weights
    given: Scored | None = None
    most: int | None = None

    def first(self) -> Scoring:
        candidates = self._retrieval.first(self.most) if self._given is None else self._given
        return self._scoring(self.query, candidates, self._features(self._matches(candidates)), "first")

    def fast(self) -> Scoring:
        query, settings, related = self._expanded, self.settings, self._related
        candidates = self._best if self._given is None else self._given
        if nearest := self._nearest():
            candidates = Candidates(
                self.store, np.unique(np.hstack([candidates.numbers, *(n.numbers for n in nearest)]))
            )
        candidates = self._retrieval.admitted(candidates)
        matches = self._matches(candidates)
        candidates, features = matches.candidates, self._features(matches)
        scores = _scores(features, self.weights["first"])
        shares = top_shares(scores ** self.weights["first"].get(SHARPNESS, 1))
        columns = vector_features(candidates, nearest) | extra_features(candidates, query, settings.extra_features)
        if related:
            columns |= feedback_features(Matches(candidates, related), matches.terms, settings)
        if settings.feedback:
            columns |= timing_features(candidates, shares) | onset_features(candidates, scores)
        focus = float(np.sqrt((shares**2).sum()))
        features = features.extended(columns, {"focused": focus, "several": float(needs_all(query))})
        return self._admitted(self._scoring(query, candidates, features, "fast"))

    def read(self, fast: Scoring, reader: "Reader") -> Scoring:
        assert fast.features
        candidates, scores = fast.candidates, _odds(fast.features, fast.table)
        order = trec_order(fast.ids, by_highest(scores).astype(np.float32))
        best = worth_reading(candidates, order, self.query, self.settings.reader_depth)
        best = without_faint(candidates, best, scores)
        matches = Matches(candidates.take(best), self._subject.terms)
        question = question_to_read(self.query)
        found = read_candidates(reader, question, matches, range(len(best))) if self._subject.words else []
        if not found:
            return fast
        readings = [
            each._replace(passage=each.passage._replace(document=int(best[each.passage.document]))) for each in found
        ]
        features = fast.features.extended(reader_features(candidates, readings))
        by_number: dict[int, list] = {}
        for reading in readings:
            by_number.setdefault(int(candidates.numbers[reading.passage.document]), []).append(reading)
        return replace(self._scoring(fast.query, candidates, features, "reader"), readings=by_number)

    def unscored(self, scored: Candidates) -> NDArray[np.int64]:
        """In the engines' order."""
        rest = self._retrieved[self.most :]
        return rest[~np.isin(rest, scored.numbers)] if len(scored) > len(self._retrieved) - len(rest) else rest

    @cached_property
    def _related(self) -> Terms | None:
        return Terms(self.store, dict(self._expanded.expansion)) if self._expanded.expansion else None

    @cached_property
    def _retrieved(self) -> NDArray[np.int64]:
        return self._retrieval.second(dict(self._expanded.expansion or ()), self._related)

    @property
    def _best(self) -> Candidates:
        return Candidates(self.store, np.sort(self._retrieved[: self.most]))

    @cached_property
    def _subject(self) -> Subject:
        return Subject.of(self.store, self.query, self.settings, self.weights["retrieval"])

    @cached_property
    def _conditions(self) -> Conditions:
        return Conditions.of(self.query, self.settings)

    @cached_property
    def _retrieval(self) -> Retrieval:
        return Retrieval(self.store, self._subject, self._conditions, self.settings, self.weights["retrieval"])

    @cached_property
    def _given(self) -> Candidates | None:
        return None if self.given is None else Candidates(self.store, self.given.numbers)

    def _nearest(self) -> list[Scored]:
        wanted = self.given is None and self._subject.words
        embedder = embedder_for(self.store.vector_model, self.settings) if wanted else None
        return self._retrieval.nearest(embedder.embed_question(self.query.asked)) if embedder else []

    def _matches(self, candidates: Candidates) -> Matches:
        return Matches(candidates, self._subject.terms)

    def _admitted(self, scoring: Scoring) -> Scoring:
        return scoring.only(self._conditions.met_by(scoring.candidates)) if self.settings.strict else scoring

    @cached_property
    def _expanded(self) -> Query:
        query, settings = self.query, self.settings
        if settings.expansion == "bo1":
            return with_expansion(self.store, query, settings)
        if query.expansion is not None or not settings.feedback or not self._subject.words:
            return query
        first = self.first()
        assert first.features
        # Part of the feedback comes from the best on the subject from anywhere, or a search for wheat in China
        # would learn about China and not about wheat.
        anywhere, power = (self.weights["retrieval"][f"feedback_{name}"] for name in ("anywhere", SHARPNESS))
        shares = (1 - anywhere) * top_shares(_scores(first.features, first.table) ** power)
        shares += anywhere * top_shares(first.parts["subject"] ** power)
        return replace(query, expansion=related_terms(first.candidates, shares, settings))

    def _features(self, matches: Matches) -> Features:
        candidates, conditions, settings = matches.candidates, self._conditions, self.settings
        near = nearness(matches) if settings.sentences else np.ones(len(candidates.sentence_owners))
        columns = text_features(matches, self._subject, settings)
        columns |= place_features(candidates, conditions, near)
        columns |= time_features(matches, conditions, near, settings.event_dates)
        if settings.event_dates:
            columns |= fresh_features(candidates, near)
        if self.query.now:
            columns |= asking_features(candidates, self.query.now)
        traits = {
            "dated": float(bool(conditions.periods)),
            "placed": float(any(where.locative for where in conditions.places)),
        }
        return Features(columns, {**self._subject.traits, **traits})

    def _scoring(self, query: Query, candidates: Candidates, features: Features, stage: str) -> Scoring:
        table = self.weights[features.table_name(stage)]
        if self.settings.weights:
            require_extra_features(table, self.settings.extra_features)
        parts = features.parts(table)
        return Scoring(query, self.settings, candidates, parts, self._subject.terms, features, self.weights, stage)


def _scores(features: Features, table: Table) -> NDArray[np.float64]:
    return combine("joint", features.factors(table), _USUAL_WEIGHTS)


def _odds(features: Features, table: Table) -> NDArray[np.float64]:
    return _scores(features, table) ** table.get(SHARPNESS, 1)


def reweighed(scoring: Scoring, weights: Weights) -> Scoring:
    """The same candidates and features under other weights."""
    assert scoring.features
    table = weights[scoring.features.table_name(scoring.stage)]
    return replace(scoring, parts=scoring.features.parts(table), weights=weights)
