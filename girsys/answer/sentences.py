"""A sentence of a report: its words, where the subject's terms stand in it, and its places and dates."""

import math
import re
from bisect import bisect_left
from collections.abc import Mapping
from itertools import accumulate
from pathlib import Path

from girsys.annotate.tables import word_list
from girsys.annotate.terms import term_of
from girsys.answer.options import Named
from girsys.rank.lexicon import listed_terms
from girsys.records.filter import DateMention, PlaceMention

DATA = Path(__file__).parent / "data"
_TOKEN = re.compile(r"(?:[A-Za-z]\.){2,}|\w+(?:[.,]\d+)*|[,;:()\"“”—]")
# How many words before a term may still govern it, as "plans" does in "plans to sell".
_REACH = 4

# For each term or synonym in a document: the subject's term, the share of the subject that it gives, and whether
# that term is in the predicate and not in a name.
Wanted = Mapping[str, tuple[int, float, bool]]


class Sentence:
    """`start` is the text's offset in its document. Signs of a pause count as words."""

    __slots__ = ("_clauses", "_starts", "cover", "dates", "hits", "number", "places", "start", "terms", "text", "words")

    def __init__(self, number: int, text: str, start: int, wanted: Wanted):
        self.number, self.text, self.start = number, text, start
        tokens = list(_TOKEN.finditer(text))
        self._starts, self.words = [token.start() for token in tokens], [token[0].lower() for token in tokens]
        self.terms = [term_of(token[0]) for token in tokens]
        self.hits = [(i, *wanted[term]) for i, term in enumerate(self.terms) if term in wanted]
        self.cover = sum({term: share for _, term, share, _ in sorted(self.hits, key=lambda hit: hit[2])}.values())
        self.places: list[PlaceMention] = []
        self.dates: list[DateMention] = []
        self._clauses: list[int] | None = None

    def span(self, mention: PlaceMention | DateMention) -> tuple[int, int]:
        return bisect_left(self._starts, mention.start - self.start), bisect_left(
            self._starts, mention.end - self.start
        )

    @property
    def clauses(self) -> list[int]:
        """For each word, and the end, the number of subordinate clauses begun up to it."""
        if self._clauses is None:
            openers = word_list("clause_words.txt", DATA)
            self._clauses = list(accumulate(word in openers for word in (*self.words, "")))
        return self._clauses

    def attachment(self, mention: PlaceMention | DateMention) -> Named:
        """Features of how the mention is attached to the subject's words, and of the words on either side of it."""
        first, end = self.span(mention)
        before = [word for word in self.words[max(first - 3, 0) : first] if word not in ("the", "a", "an")]
        features = {
            f"before:{before[-1] if before else '^'}": 1.0,
            f"before:{' '.join(before[-2:])} _": 1.0,
            f"after:{self.words[end] if end < len(self.words) else '$'}": 1.0,
            "main_clause": float(not self.clauses[first]),
            "in_subject": float(any(first <= hit[0] < end for hit in self.hits)),
        }
        others = [hit for hit in self.hits if not first <= hit[0] < end]
        if verbs := [hit for hit in others if hit[3]] or others:
            gaps = [first - hit[0] if hit[0] < first else hit[0] - end + 1 for hit in verbs]
            crossings = [abs(self.clauses[hit[0]] - self.clauses[first]) for hit in verbs]
            total, nearest = sum(hit[2] for hit in verbs) or 1, gaps.index(min(gaps))
            side = "follows" if verbs[nearest][0] < first else "precedes"
            features |= {
                side: 1.0,
                f"{side}_closely": 1 / math.sqrt(gaps[nearest]),
                f"{side}_across": float(crossings[nearest] > 0),
                "near": sum(hit[2] / math.sqrt(gap) for hit, gap in zip(verbs, gaps, strict=True)) / total,
                "same_clause": sum(hit[2] for hit, count in zip(verbs, crossings, strict=True) if not count) / total,
            }
        return features

    def mood(self, asked: frozenset[str]) -> Named:
        """How far the predicate is told as a fact in the main clause. `asked` are the question's own words and terms."""
        verbs = [hit for hit in self.hits if hit[3]] or self.hits
        total = sum(hit[2] for hit in verbs) or 1
        hedges, prospects = word_list("hedge_words.txt", DATA) - asked, listed_terms("prospect") - asked
        features = dict.fromkeys(("hedged", "infinitive", "subordinate", "oblique", "late"), 0.0)
        for i, _, share, _ in verbs:
            near = slice(max(i - _REACH, 0), i)
            hedged = not (hedges.isdisjoint(self.words[near]) and prospects.isdisjoint(self.terms[near]))
            features["hedged"] += share / total * hedged
            features["infinitive"] += share / total * (self.words[near][-1:] == ["to"])
            features["subordinate"] += share / total * (self.clauses[i] > 0)
            features["oblique"] += share / total * (not {"of", "for", "over", "about"}.isdisjoint(self.words[near]))
            features["late"] += share / total * (1 - 1 / math.log2(2 + i))
        first = verbs[0][0] if verbs else 0
        features["prospect_ahead"] = float(not prospects.isdisjoint(self.terms[:first]))
        features["aftermath_ahead"] = float(not (listed_terms("aftermath") - asked).isdisjoint(self.terms[:first]))
        return features
