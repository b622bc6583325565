"""The days that an event's mentions give it, each with the features of their vote."""

import math
from collections.abc import Sequence

from girsys.answer.extract.dates import asked_features
from girsys.answer.logit import Features, log
from girsys.answer.question import Question
from girsys.answer.records import EventMention, relative_weights
from girsys.rank.features.table import MONTH
from girsys.records.period import Period


def probability_of(mention: EventMention, period: Period | None) -> float:
    return sum([date.probability for date in mention.dates if date.period == period])


def plainness(mentions: Sequence[EventMention], period: Period | None) -> float:
    """Near 1 if a mention that surely matches gives this date plainly."""
    found = [it.match * date.probability * date.plain for it in mentions for date in it.dates if date.period == period]
    return math.sqrt(max(found, default=0.0))


def day_options(question: Question, mentions: Sequence[EventMention]) -> dict[Period | None, Features]:
    """The mentions vote, by their weights. An event is undated only if none of them has a date."""
    weights = relative_weights(mentions)
    total = sum(weights)
    options: dict[Period | None, Features] = {}
    published = [
        (it.published, math.sqrt(weight)) for it, weight in zip(mentions, weights, strict=True) if it.published
    ]
    for period in dict.fromkeys(date.period for mention in mentions for date in mention.dates):
        if period is None:
            continue
        votes = [weight * probability_of(mention, period) for mention, weight in zip(mentions, weights, strict=True)]
        stated = [date for it in mentions for date in it.dates if date.period == period and date.evidence]
        held = [weight * _vaguely(mention, period) for mention, weight in zip(mentions, weights, strict=True)]
        features = {
            "votes": log(sum(votes) / total),
            "vote_share": sum(votes) / total,
            "best_vote": log(max(votes)),
            "plain": plainness(mentions, period),
            "stated": math.log1p(sum([date.probability for date in stated])),
            # Nothing is reported before it happens.
            "reported_before": max([weight for day, weight in published if day.last < period.first], default=0.0),
            "first_report": float(not stated and all(day.first >= period.first for day, _ in published)),
            "vague": float(period.days > 1),
            "held_votes": sum(held) / total,
        }
        options[period] = features | asked_features(period, question.conditions)
    return options or {None: {}}


def _vaguely(mention: EventMention, period: Period) -> float:
    """The probability that it gives only a week or a month that holds the period."""
    wider = [it for it in mention.dates if it.period and period.days < it.period.days <= MONTH + 1]
    return sum([it.probability for it in wider if it.period and it.period.contains(period)])
