"""A sentence of a report: its words, where the subject's terms stand in it, and its places and dates."""

import math
import re
from bisect import bisect_left
from collections.abc import Mapping
from functools import lru_cache
from itertools import accumulate, product
from typing import Final

from girsys.annotate.tables import word_list
from girsys.annotate.terms import term_of
from girsys.answer import DATA
from girsys.answer.options import Named
from girsys.query.grammar.words import is_past
from girsys.rank.lexicon import listed_terms
from girsys.records.filter import DateMention, PlaceMention

_TOKEN: Final = re.compile(r"(?:[A-Za-z]\.){2,}|\w+(?:[.,]\d+)*|[,;:()\"“”—]")
# How many words before a term may still govern it, as "plans" does in "plans to sell".
_REACH: Final = 4
_term_of = lru_cache(1 << 16)(term_of)
_CLAUSE_WORDS: Final = word_list("clause_words.txt", DATA)
_PREPOSITIONS: Final = frozenset(("of", "for", "over", "about"))
_PRESENT: Final = frozenset(("is", "are", "has", "have"))
_LINKS: Final = _PREPOSITIONS | {"by", "to", "with", "against", "from"}

# For each term or synonym in a document: the subject's term, the share of the subject that it gives, and whether
# that term is in the predicate and not in a name.
Wanted = Mapping[str, tuple[int, float, bool]]


class Sentence:
    """`start` is the text's offset in its document. Signs of a pause count as words. `logit` is the reader's."""

    def __init__(self, number: int, text: str, start: int, wanted: Wanted):
        self.number, self.text, self.lowered, self.start = number, text, text.lower(), start
        self.typed = typed = _TOKEN.findall(text)
        self.words, self.terms = list(map(str.lower, typed)), list(map(_term_of, typed))
        self.hits = [(i, *wanted[term]) for i, term in enumerate(self.terms) if term in wanted]
        self.cover = sum({term: share for _, term, share, _ in sorted(self.hits, key=lambda hit: hit[2])}.values())
        self.places: list[PlaceMention] = []
        self.dates: list[DateMention] = []
        self.logit: float | None = None
        self._starts: list[int] = []
        self._clauses: list[int] = []
        self._other_terms: set[str] = set()

    def span(self, mention: PlaceMention | DateMention) -> tuple[int, int]:
        return bisect_left(self.starts, mention.start - self.start), bisect_left(self.starts, mention.end - self.start)

    @property
    def starts(self) -> list[int]:
        if not self._starts:
            end = 0
            for word in self.typed:
                start = self.text.find(word, end)
                self._starts.append(start)
                end = start + len(word)
        return self._starts

    @property
    def clauses(self) -> list[int]:
        """For each word, and the end, the number of subordinate clauses begun up to it."""
        if not self._clauses:
            self._clauses = list(accumulate([int(word in _CLAUSE_WORDS) for word in self.words] + [0]))
        return self._clauses

    @property
    def other_terms(self) -> set[str]:
        """Its terms, less the question's."""
        if not self._other_terms:
            self._other_terms = set(filter(None, self.terms)).difference([self.terms[hit[0]] for hit in self.hits])
        return self._other_terms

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

    def dating(self, mention: DateMention) -> Named:
        """Features of whether the date belongs to the subject, to the telling of it, or to something else."""
        first, end = self.span(mention)
        verbs = [hit[0] for hit in self.hits if hit[3]] or [hit[0] for hit in self.hits]
        features = {"told": float(not _listed("speech").isdisjoint(self.terms[max(first - 3, 0) : end + 2]))}
        if verbs:
            verb = min(verbs, key=lambda i: abs(i - first))
            between = range(min(verb, first) + 1, max(verb, first))
            features["other_between"] = float(any(self.span(other)[0] in between for other in self.dates))
            features["and_between"] = float(any(self.words[i] == "and" for i in between))
            features["pauses_between"] = math.log1p(sum(self.words[i] in ",;:—(" for i in between))
        return features

    def mood(self, asked: frozenset[str]) -> Named:
        """How far the predicate is told as a fact, in the main clause. `asked` has the question's words and terms."""
        verbs = [hit for hit in self.hits if hit[3]] or self.hits
        total = sum(hit[2] for hit in verbs) or 1
        hedges, prospects = word_list("hedge_words.txt", DATA) - asked, _listed("prospect") - asked
        features = dict.fromkeys(
            ("hedged", "infinitive", "subordinate", "oblique", "definite", "late", "past", "present", "heading"), 0.0
        )
        colon = self.words.index(":") if ":" in self.words[:-_REACH] else 0
        for i, _, share, _ in verbs:
            near, part = slice(max(i - _REACH, 0), i), share / total
            words = self.words[near]
            features["hedged"] += part * (not (hedges.isdisjoint(words) and prospects.isdisjoint(self.terms[near])))
            features["infinitive"] += part * (words[-1:] == ["to"])
            features["subordinate"] += part * (self.clauses[i] > 0)
            features["oblique"] += part * (not _PREPOSITIONS.isdisjoint(words))
            features["definite"] += part * ("the" in words)
            past, now = is_past(self.words[i]), not _PRESENT.isdisjoint(words[-2:])
            features["past"] += part * (past and not now)
            features["present"] += part * (now if past else self.words[i].endswith("s"))
            features["heading"] += part * (i < colon)
            features["late"] += part * (1 - 1 / math.log2(2 + i))
        first = verbs[0][0] if verbs else 0
        for kind in ("prospect", "aftermath", "speech"):
            listed = _listed(kind)
            found = [i for i, term in enumerate(self.terms) if term in listed and term not in asked]
            features |= {kind: 1 - 0.5 ** len(found), f"{kind}_ahead": float(bool(found) and found[0] < first)}
        features["any_hedge"] = float(not hedges.isdisjoint(self.words))
        features["opens"] = 1 / math.log2(2 + self.hits[0][0]) if self.hits else 0.0
        features["density"] = len(self.hits) / (sum(map(bool, self.terms)) or 1)
        return features

    def naming(self, asked: frozenset[str]) -> Named:
        """Whether the question's name is what the predicate is told of: Putin is not in "a critic of Putin dies"."""
        names, verbs = ([hit[0] for hit in self.hits if hit[3] == side] for side in (False, True))
        if not names:
            return {}
        first = names[0]
        before = self.words[max(first - _REACH, 0) : first]
        features = {
            "qualified": float(any(self._is_qualified(name, asked) for name in names)),
            "name_oblique": float(not (_LINKS - asked).isdisjoint(before)),
            "name_late": 1 - 1 / math.log2(2 + first),
        }
        if verbs:
            name, verb = min(product(names, verbs), key=lambda pair: abs(pair[0] - pair[1]))
            between = self.words[min(name, verb) : max(name, verb)]
            features["name_near"] = 1 / math.sqrt(len(between) or 1)
            features["name_apart"] = float(self.clauses[name] != self.clauses[verb])
            # An apposition has a pause on either side, so an odd number leaves one of the two inside it.
            features["name_aside"] = float(between.count(",") % 2)
        return features

    def _is_qualified(self, word: int, asked: frozenset[str]) -> bool:
        """Whether a name comes after a capitalised word that the question lacks, as in "Junior Eurovision"."""
        before = word - 1 - (self.words[word - 1] == "s")
        if before < 1 or not self.terms[before] or self.terms[before] in asked:
            return False
        return self.text[self.starts[before] : self.starts[before + 1]].istitle()


def _listed(kind: str) -> frozenset[str]:
    return listed_terms(kind, DATA)
