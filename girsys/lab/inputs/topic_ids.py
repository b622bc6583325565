"""Pair the topic ids of two files that spell them differently: GeoTime-0001 and 1, GC026 and 026."""

import logging
import re
from collections import defaultdict
from collections.abc import Collection

from girsys.errors import InputError

log = logging.getLogger(__name__)


def match_topics(ids: Collection[str], judged: Collection[str], name: str, judge: str = "the qrels") -> dict[str, str]:
    """The judged topic for each of `ids` that has one. `name` and `judge` are the two sides in messages."""
    pairs = pair_topics(ids, judged)
    sure = {topic: other for topic, other in pairs.items() if topic != other}
    unsure = next((side for pair in _same_number(ids, judged) for side in pair if len(side) > 1), None)
    if ids and len(sure) == len(pairs) and (unsure or not sure):
        why = f", and {unsure[0]!r} and {unsure[1]!r} have the same number" if unsure else ""
        raise InputError(
            f"no topic id in common: {next(iter(ids))!r} in {name}, {next(iter(judged))!r} in {judge}{why}. "
            "Check that the two belong together, and give their topics the same ids"
        )
    if sure:
        example = next(iter(sure.items()))
        log.warning("%s: topics matched to %s by number, such as %s to %s", name, judge, *example)
    return pairs


def pair_topics(ids: Collection[str], judged: Collection[str]) -> dict[str, str]:
    """The pairs alone, with no notice and no error."""
    numbered = (pair for pair in _same_number(ids, judged) if len(pair[0]) == len(pair[1]) == 1)
    return {topic: topic for topic in ids if topic in judged} | {a: b for [a], [b] in numbered if _may_be_one(a, b)}


def listed(topics: Collection[str], most: int = 20) -> str:
    more = f" and {len(topics) - most} more" if len(topics) > most else ""
    return ", ".join(list(topics)[:most]) + more


def _same_number(ids: Collection[str], judged: Collection[str]) -> list[tuple[list[str], list[str]]]:
    ours, theirs = _by_number(ids), _by_number(judged)
    return [(ours[number], theirs[number]) for number in ours if number in theirs]


def _by_number(ids: Collection[str]) -> dict[str, list[str]]:
    groups = defaultdict(list)
    for topic in ids:
        # The last number, because GeoCLEF's ids begin with a DOI: 10.2452/76-GC.
        if numbers := re.findall(r"[0-9]+", topic):
            groups[numbers[-1].lstrip("0")].append(topic)
    return groups


def _may_be_one(first: str, second: str) -> bool:
    """Ids with different letters, such as GC001 and GeoTime-0001, belong to different sets of topics."""
    a, b = ("".join(filter(str.isalpha, topic)).casefold() for topic in (first, second))
    return a in b or b in a
