"""The one event that a question means, and the confidence that it is the right answer."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from girsys.answer.extract.dates import asked_features
from girsys.answer.logit import Features, Models, log, log_odds
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, ScoredEvent
from girsys.answer.render.events import place_at_level
from girsys.answer.score.features import choice_options, is_rival
from girsys.answer.score.order import order_options
from girsys.answer.score.rows import score_rows
from girsys.records.place import Place

# A limit on the work done: the events that get a confidence.
_KEPT = 5
_OVER_MATCH = 3


class Ranked(NamedTuple):
    """An event with its share, and the features that gave it that."""

    event: EventCluster
    share: float
    features: Features


def choose_event(question: Question, events: Sequence[EventCluster], models: Models) -> list[ScoredEvent]:
    """Best first. The confidence falls when another event, or another date of this one, fits nearly as well."""
    ranked = ranked_events(question, events, models)
    scored = [
        ScoredEvent(event, share, min(models.judge("confidence", features), _ceiling(question, event)))
        for (event, share, _), features in zip(ranked, confidence_options(question, ranked, models), strict=False)
    ]
    return sorted(scored, key=lambda each: not each.confidence)


def ranked_events(question: Question, events: Sequence[EventCluster], models: Models) -> list[Ranked]:
    options = order_options(question, events, models) if question.query.order else choice_options(question, events)
    shares = models.choose("order" if question.query.order else "choice", options)
    return sorted([Ranked(*each) for each in zip(events, shares, options, strict=True)], key=lambda it: -it.share)


def is_ruled_out(question: Question, event: EventCluster) -> bool:
    """Whether it lies well outside the period asked for, or happened to someone else."""
    period = event.period
    return not event.lead.match or bool(period and asked_features(period, question.conditions)["far_outside"])


def _ceiling(question: Question, event: EventCluster) -> float:
    """The fit is on archives, where a poor match has rivals. In a small index it may have none, and is no surer.

    A long question has words that no report has, and so matches less.
    """
    over = max(_OVER_MATCH, len(question.slots))
    return 0.0 if is_ruled_out(question, event) else over * max(mention.match for mention in event.mentions)


def confidence_options(question: Question, ranked: Sequence[Ranked], models: Models) -> list[Features]:
    """For the first few. Where any event of the kind will do, rivals take nothing from one that is."""
    query, events, options = question.query, [it.event for it in ranked], []
    rows = [row.confidence for row in score_rows(question, events, models)] if question.indefinite else []
    where, ordered = float(query.sought == "place"), float(query.order is not None)
    allowed = question.allowed(it.place for it in events[:_KEPT] if it.place)
    for i, (event, _, own) in enumerate(ranked[:_KEPT]):
        definite = 1 - question.indefinite * (rows[i] / (max(rows) or 1)) ** 2 if rows else 1.0
        rivals = [(other, share) for other, share, _ in ranked if is_rival(event, other)]
        chosen = 1 - definite * sum([share for _, share in rivals])
        rival = max((other.lead.match * min(share / (chosen or 1), 1) ** 0.5 for other, share in rivals), default=0)
        agreed = 1 - definite * (1 - own.get("agreement", 0.0))
        dating = {
            name: own[name] * (1 - where) for name in ("lead_date", "vague", "reported*long", "plain", "date_asserted")
        }
        place = place_at_level(event, query.wanted.place)
        placed = _place_agreement(place.place, ranked) if where else 0.0
        others = [it.lead.match for it, _ in rivals]
        features = {
            "inherited": own.get("inherited", 0.0) * (1 - where),
            "place_agreed": placed,
            "log_place_agreed": log(placed) * where,
            "chosen*when": chosen * (1 - where),
            "log_chosen*when": log(chosen) * (1 - where),
            "placed_elsewhere": float(
                allowed is not None and event.place is not None and event.place.id not in allowed
            ),
            "crowd": math.log1p(sum(min(it / (event.lead.match or 1), 1) ** 2 for it in others)) * definite,
            "rival_date": event.dates[1].probability * (1 - where) if event.dates[1:] else 0.0,
            "chosen": chosen,
            "log_chosen": log(chosen),
            "agreed": agreed * (1 - where) * (1 - ordered),
            "rival": rival * definite,
            "where": where,
            "place*where": log_odds(place.probability) * where,
            "ordered": ordered,
        }
        options.append(own | dating | features)
    return options


def _place_agreement(place: Place | None, ranked: Sequence[Ranked]) -> float:
    """The probability over all the events that the answer lies in this place."""
    return sum(
        share * likely.probability
        for event, share, _ in ranked
        for likely in event.places
        if likely.place and (place == likely.place or place in likely.place.within)
    )
