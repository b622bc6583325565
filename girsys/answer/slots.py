"""The parts of a question's subject, and the words of a report that fill each."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise, takewhile
from typing import NamedTuple

from girsys.annotate.terms import term_of
from girsys.answer.tokens import Tokens
from girsys.query.grammar.words import any_of, cardinal, is_a, is_past, is_plural
from girsys.rank.frames import ALIKE, WIDER, contrasts, kinds, lexicon, related
from girsys.rank.lexicon import optional_terms
from girsys.rank.scoring import Scoring
from girsys.rank.terms import Terms


class Slot(NamedTuple):
    """One part of the subject, with its share of the whole. Its `terms` are alternatives: "plane or helicopter"."""

    terms: tuple[str, ...]
    share: float
    is_name: bool


def slots_of(scoring: Scoring, tokens: Tokens, entries: Sequence[str], names: set[str]) -> tuple[Slot, ...]:
    """Their shares go by the ranking's values for their terms."""
    query, ranked, what = scoring.query, scoring.terms, scoring.query.description.what
    wanted = set(what) - optional_terms(query) - _redundant(tokens.words, tokens.terms, what)
    values = {term: value for term, value in zip(ranked.words, ranked.values.tolist(), strict=True) if term in wanted}
    groups = _groups(values, tokens.words, tokens.terms, entries, names)
    total = sum(max(map(values.__getitem__, group)) for group in groups) or 1.0
    return tuple(Slot(its, max(map(values.__getitem__, its)) / total, its[0] in names) for its in groups)


def credits_of(ranked: Terms, slot_of: Mapping[str, int], entries: Mapping[str, int]) -> dict[str, tuple[int, float]]:
    """The slot that each term or phrase fills, and how well. `entries` are the question's that are in no name."""
    credits = {
        word: (slot_of[ranked.words[term]], credit)
        for word, (term, credit) in ranked.credits.items()
        if ranked.words[term] in slot_of
    }
    # A phrase has the last word over its parts.
    for entry in sorted(entries, key=lambda entry: " " in entry):
        _credit_frames(credits, entry, entries[entry])
    credits |= {word: (slot_of[figure], 1.0) for word, figure in _number_words().items() if figure in slot_of}
    # The table of synonyms goes by likeness of use, by which a wife is like a husband.
    opposed = {(word, slot) for term, slot in slot_of.items() for _, its in contrasts().get(term, ()) for word in its}
    return {word: (slot, it) for word, (slot, it) in credits.items() if it == 1 or (word, slot) not in opposed}


@cache
def _number_words() -> dict[str, str]:
    return {term_of(word): str(cardinal(word)) for word in re.findall(r"[a-z]+", any_of("cardinal")) if term_of(word)}


def _groups(
    values: Mapping[str, float], words: Sequence[str], terms: Sequence[str], entries: Sequence[str], names: set[str]
) -> list[tuple[str, ...]]:
    """The subject's terms, with those joined by "and" or "or" together, and those of one phrase."""
    group_of: dict[str, tuple[str, ...]] = {term: (term,) for term in values}
    phrases = [(term, terms[i + 1]) for i, term in enumerate(terms[:-1]) if " " in entries[i]]
    alternatives, spare = _alternatives(words, terms, entries, group_of.keys() - names)
    for term, other in phrases + alternatives:
        if term in group_of and other in group_of and names.isdisjoint((term, other)):
            group = tuple(dict.fromkeys(group_of[term] + group_of[other]))
            group_of.update(dict.fromkeys(group, group))
    return [group for group in dict.fromkeys(group_of.values()) if not spare.issuperset(group)]


def _alternatives(
    words: Sequence[str], terms: Sequence[str], entries: Sequence[str], plain: set[str]
) -> tuple[list[tuple[str, str]], set[str]]:
    """The pairs of terms in a list such as "ships, boats or ferries", and the terms that such a list can spare.

    In "stampedes and crowd crushes" the crush is the alternative, and the crowd is spared.
    """
    frames, pairs, spare = lexicon().frames, [], set[str]()
    for i in range(1, len(words) - 1):
        # "Floods and landslides" may be either, but "did it collapse and burn" means both.
        is_told = any(is_a(word, "do") or is_past(word) for word in words[:i])
        if words[i] != "or" and (words[i] != "and" or is_told):
            continue
        last = i - 1 - (words[i - 1] == ",")
        phrase = list(takewhile(lambda n: terms[n] in plain, range(i + 1, min(i + 3, len(words)))))
        is_whole = is_plural(words[last]) or is_past(words[last])
        own = frames.get(entries[last], frozenset())
        alike = [n for n in phrase if is_whole and not own.isdisjoint(frames.get(entries[n], ()))]
        if phrase:
            other = (alike or phrase)[0]
            pairs.append((terms[last], terms[other]))
            is_compound = is_whole and (bool(alike) or is_plural(words[phrase[-1]]))
            spare.update(terms[n] for n in phrase if is_compound and n != other)
        while last > 1 and words[last - 1] == ",":
            pairs.append((terms[last - 2], terms[last]))
            last -= 2
    return pairs, spare


def _redundant(words: Sequence[str], terms: Sequence[str], subject: Sequence[str]) -> set[str]:
    """The wide terms that follow a narrower one. A bomb attack is any bombing."""
    known = lexicon().frames
    return {
        wide
        for (narrow, wide), word in zip(pairwise(terms), words, strict=False)
        if narrow in subject
        and not (is_plural(word) or word.endswith("men"))
        and not known.get(narrow, frozenset()).isdisjoint(kinds().get(wide, ()))
    }


def _credit_frames(credits: dict[str, tuple[int, float]], entry: str, slot: int) -> None:
    others = related(entry)
    if " " in entry:
        # "Fall" alone says nothing of falling ill, and "fire" little of a forest fire.
        first, second = entry.split()
        credits.update({entry: (slot, 1.0), first: (slot, 1 - ALIKE)})
        if term_of(second) in credits and others.get(term_of(second), WIDER) == WIDER:
            credits[term_of(second)] = (slot, WIDER)
    for other, credit in others.items():
        if credits.get(other, (slot, 0.0))[1] < credit or (credit == WIDER and credits[other][1] < 1):
            credits[other] = (slot, credit)
