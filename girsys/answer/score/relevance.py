"""Each mention's say in the answer to one question, by its match, its rank and the place and period asked for."""

from collections.abc import Sequence
from dataclasses import replace

from girsys.answer.extract.dates import asked_features
from girsys.answer.logit import Features, Models, log, log_odds
from girsys.answer.question import Question
from girsys.answer.records import EventMention
from girsys.rank.features.table import MONTH, WEEK


def weighed(
    question: Question, mentions: Sequence[EventMention], odds: Sequence[float], models: Models
) -> list[EventMention]:
    """Best first, with weights that add up to 1. `odds` are their reports' by the ranking, over the best one's."""
    options = relevance_options(question, mentions, odds)
    found = zip(mentions, options, models.choose("relevance", options), strict=True)
    each = [replace(it, weight=weight * bool(it.match), features={**it.features, **own}) for it, own, weight in found]
    return sorted(each, key=lambda mention: -mention.weight)


def relevance_options(question: Question, mentions: Sequence[EventMention], odds: Sequence[float]) -> list[Features]:
    allowed = question.allowed(it.place for mention in mentions for it in mention.places if it.place)
    options = []
    for mention, own in zip(mentions, odds, strict=True):
        outside = [
            date.probability * asked_features(date.period, question.conditions)["far_outside"]
            for date in mention.dates
            if date.period
        ]
        features = {"match": log_odds(mention.match), "rank": log(own), "rank_share": own, "other_time": sum(outside)}
        features["undated"] = sum(date.probability for date in mention.dates if not date.period)
        long = mention.features["long"]
        features |= {"rank*short": log(own) * (1 - long), "match*long": features["match"] * long}
        features["plain"] = max(date.probability * date.plain for date in mention.dates)
        features["rank*wordy"] = log(own) * (1 - mention.features["short"])
        features["match*wordy"] = features["match"] * (1 - mention.features["short"])
        if (now := question.query.now) and mention.published:
            # Someone who gives the day of asking mostly means that week's news.
            age = (now - mention.published.first).days
            features["stale"] = 1 - (age >= 0) / (1 + (age / WEEK) ** 2)
            features |= {"rank*now": log(own), "rank_share*now": own}
            features["very_stale"] = float(not 0 <= age <= MONTH)
        if allowed is not None:
            inside = max((it.probability for it in mention.places if it.place and it.place.id in allowed), default=0)
            features["elsewhere"] = max(mention.places[0].probability - inside, 0.0) if mention.places else 0.0
            features["not_there"] = 1 - inside
        options.append(features)
    return options
