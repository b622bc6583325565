"""The numbers of dead and injured that a report gives for its own event."""

import re
from collections.abc import Iterator
from typing import Final

from girsys.answer.extract.excerpts import Excerpt
from girsys.answer.extract.quantities import TOLL_WORDS, Quantity, number_at, people_at
from girsys.answer.extract.sentences import Sentence
from girsys.answer.records import Toll, TollKind
from girsys.records.period import Period


def _cues(role: str) -> dict[str, TollKind]:
    kinds: tuple[TollKind, ...] = ("killed", "injured")
    return {word: kind for kind in kinds for word in TOLL_WORDS[f"{kind}_{role}"]}


_ACTIVE: Final = _cues("object")
_PASSIVE: Final = _cues("subject")
_NOUNS: Final = _cues("noun")
_CUES: Final = frozenset((*_ACTIVE, *_PASSIVE, *_NOUNS, "toll", "casualties", "fatally"))
_BE: Final = frozenset(["is", "are", "was", "were", "been", "being", "be", "get", "got", "gets"])
_OPENERS: Final = TOLL_WORDS["opener"]
_RISES: Final = TOLL_WORDS["rise"]
# The count is of many events, or of another one, or has not happened.
_ELSEWHERE: Final = re.compile(
    r"\b(?:(?:this|last|each|every|per|a) (?:year|month|season|winter|summer)(?! old| later|-)|annually"
    r"|so far this|(?:year|season|month)['’]s|since (?:the|[A-Z\d])"
    r"|(?:years?|months?|decades?) (?:ago|after|earlier|before)|previous|similar|separate|unrelated|on average"
    r"|initial(?:ly)?|earlier reports?|could|would|might|will|threaten\w*)\b",
    re.IGNORECASE,
)
_CLAUSE_END: Final = re.compile(
    r"[;—]|, (?=bringing|taking|raising|the (?:worst|deadliest)|a |an |the )|\bafter\b(?= an? )"
)

Found = tuple[TollKind, Quantity, bool]


def tolls_of(excerpt: Excerpt) -> tuple[Toll, ...]:
    """In the order of trust: those of the anchor, then of the title, then of the other sentences."""
    tolls = []
    for sentence in dict.fromkeys((excerpt.anchor, excerpt.title or excerpt.anchor, *excerpt.sentences)):
        is_aside = sentence.is_fragment and sentence not in (excerpt.anchor, excerpt.title)
        if is_aside or _CUES.isdisjoint(sentence.words):
            continue
        start = 0
        for i, word in enumerate(sentence.words):
            found = list(_tolls_at(sentence, i, start)) if word in _CUES else []
            for kind, quantity, official in found:
                is_own, period = _setting(sentence, i)
                if is_own:
                    tolls.append(
                        Toll(kind, quantity.number, excerpt.quote(sentence), period, quantity.counted, official)
                    )
            if found:
                start = max(i + 1, found[0][1].end)
    return tuple(tolls)


def _tolls_at(sentence: Sentence, cue: int, start: int) -> Iterator[Found]:
    """`start` is the first word that no earlier toll has used."""
    words = sentence.words
    word, before = words[cue], words[max(cue - 3, 0) : cue]
    if word == "toll" or ("number" in before and "bringing" not in words[:cue]):
        kind = _PASSIVE.get(word) or _NOUNS.get(word) or ("injured" if "injury" in before else "killed")
        if (latest := _latest_count(sentence, cue)) and (word != "toll" or "road" not in before):
            yield kind, latest, True
    elif word == "fatally":
        # "Ten shot, one fatally"
        if words[cue - 2 : cue - 1] == [","] and (few := number_at(sentence, cue - 1)) and not _is_of_verb(words, cue):
            yield "killed", Quantity(few[0], True, cue + 1), False
    elif word in _NOUNS or word == "casualties":
        yield from _counted_noun(sentence, cue, start)
    elif word.startswith("hospital") and word[-2:] != "ed":
        taken = not {"taken", "rushed", "transported", "admitted"}.isdisjoint(words[max(cue - 5, 0) : cue])
        if taken and (victims := _subject(sentence, cue, start)):
            yield "injured", victims, False
    elif "number" not in before and before[-1:] != ["brain"]:
        kind = _kind(words, cue)
        passive = not _BE.isdisjoint(before[-2:]) or words[cue + 1 : cue + 2] == ["by"]
        active = word in _ACTIVE and not passive and (word != "shooting" or before[-1:] not in (["a"], ["the"]))
        after = cue + 1 + (words[cue + 1 : cue + 2] == ["dead"])
        victims = people_at(sentence, after, _next_cue(sentence, after)) if active else None
        if victims is None and word in _PASSIVE:
            victims = _subject(sentence, cue, start)
        if victims:
            yield kind, victims, False
            # "No one was hurt or killed"
            other = _PASSIVE.get("".join(words[cue + 2 : cue + 3]))
            if victims.number == 0 and other and words[cue + 1] in ("or", "nor"):
                yield other, victims, False


def _is_of_verb(words: list[str], adverb: int) -> bool:
    return not _CUES.isdisjoint(words[adverb + 1 : adverb + 2])


def _kind(words: list[str], cue: int) -> TollKind:
    around = " ".join(words[max(cue - 1, 0) : cue + 4])
    around = re.sub(r", \w+ (?:fatally|dead)", "", around)
    if words[cue].startswith(("sho", "stab", "wound")) and re.search(
        r"fatally|mortally|dead|to death|and kill|, kill", around
    ):
        return "killed"
    return _ACTIVE.get(words[cue]) or _PASSIVE[words[cue]]


def _next_cue(sentence: Sentence, first: int) -> int:
    """Where a list of victims must end: "killing four and injuring ten", "killed five and left 23 missing"."""
    words = sentence.words
    for i in range(first, len(words)):
        if (words[i] in _CUES and words[i] != "fatally") or words[i] in (
            "missing",
            "trapped",
            "rescued",
            "homeless",
            "displaced",
            "arrested",
        ):
            ands = [n for n in range(first, i) if words[n] in ("and", ",")]
            return ands[-1] if ands else i
    return len(words)


def _subject(sentence: Sentence, cue: int, start: int) -> Quantity | None:
    """The first people named in the cue's clause. What stands between commas or after "including" is part of them."""
    words = sentence.words
    openers = [i + 1 for i in range(start, cue) if words[i] in _OPENERS and words[i + 1 : i + 2] != ["many"]]
    for first in reversed([start, *openers][-2:]):
        for i in range(first, cue):
            opens = i == first or words[i - 1] in ("and", ",", ")") or not any(sentence.terms[first:i])
            if opens and (found := people_at(sentence, i, cue)) and _is_subject(sentence, found.end, cue):
                return found
    # A headline has no verb: "Blast in Aden, 7 dead".
    return next(
        (it for i in range(max(cue - 3, start), cue) if (it := people_at(sentence, i, cue)) and it.counted), None
    )


def _is_subject(sentence: Sentence, end: int, cue: int) -> bool:
    """Whether no other clause begins between a noun phrase and the cue, as in "seven are missing and two are dead"."""
    between = sentence.words[end:cue]
    if between.count(",") >= 2:
        between = between[: between.index(",")] + between[len(between) - between[::-1].index(",") :]
    joined = "and" in between and any(
        people_at(sentence, i + 1, cue) for i in range(end, cue) if sentence.words[i] == "and"
    )
    return not joined and _OPENERS.isdisjoint(set(between) - {"found", "confirmed", "reported", "left", "said"})


def _counted_noun(sentence: Sentence, cue: int, start: int) -> Iterator[Found]:
    """ "Three deaths", "no injuries", "claimed the lives of two miners"."""
    words = sentence.words
    kinds: tuple[TollKind, ...] = (_NOUNS[words[cue]],) if words[cue] in _NOUNS else ("killed", "injured")
    if words[cue + 1 : cue + 2] == ["toll"]:
        return
    if "no" in words[max(cue - 5, start) : cue] and words[cue] != "lives":
        minor = not {"serious", "major", "threatening", "other"}.isdisjoint(words[max(cue - 2, 0) : cue])
        yield from (() if minor else ((kind, Quantity(0, True, cue), False) for kind in kinds))
    elif len(kinds) == 1 and words[cue + 1 : cue + 2] == ["of"] and kinds[0] == "killed":
        if victims := people_at(sentence, cue + 2, _next_cue(sentence, cue + 2)):
            yield "killed", victims, False
    elif len(kinds) == 1:
        for i in range(max(cue - 4, start), cue):
            found = people_at(sentence, i, cue) if number_at(sentence, i) else None
            if (
                found
                and found.counted
                and words[found.end : cue] in ([], ["their"], ["lost", "their"], ["lose", "their"])
            ):
                yield kinds[0], found, False
                return


def _latest_count(sentence: Sentence, cue: int) -> Quantity | None:
    """The number that a toll has come to: 19 in "rose from 12 to 19" and in "climbed to 19, up from 12"."""
    words = sentence.words
    for i in range(cue + 1, len(words) - 1):
        if words[i] in _RISES and (words[i] != "of" or i == cue + 1):
            found = people_at(sentence, i + 1, _next_cue(sentence, i + 1))
            if found and found.counted and found.number:
                return found
    return None


def _setting(sentence: Sentence, cue: int) -> tuple[bool, Period | None]:
    """Whether the cue's clause may be about the report's own event, and any date that it has."""
    at, text = sentence.starts[cue] - sentence.start, sentence.text
    cuts = [found.start() for found in _CLAUSE_END.finditer(text) if not text[: found.start()].endswith("years ")]
    first, end = max([0, *(cut for cut in cuts if cut < at)]), min([len(text), *(cut for cut in cuts if cut > at)])
    dates = [it for it in sentence.dates if it.period and not it.dateline and first <= it.start - sentence.start < end]
    nearest = min(dates, key=lambda date: abs(date.start - sentence.starts[cue]), default=None)
    return not _ELSEWHERE.search(text, first, end), nearest.period if nearest else None
