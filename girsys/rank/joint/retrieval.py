"""What the engines are asked for candidates: the subject's terms, with boosts for the place and the period."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from girsys.index.store import Store
from girsys.rank.candidates import Candidates
from girsys.rank.conditions import Conditions
from girsys.rank.joint.subject import Subject
from girsys.rank.terms import Terms, added
from girsys.records.matching import Matched
from girsys.records.request import Request, Scored
from girsys.settings import Settings

# These limit the work. The first retrieval only has to hold the documents that feedback reads,
# and that from anywhere is a third as deep.
_FIRST_DEPTH = 150
_ANYWHERE = 3
_FEEDBACK_TERMS = 12
_VECTOR_DEPTH = 100
_DEEPER = (1, 4, 16, 64)
# An engine scores every document that has any term. So it is spared a term of the question with less than this
# share of the best one's value, and a synonym or feedback term that is in more than this share of the documents.
_FAINT = 0.06
_COMMON = 0.03


@dataclass(frozen=True, slots=True)
class Retrieval:
    """`weights` is the table of this name in a weights file."""

    store: Store
    subject: Subject
    conditions: Conditions
    settings: Settings
    weights: Mapping[str, float]

    def first(self, most: int | None) -> Candidates:
        """The best documents in the place and time, and the best on the subject from anywhere: half of `most`."""
        terms, depth = self._own_terms(), min(_FIRST_DEPTH, most // 2) if most else _FIRST_DEPTH
        request = self._request(terms, depth)
        anywhere = Request(terms, depth // _ANYWHERE, self.settings.k1, self.settings.b)
        return Candidates(self.store, np.sort(self._retrieve([request, anywhere] if request.floor else [request])))

    def second(self, expansion: Mapping[str, float], related: Terms | None) -> NDArray[np.int64]:
        """To the full depth, with the best terms of the feedback. They are in the engines' order."""
        best = list(self._selective(related, expansion))[:_FEEDBACK_TERMS] if related else []
        share = self.weights["feedback_words"] * self.subject.traits["short"]
        terms = added(self._own_terms(), {term: share * expansion[term] for term in best})
        return self._retrieve([self._request(terms, max(self.settings.depth, _FIRST_DEPTH))])

    def nearest(self, vector: NDArray) -> list[Scored]:
        """By their passages' vectors: the best documents in the place and time and, unless strict, from anywhere."""
        conditions, settings = self.conditions, self.settings
        anywhere = Request({}, _VECTOR_DEPTH, vector=tuple(vector.tolist()), fields=conditions.fields)
        bounded = (conditions.places or conditions.periods) and (settings.whole_index or settings.strict)
        requests = [conditions.added_to(replace(anywhere, strict=True))] if bounded else []
        requests += [] if bounded and settings.strict else [anywhere]
        return self.store.retrieve([("lucene", request) for request in requests])

    def admitted(self, candidates: Candidates) -> Candidates:
        """Those that the query's search syntax allows."""
        matched = self.subject.matched
        return candidates.take(np.flatnonzero(matched.holds(candidates.numbers))) if matched else candidates

    def _own_terms(self) -> dict[str, float]:
        terms = self.subject.terms
        least = _FAINT * (terms.values * terms.findable).max(initial=0)
        faint = {word for word, value in zip(terms.words, terms.values, strict=True) if value < least}
        own = {word: weight for word, weight in self.subject.words.items() if word not in faint}
        return self._selective(terms, terms.stand_ins) | own

    def _selective(self, terms: Terms, weights: Mapping[str, float]) -> dict[str, float]:
        most = max(_COMMON * self.store.size, Request({}).depth)
        return {term: weight for term, weight in weights.items() if terms.frequencies[term] <= most}

    def _request(self, terms: Mapping[str, float], depth: int) -> Request:
        conditions, settings, weights = self.conditions, self.settings, self.weights
        request = Request(terms, depth, settings.k1, settings.b)
        if not (settings.whole_index or settings.strict) or not (conditions.places or conditions.periods):
            return request
        located = any(where.locative for where in conditions.places)
        request = replace(request, place_boost=weights["place_boost" if located else "named_boost"])
        request = replace(request, time_boost=weights["time_boost"], floor=weights["floor"], strict=settings.strict)
        return conditions.added_to(request)

    def _retrieve(self, requests: list[Request]) -> NDArray[np.int64]:
        requests = [replace(each, fields=self.conditions.fields, ties_by_id=True) for each in requests]
        matched = self.subject.matched
        return self._among(matched, requests) if matched else self._found(requests)

    def _found(self, requests: list[Request]) -> NDArray[np.int64]:
        found = self.store.retrieve([(engine, request) for engine in self.settings.engines for request in requests])
        if len(found) == 1:
            return found[0].numbers
        ranks = np.concatenate([np.arange(len(scored.numbers)) for scored in found])
        numbers = np.concatenate([scored.numbers for scored in found])[np.argsort(ranks, kind="stable")]
        return numbers[np.sort(np.unique(numbers, return_index=True)[1])]

    def _among(self, matched: Matched, requests: list[Request]) -> NDArray[np.int64]:
        """Every match if they are few. Else the engines' best, from as deep as it takes, and then the newest."""
        depth, numbers = requests[0].depth, np.empty(0, np.int64)
        for deeper in _DEEPER if matched.total > depth else ():
            found = self._found([replace(each, depth=each.depth * deeper) for each in requests])
            numbers = found[matched.holds(found)]
            if 2 * len(numbers) >= depth or len(found) < depth * deeper:
                break
        for run in matched.by_date("newest", 0, numbers) if len(numbers) < depth else ():
            numbers = np.concatenate((numbers, run[: depth - len(numbers)]))
            if len(numbers) >= depth:
                break
        return numbers
