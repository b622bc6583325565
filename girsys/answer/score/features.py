"""Features of an event: its own, and of how it stands among the others that were found."""

import math
from collections import defaultdict
from collections.abc import Sequence

from girsys.answer.cluster.consensus import country_share
from girsys.answer.cluster.days import plainness, probability_of
from girsys.answer.extract.dates import asked_features, days_between
from girsys.answer.extract.localities import are_apart
from girsys.answer.logit import Features, log, log_odds
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, EventMention
from girsys.rank.features.table import MONTH, WEEK
from girsys.records.period import Period

_FAINT = 0.005
_OF_DATING = (
    "other_verb*trigger",
    "told",
    "attributive*other",
    "aftermath",
    "sequel",
    "other_place",
    "nameless*trigger",
)
# The odds that the event which a report recalls is none of those found.
_NOT_FOUND = 0.1


def own_features(question: Question, event: EventCluster) -> Features:
    """With those of its best mention."""
    lead, period, date = event.lead, event.period, event.dates[0]
    agreeing = [(mention, probability_of(mention, period)) for mention in event.mentions]
    age = (lead.published.first - period.last).days if period and lead.published else 0
    features = {
        **lead.features,
        "bias": 1.0,
        "match": log_odds(max(mention.match for mention in event.mentions)),
        "lead_match": log_odds(lead.match),
        "dated_match": max(mention.match * agreed for mention, agreed in agreeing),
        # Copies add little, so their count is damped twice.
        "reports": math.log1p(math.log1p(sum(mention.match * agreed for mention, agreed in agreeing))),
        "date": log_odds(date.probability),
        "lead_undated": probability_of(lead, None),
        **{
            f"{name}_share": mean_of(event, name)
            for name in ("reversed", "swapped", "subject_unattested", "ever_displaced")
        },
        "plain": plainness(event.mentions, period),
        "country": country_share(event.places),
        "lead_date": agreeing[0][1],
        "stated": float(date.evidence is not None),
        "reported*long": float(date.evidence is None) * lead.features["long"],
        "vague": float(period is None or period.days > 1),
        "recalled": math.log1p(max(age, 0)) / math.log(365),
        "date_asserted": max(
            it.match * each.asserted * each.probability * (each.period == period)
            for it in event.mentions
            for each in it.dates
        ),
        "low_match": log(min(3 * max(mention.match for mention in event.mentions), 1.0)),
        "fresh": 1 - lead.features.get("stale", 1.0),
        "has_toll": float(any(mention.tolls for mention in event.mentions)),
    }
    dating = next((it.features for mention in event.mentions for it in mention.dates if it.period == period), {})
    features |= {f"date_{name}": dating.get(name, 0.0) for name in _OF_DATING}
    features["date_beside*named"] = dating.get("stated", 0.0) * (1 - dating.get("cover", 0.0)) * question.named
    features["unplain*named"] = (1 - features["plain"]) * question.named
    attested = max([it.features.get("attested", 0.0) for it in event.mentions])
    features["unattested*person"] = (1 - attested) * lead.features["personal"] * bool(question.names)
    return features | (asked_features(period, question.conditions) if period else {})


def mean_of(event: EventCluster, name: str) -> float:
    """Of its mentions, those that have the feature. Among many, one is bound to read the wrong way."""
    return sum(mention.features.get(name, 0.0) for mention in event.mentions) / len(event.mentions)


def timing(events: Sequence[EventCluster], weights: Sequence[float]) -> list[Features]:
    """How much like each the events just before and after it are. A first report has others after it, none before."""
    dated = sorted((event.period.first.toordinal(), i) for i, event in enumerate(events) if event.period)
    found = [dict.fromkeys(("follows", "followed", "earlier"), 0.0) for _ in events]
    for at, (day, i) in enumerate(dated):
        for earlier_day, j in dated[max(at - 12, 0) : at]:
            a, b = events[j].place, events[i].place
            if earlier_day == day or (a and b and a.country and b.country and a.country != b.country):
                continue
            before = min(weights[j] / (weights[i] or 1e-9), 1.0) ** 0.5
            found[i]["earlier"] = max(found[i]["earlier"], before)
            if day - earlier_day <= 2 * MONTH:
                near = (0.3 if a and b and are_apart(a, b) else 1.0) / math.sqrt(1 + (day - earlier_day) / 3)
                found[i]["follows"] = max(found[i]["follows"], before * near)
                found[j]["followed"] = max(
                    found[j]["followed"], near * min(weights[i] / (weights[j] or 1e-9), 1) ** 0.5
                )
    return found


def typicality(events: Sequence[EventCluster]) -> list[float]:
    """Events of one kind are told in like words: the cosine of each with the sum of the others that match."""
    centre: dict[str, float] = defaultdict(float)
    for event in events:
        for term in event.lead.terms:
            centre[term] += event.lead.match**2
    square, found = sum([value * value for value in centre.values()]), []
    for event in events:
        terms, own = event.lead.terms, event.lead.match**2
        product = sum([centre[term] for term in terms])
        rest = max(square - 2 * own * product + own**2 * len(terms), 0.0)
        found.append(3 * (product - own * len(terms)) / math.sqrt((rest + 1) * len(terms) or 1))
    return found


def _agreement(event: EventCluster, events: Sequence[EventCluster]) -> float:
    """The weight of all mentions, its own or not, that give its date."""
    return sum(it.weight * probability_of(it, event.period) for other in events for it in other.mentions)


def _inherited(events: Sequence[EventCluster]) -> list[float]:
    """What each gains from the reports that give no day, or only a week or a month, and may be recalling it.

    Such a report's weight is shared among the events before it in its country, by how like news of the subject
    they are, and by their nearness.
    """
    found = [0.0] * len(events)
    news = [max(it.match * probability_of(it, event.period) for it in event.mentions) for event in events]
    days = [it.period if it.period and it.period.days == 1 else None for it in events]
    countries = [it.place.country if it.place else None for it in events]
    for own, country in zip(events, countries, strict=True):
        near = [None if country and other and other != country else days[i] for i, other in enumerate(countries)]
        for mention in own.mentions:
            for date in mention.dates:
                if (date.period and date.period.days == 1) or mention.weight * date.probability < _FAINT:
                    continue
                odds = [news[i] * _recalls(mention, date.period, day) if day else 0.0 for i, day in enumerate(near)]
                total = sum(odds) + _NOT_FOUND
                for i, each in enumerate(odds):
                    found[i] += mention.weight * date.probability * each / total
    return found


def _recalls(mention: EventMention, period: Period | None, day: Period) -> float:
    if period:
        return float(period.contains(day))
    age = (mention.published.first - day.last).days if mention.published else 0
    return 1 / math.sqrt(1 + age / MONTH) if age > 0 else 0.0


def _is_abroad(event: EventCluster, other: EventCluster) -> bool:
    a, b = event.place, other.place
    return bool(a and b and a.country and b.country and a.country != b.country)


def is_rival(event: EventCluster, other: EventCluster) -> bool:
    """Whether answering with the other would be another answer."""
    return other is not event and (
        _is_abroad(event, other) or not (event.period and other.period) or days_between(event.period, other.period) > 0
    )


def mass(event: EventCluster) -> float:
    return sum(mention.weight for mention in event.mentions)


def _looked_back_on(period: Period | None, recalling: list[tuple[Period, float]]) -> float:
    """A later report that recalls such an event with no date speaks for those before it, and most for the nearest."""
    ages = [((published.first - period.last).days, weight) for published, weight in recalling] if period else []
    return math.fsum([weight / math.log2(2 + age / WEEK) for age, weight in ages if age > 0])


def choice_options(question: Question, events: Sequence[EventCluster]) -> list[Features]:
    masses, options = list(map(mass, events)), []
    recalling = [
        (it.published, it.weight * max(probability_of(it, None), it.features["looks_back"]))
        for event in events
        for it in event.mentions
        if it.published
    ]
    for event, own, timed, gained in zip(events, masses, timing(events, masses), _inherited(events), strict=True):
        features = own_features(question, event) | timed
        agreed = _agreement(event, events)
        features |= {"inherited": gained, "supported": log(agreed + gained)}
        features |= {"mass": log(own), "agreement": agreed, "agreed": log(agreed)}
        features["looked_back_on"] = _looked_back_on(event.period, recalling)
        options.append(features)
    return options
