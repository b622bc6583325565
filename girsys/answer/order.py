"""Which event is "the first" or "the latest", when it is not certain which events are of the kind asked for."""

import math
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import islice, takewhile

from girsys.annotate.terms import term_of
from girsys.annotate.text import split_words
from girsys.answer.events import Candidate
from girsys.answer.options import Named, Option, log, log_odds
from girsys.answer.sentences import Sentence
from girsys.query.grammar.words import is_a, ordinal
from girsys.records.query import Order

_OWN = ("foretold", "vague", "recalled", "reader", "reread_lead", "speech_ahead", "reports")
# The most words of the noun phrase that an ordinal opens.
_PHRASE = 3


def order_options(order: Order, question: str, events: Sequence[Candidate]) -> list[Option[Candidate]]:
    """An event is the one wanted if it matches, and exactly `position` − 1 of those ahead of it do."""
    events = sorted(events, key=lambda e: e.period.first if e.period else date.min, reverse=order.from_end)
    best = max(event.match for event in events)
    odds = [event.match / (1 - event.match + 1e-9) * (1 - best + 1e-9) / (best + 1e-9) for event in events]
    in_place = _in_place([event.match for event in events], order.position)
    # The same, as if the best were nearly certain and only its equals could match.
    beside_best = _in_place([0.9 * each**2 for each in odds], order.position)
    phrase = _phrase(map(term_of, split_words(question.partition(order.text)[2]))) if order.text else []
    options: list[Option[Candidate]] = []
    for event, place, relative, share in zip(events, in_place, beside_best, odds, strict=True):
        features = {
            # With a weight of 1 and no other feature, the choice is the probability in the docstring.
            "likelihood": math.log(max(event.match * place, 1e-4)),
            "match": log_odds(event.match),
            "beside_best": log(share),
            "ahead": math.log1p(len(options)) / 3,
            "behind": log(event.probability / max(other.probability for other in events)),
            "in_place": log(place),
            "in_place_beside_best": log(relative),
            # The reader had the words of order in the question when it read, and not when it read again.
            "order_gain": event.features.get("reader", 0) - event.features.get("reread_lead", 0),
            **_ordinals(order, phrase, event.lead.best),
        }
        options.append(Option(event, features | {name: event.features.get(name, 0) for name in _OWN}))
    return options


def order_confidence_features(option: Option[Candidate]) -> Named:
    own = {name: option.features.get(name, 0) for name in ("match", "in_place", "says_position")}
    return {"bias": 1.0, "chosen": log_odds(option.probability), **own}


def _in_place(matches: Sequence[float], position: int) -> list[float]:
    """For each event, the probability that `position` − 1 of the earlier ones match: a Poisson binomial."""
    counts, found = [1.0, *[0.0] * (position - 1)], []
    for match in matches:
        found.append(counts[-1])
        counts = [same * (1 - match) + fewer * match for same, fewer in zip(counts, [0.0, *counts], strict=False)]
    return found


def _ordinals(order: Order, phrase: list[str], sentence: Sentence) -> Named:
    """What the report itself says of the order, and of what. "The first since 2017" is not the first."""
    words = sentence.words
    said = {i: position for i, word in enumerate(words) if (position := ordinal(word) or is_a(word, "foremost"))}
    if order.from_end:
        last = [_of_subject(phrase, sentence, i) for i, word in enumerate(words) if is_a(word, "hindmost")]
        features = {"says_first": float(1 in said.values()), "says_later": float(max(said.values(), default=0) > 1)}
        return features | {"says_last": max(last, default=0.0)}
    same = [i for i, position in said.items() if position == order.position and "since" not in words[i:]]
    return {
        "says_position": float(bool(same)),
        "says_of_subject": max((_of_subject(phrase, sentence, i) for i in same), default=0.0),
        "says_other": float(bool(said) and not same),
    }


def _phrase(terms: Iterable[str]) -> list[str]:
    """The terms up to the next stop word, which stand for the noun phrase that an ordinal opens."""
    return list(takewhile(bool, islice(terms, _PHRASE)))


def _of_subject(asked: list[str], sentence: Sentence, word: int) -> float:
    """How far the ordinal at this word is of the thing asked for: "first female judge" is not of a premier."""
    if sentence.words[word + 1 : word + 2] == ["time"]:
        return 1.0
    own = _phrase(sentence.terms[word + 1 :])
    hits = sum(word < hit[0] <= word + len(own) for hit in sentence.hits)
    return (hits / max(len(own), len(asked), 1)) ** 2
