"""Features of whether two mentions tell of the same event: by their days, places, names, tolls and wording."""

import math
from typing import Final

from girsys.annotate.distance import EARTH_RADIUS_KM
from girsys.answer.extract.dates import days_between
from girsys.answer.logit import Features, Models
from girsys.answer.records import EventMention
from girsys.records.period import Period
from girsys.records.place import Place

# One report names the village, and another the city nearby.
CLOSE_KM: Final = 40
_AREAS: Final = ("province", "country")
_LIKELIEST: Final = 3
# What befalls one person is a small event, and many are alike. An outbreak or a war lasts for months.
_BY_KIND: Final = {
    "personal": ("bias", "names_shared", "names_differ", "other_town", "wording_root", "same_country"),
    "lasting": ("bias", "days_apart", "other_day"),
}


def link_probability(a: EventMention, b: EventMention, models: Models) -> float:
    """An event with no name is not in two countries, nor in two places far apart that its reports tie to it.

    The weights cannot learn that: few tables have two such events on one day, and many reports have a wrong town.
    """
    features = link_features(a, b)
    attached = min([max([it.attached for it in mention.places[:_LIKELIEST]], default=0.0) for mention in (a, b)])
    apart = max(features["other_country"] * (1 - features["named"]) ** 2, features["no_town_shared"] * attached)
    return models.judge("link", features) * (1 - apart)


def link_features(a: EventMention, b: EventMention) -> Features:
    if a.published and b.published and a.published.first > b.published.first:
        a, b = b, a
    apart = days_between(a.published, b.published) if a.published and b.published else 0
    shared, wording = len(a.names & b.names), len(a.terms & b.terms) / math.sqrt(len(a.terms) * len(b.terms) or 1)
    numbers = [{term for term in it.terms if term[0].isdigit()} for it in (a, b)]
    features = _days(a, b) | _places(a, b)
    features |= {
        "bias": 1.0,
        "long": a.features["long"] * b.features["long"],
        "named": a.features["named"],
        # A report that states the same day and town is of the event, however late it comes.
        "published_apart": math.log1p(apart) / 3 * (1 - features["same_day"] * features["same_town"]),
        "names_shared": math.log1p(shared),
        "names_differ": float(bool(a.names and b.names) and not shared),
        "wording": wording,
        "wording_root": math.sqrt(wording),
        "numbers_shared": len(numbers[0] & numbers[1]) / math.sqrt(len(numbers[0]) * len(numbers[1]) + 1),
        "toll_falls": float(0 < _dead(b) < _dead(a)),
    }
    close = features["same_day"] + features["near_day"]
    features["same_day*same_town"], features["same_day*named"] = (
        close * features["same_town"],
        close * features["named"],
    )
    features["same_day*short"] = features["same_day"] * (1 - features["long"])
    # The reports of a named event may each name another town.
    for name in ("other_town", "no_town_shared"):
        features[name] *= 1 - features["named"]
    # A follow-up seldom gives the day again.
    undated = sum([date.probability for date in b.dates if not date.period or date.period.days > 1])
    features["undated"] = undated * (1 - max(features["other_town"], features["other_country"]))
    features["undated*apart"] = undated * features["published_apart"]
    for kind, names in _BY_KIND.items():
        if a.features[kind]:
            features |= {f"{name}*{kind}": features[name] for name in names}
    return features


def kilometres(a: Place, b: Place) -> float:
    """As on a flat map, which is near enough to tell near from far."""
    east = ((a.lon - b.lon + 180) % 360 - 180) * math.cos(math.radians((a.lat + b.lat) / 2))
    return EARTH_RADIUS_KM * math.radians(math.hypot(a.lat - b.lat, east))


def _days(a: EventMention, b: EventMention) -> Features:
    same = near = stated_apart = gap = known = 0.0
    for one in a.dates[:_LIKELIEST]:
        for other in b.dates[:_LIKELIEST]:
            if one.period and other.period:
                both, days = one.probability * other.probability, days_between(one.period, other.period)
                exact = _are_days(one.period, other.period)
                same += both * (days == 0 and exact)
                near += both * (days <= 1 and not (days == 0 and exact))
                stated_apart += both * bool(days and one.evidence and other.evidence)
                gap, known = gap + both * math.log1p(days), known + both
    return {
        "same_day": math.sqrt(same),
        "near_day": near,
        "other_day": stated_apart,
        "days_apart": gap / (known or 1) / 3,
    }


def _are_days(one: Period, other: Period) -> bool:
    return one.first == one.last and other.first == other.last


def _places(a: EventMention, b: EventMention) -> Features:
    """The towns and areas agree by their likeliest pair. They differ only where no likely pair agrees."""
    agreed = dict.fromkeys(("town", *_AREAS), 0.0)
    differs, close = dict(agreed), 0.0
    for one in a.places[:_LIKELIEST]:
        for other in b.places[:_LIKELIEST]:
            here, there, both = one.place, other.place, math.sqrt(one.probability * other.probability)
            assert here and there
            if here.kind == "town" and there.kind == "town":
                if here.id == there.id:
                    agreed["town"] = max(agreed["town"], both)
                elif not (here.locality or there.locality) and kilometres(here, there) < CLOSE_KM:
                    close = max(close, both)
                else:
                    differs["town"] = max(differs["town"], both)
            for kind in _AREAS:
                if (own := _area(here, kind)) and (its := _area(there, kind)):
                    side = agreed if own == its else differs
                    side[kind] = max(side[kind], both)
    other_province = max(differs["province"] - agreed["province"], 0.0)
    if not (agreed["town"] or differs["town"] or close or agreed["province"]):
        # A report that names only another province has another town too.
        differs["town"] = other_province
    return {
        "same_town": agreed["town"],
        "other_town": max(differs["town"] - max(agreed["town"], close), 0.0),
        "no_town_shared": differs["town"] * (not close and _towns(a).isdisjoint(_towns(b))),
        "same_country": agreed["country"],
        "other_country": max(differs["country"] - agreed["country"], 0.0),
    }


def _towns(mention: EventMention) -> set[int]:
    return {it.place.id for it in mention.places if it.place and it.place.kind == "town"}


def _area(place: Place, kind: str) -> int:
    if place.kind == kind:
        return place.id
    for area in place.within:
        if area.kind == kind:
            return area.id
    return 0


def _dead(mention: EventMention) -> int:
    return max([toll.number for toll in mention.tolls if toll.kind == "killed" and toll.counted], default=0)
