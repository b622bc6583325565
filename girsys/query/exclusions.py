"""What a question rules out: whole clauses ("Floods in Italy are not relevant") and phrases ("other than floods")."""

from itertools import pairwise

from girsys.query.phrases import phrases
from girsys.query.wording import Wording

_PHRASE_WORDS = frozenset(("and", "or", "nor", "the", "a", "an", "any", "of"))
_LONGEST_PHRASE = 30


def find_clauses(wording: Wording) -> list[range]:
    """Sentences, cut again at semicolons and at "but"."""
    gaps = wording.text.gaps
    cuts = {i for i, word in enumerate(wording.lower) if word in ("but", "whereas", "however") or ";" in gaps[i]}
    return [range(a, b) for a, b in pairwise(sorted({*wording.text.openings, *cuts, len(wording)}))]


def find_exclusions(wording: Wording, clauses: list[range], named: set[int]) -> tuple[list[range], set[int], set[int]]:
    """The clauses that describe unwanted documents, other unwanted words, and the cues that say so.

    `named` words belong to places and times, which are ruled out by their own relations.
    """
    table = phrases("exclusions.tsv")
    rejected: list[range] = []
    unwanted: set[int] = set()
    cues: set[int] = set()
    verdicts: set[int] = set()
    for start in table.openings(wording):
        label, end = ("", start) if start in cues else table.starting(wording, start)
        if label == "verdict" or (label == "ellipsis" and not wording.joined[end] and verdicts | cues):
            verdicts.add(start)
            cues.update(range(start, end))
        elif label == "accepted":
            cues.update(range(start, end))
        elif label == "except" or (label == "aside" and not wording.joined[start] and start > 0):
            cues.update(range(start, end))
            unwanted.update(_phrase(wording, end, named))
    if verdicts:
        negations = table.sets["$negation"]
        for clause in clauses:
            # "Reports that do not name the river are not relevant" wants the river named.
            if not verdicts.isdisjoint(clause) and not any(
                wording.lower[i] in negations and i not in cues for i in clause
            ):
                rejected.append(clause)
    return rejected, unwanted, cues


def _phrase(wording: Wording, start: int, named: set[int]) -> range:
    """The noun phrase, or list of them, that starts at this word."""
    end = start
    limit = min(len(wording), start + _LONGEST_PHRASE)
    while end < limit and end not in named and (wording.terms[end] or wording.lower[end] in _PHRASE_WORDS):
        listed = wording.text.gaps[end].strip() == "," and not {"and", "or"}.isdisjoint(wording.lower[end : end + 4])
        if not (wording.joined[end] or listed):
            break
        end += 1
    return range(start, end)
