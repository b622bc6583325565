"""What a question rules out: whole clauses ("Floods in Italy are not relevant") and phrases ("other than floods")."""

from dataclasses import replace
from itertools import pairwise

from girsys.query.phrases import phrases
from girsys.query.wording import Found, Wording
from girsys.records.query import When, Where

_PHRASE_WORDS = frozenset(("and", "or", "nor", "the", "a", "an", "any", "of"))
_LONGEST_PHRASE = 30
_MOST_PERIODS = 100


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


def opposite_places(rejected: list[Found[Where]], wanted: list[Where]) -> list[Found[Where]]:
    """Rule out the places of rejected clauses, but never one that holds a wanted place: "other parts of Iraq"."""
    holding = {
        area
        for where in wanted
        if where.place and where.relation != "outside"
        for area in ((where.place,) if where.relation in ("in", "part") else ()) + where.place.within
    }
    opposites = []
    for found in rejected:
        where = found.constraint
        if where.relation == "outside":
            opposites.append(replace(found, constraint=replace(where, relation="in")))
        elif where.relation == "in" and where.place not in holding:
            opposites.append(replace(found, constraint=replace(where, relation="outside", locative=True)))
    return opposites


def opposite_times(rejected: list[Found[When]], wanted: list[When]) -> list[Found[When]]:
    periods = [when.period for when in wanted if not when.excluded][:_MOST_PERIODS]
    return [
        replace(found, constraint=replace(found.constraint, excluded=not found.constraint.excluded))
        for found in rejected
        if found.constraint.excluded or not any(map(found.constraint.period.contains, periods))
    ]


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
