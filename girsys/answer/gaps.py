"""Where the place that a question asks for stands in it: "Trump lifted sanctions on [which country]?"."""

from collections.abc import Mapping, Sequence
from typing import Final, NamedTuple

from girsys.answer.predicate import Predicate
from girsys.query.grammar.words import is_a

# The most words between the gap and a word of the subject that counts as its neighbour.
_BESIDE: Final = 4


class Gap(NamedTuple):
    """`before` and `after` are the neighbouring slots, or -1. It `acts` in "which country expelled them?"."""

    preposition: str = ""
    before: int = -1
    after: int = -1
    acts: bool = False
    is_object: bool = False


def gap_of(words: Sequence[str], terms: Sequence[str], slot_of: Mapping[str, int], predicate: Predicate) -> Gap:
    """A "which" that follows a noun or a comma opens a relative clause, and asks nothing."""
    asking = [i for i, word in enumerate(words[:-1]) if word in ("which", "what") and terms[i + 1]]
    if not asking:
        return Gap()
    at = next((i for i in asking if not i or (not terms[i - 1] and words[i - 1] != ",")), asking[-1])
    led = at > 0 and is_a(words[at - 1], "preposition")
    following = words[at + 1 : at + 1 + _BESIDE]
    is_fronted = any(is_a(word, "do") for word in following) or (led and predicate.start > at)
    before = [slot_of[term] for term in terms[max(at - _BESIDE, 0) : at] if term in slot_of]
    after = [slot_of[term] for term in terms[at + 1 : at + 2 + _BESIDE] if term in slot_of]
    is_subject = not (led or is_fronted) and not 0 <= at - predicate.word <= 2
    return Gap(
        words[at - 1] if led else "",
        before[-1] if before and not (is_subject or is_fronted) else -1,
        after[0] if after and not is_fronted else -1,
        is_subject and not predicate.is_passive,
        not led and (not is_subject or predicate.is_passive),
    )
