"""The date, the place and the tolls that an event's mentions agree on."""

import math
from collections.abc import Iterable, Sequence
from typing import Final

from girsys.answer.extract.dates import asked_features, days_between
from girsys.answer.logit import Features, Models, log
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, EventMention, LikelyDate, LikelyPlace, Toll, TollKind
from girsys.rank.features.table import MONTH
from girsys.records.answer import Evidence
from girsys.records.period import Period
from girsys.records.place import Place

_AREAS: Final = ("province", "country")
# Limits on the work done: the places weighed for an event, and the values kept.
_PLACES, _KEPT = 12, 6
# A mention with less of the best one's match than this is too doubtful to give the toll.
_DOUBTFUL: Final = 0.1
# The probability of its country from which a place is given.
_PLACED: Final = 0.6


def event_of(
    question: Question, mentions: Sequence[EventMention], reports: Iterable[str], models: Models
) -> EventCluster:
    """Its best mention is the one that most surely tells of it on its date."""
    options = day_options(question, mentions)
    found = zip(options, models.choose("day", list(options.values())), strict=True)
    ranked = sorted(found, key=lambda pair: -pair[1])[:_KEPT]
    best = sorted(mentions, key=lambda mention: -mention.weight * (0.1 + probability_of(mention, ranked[0][0])))
    dates = tuple(LikelyDate(period, probability, _dated_by(best, period)) for period, probability in ranked)
    sites = site_options(question, best)
    chosen = sorted(zip(sites, models.choose("site", list(sites.values())), strict=True), key=lambda pair: -pair[1])
    places = tuple(LikelyPlace(place, probability, placed_by(best, place)) for place, probability in chosen[:_KEPT])
    if question.query.sought != "place" and country_share(places) < _PLACED:
        # No place is better than one that is probably in the wrong country.
        places = (LikelyPlace(None, 1 - country_share(places)), *(likely for likely in places if likely.place))
    ids = dict.fromkeys((*(id for mention in best for id in mention.reports), *reports))
    return EventCluster(tuple(best), tuple(ids), dates, places)


def country_share(places: Sequence[LikelyPlace]) -> float:
    """The probability of the first place's country; 1 if it has none."""
    country = places[0].place.country if places[0].place else ""
    return sum([it.probability for it in places if it.place and it.place.country == country]) if country else 1.0


def probability_of(mention: EventMention, period: Period | None) -> float:
    return sum([date.probability for date in mention.dates if date.period == period])


def plainness(mentions: Sequence[EventMention], period: Period | None) -> float:
    """Near 1 if a mention that surely matches gives this date plainly."""
    found = [it.match * date.probability * date.plain for it in mentions for date in it.dates if date.period == period]
    return math.sqrt(max(found, default=0.0))


def day_options(question: Question, mentions: Sequence[EventMention]) -> dict[Period | None, Features]:
    """The mentions vote, by their weights. An event is undated only if none of them has a date."""
    weights = _relative(mentions)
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
        held = sum([weight * date.probability for it, weight in zip(mentions, weights, strict=True) for date in it.dates if date.period and date.period != period and date.period.days <= MONTH + 1 and date.period.contains(period)])
        features = {
            "votes": log(sum(votes) / total),
            "vote_share": sum(votes) / total,
            "best_vote": log(max(votes)),
            "plain": plainness(mentions, period),
            "any_vote": max([probability_of(mention, period) for mention in mentions]),
            "stated": math.log1p(sum([date.probability for date in stated])),
            # Nothing is reported before it happens.
            "reported_before": max([weight for day, weight in published if day.last < period.first], default=0.0),
            "first_report": float(not stated and all(day.first >= period.first for day, _ in published)),
            "vague": float(period.days > 1),
            "held_votes": held / total,
        }
        options[period] = features | asked_features(period, question.conditions)
    return options or {None: {}}


def site_options(question: Question, mentions: Sequence[EventMention]) -> dict[Place | None, Features]:
    """Each place that a mention gives, and its province and country. None is no place."""
    named: dict[Place, float] = {}
    located: dict[Place, float] = {}
    finer: dict[Place, float] = {}
    total: dict[Place, float] = {}
    counts: dict[Place, float] = {}
    leading: dict[Place, float] = {}
    plain: dict[Place, float] = {}
    dated: dict[Place, float] = {}
    attached: dict[Place, float] = {}
    filed: dict[Place, float] = {}
    for mention, weight in zip(mentions, _relative(mentions), strict=True):
        counted = set()
        for likely in mention.places:
            # A weak report may be the only one that names the town.
            place, value = likely.place, weight**0.25 * likely.probability
            assert place
            named[place], counts[place] = (
                max(named.get(place, 0.0), value),
                counts.get(place, 0.0) + weight * likely.count,
            )
            plain[place] = max(plain.get(place, 0.0), likely.plain * math.sqrt(mention.match) * weight**0.25)
            if likely.evidence == mention.dates[0].evidence:
                dated[place] = max(dated.get(place, 0.0), value)
            for area in (place, *place.within):
                attached[area] = max(attached.get(area, 0.0), likely.attached * weight**0.25)
                filed[area] = max(filed.get(area, 0.0), likely.dateline * weight**0.25)
                if area is not place:
                    finer[area] = max(finer.get(area, 0.0), value)
                if area not in counted and (area is place or area.kind in _AREAS):
                    counted.add(area)
                    leading[area] = max(leading.get(area, 0.0), weight * likely.probability)
                    located[area], total[area] = max(located.get(area, 0.0), value), total.get(area, 0.0) + value
    query, allowed = question.query, question.allowed(located)
    asked = {where.place for where in question.conditions.places if where.place}
    acting = {where.place for where in question.subject.places}
    best_town = max([value for place, value in named.items() if place.kind == "town"], default=0.0)
    sought, long = float(query.sought == "place"), mentions[0].features["long"]
    options: dict[Place | None, Features] = {}
    for place in sorted(located, key=lambda place: -located[place])[:_PLACES]:
        town, own = float(place.kind == "town"), named.get(place, 0.0)
        country = next((area for area in place.within if area.kind == "country"), place)
        options[place] = {
            "located": log(located[place]),
            "named": own,
            "attached": attached[place],
            "country_attached": attached[country],
            "country_filed": filed[country],
            "filed_abroad": (max(filed.values()) - filed[country]) * (1 - attached[country]),
            "country_acts": float(country in acting),
            "countryless": float(not place.country),
            "leading*sought": leading[place] * sought,
            "plain": plain.get(place, 0.0),
            "dated*town": dated.get(place, 0.0) * town,
            "size": math.log10(10 + place.population) / 6 * town,
            "leading": leading[place],
            "log_leading": log(leading[place]),
            "country_leading": leading.get(country, 0.0),
            "named*town": log(own) * town,
            "behind_best_town": log(own / best_town) if town and best_town else 0.0,
            "agreed": math.log1p(total[place]),
            "country_located": located.get(country, 0.0),
            "has_finer": finer.get(place, 0.0),
            "repeated*town": math.log1p(counts.get(place, 0.0)) * town,
            "town": town,
            "town*long": town * long,
            "country": float(place.kind == "country"),
            "wide": float(place.kind in ("region", "continent")),
            "unlisted": float(bool(place.locality)),
            "asked": float(place in asked),
            "asked*sought": float(place in asked) * sought,
            "not_allowed": float(allowed is not None and place.id not in allowed),
            "at_level": float(place.kind == query.wanted.place),
        }
    countries = math.log1p(sum([value for place, value in located.items() if place.kind == "country"]))
    nowhere = {"none*unattached": 1 - max(attached.values(), default=0.0), "none*countries": countries}
    nowhere["none*long"] = long
    nowhere["none*asked"] = float(allowed is not None)
    return options | {None: nowhere | {"none": 1.0, "none*sought": sought}}


def toll_of(event: EventCluster, kind: TollKind) -> Toll | None:
    """The latest count. A lower one replaces it only if it is called the toll, since a follow-up may tell of a few."""
    least = _DOUBTFUL * max(mention.match for mention in event.mentions)
    chosen: Toll | None = None
    for mention in sorted(event.mentions, key=lambda mention: (mention.evidence.published or "", mention.weight)):
        own = [toll for toll in mention.tolls if toll.kind == kind and _is_of(toll, event.period)]
        toll = next((toll for toll in own if toll.counted and toll.number), own[0] if own else None)
        if toll and (mention.match >= least or toll.official):
            rises = chosen is None or (toll.counted, toll.number) > (
                chosen.counted and chosen.number > 0,
                chosen.number,
            )
            chosen = toll if rises or toll.official else chosen
    return chosen


def tolls_agreed(event: EventCluster) -> tuple[Toll | None, Toll | None]:
    """The dead and the injured. One man who was shot and later died is not also one injured."""
    killed, injured = toll_of(event, "killed"), toll_of(event, "injured")
    if killed and injured and killed.number and not injured.counted:
        sentences = {toll.evidence for mention in event.mentions for toll in mention.tolls if toll.kind == "killed"}
        both = [t for it in event.mentions for t in it.tolls if t.kind == "injured" and t.evidence in sentences]
        injured = both[0] if both else None
    return killed, injured


def placed_by(mentions: Sequence[EventMention], place: Place | None) -> Evidence | None:
    """The sentence that most surely puts the event at this place, or inside it."""
    found = [
        (likely.probability * weight**0.25 * (1 + (likely.place == place)), likely.evidence)
        for mention, weight in zip(mentions, _relative(mentions), strict=True)
        for likely in mention.places
        if likely.place and (likely.place == place or place in likely.place.within)
    ]
    return max(found, key=lambda pair: pair[0])[1] if found else None


def _dated_by(mentions: Sequence[EventMention], period: Period | None) -> Evidence | None:
    return next(
        (date.evidence for it in mentions for date in it.dates if date.period == period and date.evidence), None
    )


def _is_of(toll: Toll, period: Period | None) -> bool:
    """A count is dated by its event, or by the day on which it was given."""
    if toll.period is None or period is None:
        return True
    later = toll.period.days <= MONTH and toll.period.first >= period.first
    return later or days_between(toll.period, period) <= 1


def _relative(mentions: Sequence[EventMention]) -> list[float]:
    best = max([mention.weight for mention in mentions])
    return [max(mention.weight / best, 1e-6) if best else 1.0 for mention in mentions]
