"""Which event is "the first" or "the latest", when it is not certain which events are of the kind asked for."""

import math
from collections.abc import Sequence
from datetime import date

from girsys.answer.events import Candidate
from girsys.answer.options import Named, Option, crossed, log, log_odds
from girsys.query.grammar.words import ordinal
from girsys.records.query import Order

_OWN = ("foretold", "vague", "recalled", "reader", "subject_close", "weakest_term", "speech_ahead", "late", "reports")


def order_options(order: Order, events: Sequence[Candidate]) -> list[Option[Candidate]]:
    """An event is the one wanted if it matches, and exactly `position` − 1 of those ahead of it do."""
    events = sorted(events, key=lambda e: e.period.first if e.period else date.min, reverse=order.from_end)
    best = max(event.match for event in events)
    odds = [event.match / (1 - event.match + 1e-9) * (1 - best + 1e-9) / (best + 1e-9) for event in events]
    in_place = _in_place([event.match for event in events], order.position)
    # The same, as if the best were nearly certain and only its equals could match.
    beside_best = _in_place([0.9 * each**2 for each in odds], order.position)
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
            **_ordinals(order, event),
        }
        for trait, value in (("reported", order.reported), ("latest", order.from_end), ("later", order.position > 1)):
            features |= crossed({name: each for name, each in features.items() if "*" not in name}, trait, value)
        options.append(Option(event, features | {name: event.features.get(name, 0) for name in _OWN}))
    return options


def order_confidence_features(option: Option[Candidate]) -> Named:
    own = {name: option.features[name] for name in ("match", "in_place", "says_position")}
    return {"bias": 1.0, "chosen": log_odds(option.probability), **own}


def _in_place(matches: Sequence[float], position: int) -> list[float]:
    """For each event, the probability that `position` − 1 of the earlier ones match: a Poisson binomial."""
    counts, found = [1.0, *[0.0] * (position - 1)], []
    for match in matches:
        found.append(counts[-1])
        counts = [same * (1 - match) + fewer * match for same, fewer in zip(counts, [0.0, *counts], strict=False)]
    return found


def _ordinals(order: Order, event: Candidate) -> Named:
    said = set(map(ordinal, event.lead.best.words)) - {0}
    position = not order.from_end and order.position in said
    return {"says_position": float(position), "says_other": float(bool(said) and not position)}
