"""The date, the place and the tolls that an event's mentions agree on."""

from collections.abc import Iterable, Sequence
from typing import Final

from girsys.answer.cluster.days import day_options, probability_of
from girsys.answer.cluster.sites import site_options
from girsys.answer.extract.dates import days_between
from girsys.answer.logit import Models
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, EventMention, LikelyDate, LikelyPlace, Toll, TollKind, relative_weights
from girsys.rank.features.table import MONTH
from girsys.records.answer import Evidence
from girsys.records.period import Period
from girsys.records.place import Place

# A limit on the work done: the dates and the places that an event keeps.
_KEPT: Final = 6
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


def toll_of(event: EventCluster, kind: TollKind) -> Toll | None:
    """The latest count. A lower one replaces it only if it is called the toll, since a follow-up may tell of a few."""
    least = _DOUBTFUL * max(mention.match for mention in event.mentions)
    chosen: Toll | None = None
    by_date = sorted(event.mentions, key=lambda mention: (mention.evidence.published or "", mention.weight))
    giving = [mention for mention in by_date if any(toll.kind == kind and toll.number for toll in mention.tolls)]
    if kind == "killed" and len(giving) == 1 and _is_outvoted(giving[0], event, by_date):
        return None
    for mention in by_date:
        own = [toll for toll in mention.tolls if toll.kind == kind and _is_of(toll, event.period)]
        toll = next((toll for toll in own if toll.counted and toll.number), own[0] if own else None)
        if toll and (mention.match >= least or toll.official):
            rises = chosen is None or (toll.counted, toll.number) > (
                chosen.counted and chosen.number > 0,
                chosen.number,
            )
            chosen = toll if rises or toll.official else chosen
    return chosen


def _is_outvoted(mention: EventMention, event: EventCluster, by_date: list[EventMention]) -> bool:
    """Deaths are not left out of later reports. If those tell only of the injured, this one's are another event's."""
    later = [it for it in by_date if it is not mention and it.tolls]
    later = [it for it in later if (it.evidence.published or "") >= (mention.evidence.published or "")]
    return mention is not event.lead and len(later) > 1


def tolls_agreed(event: EventCluster) -> tuple[Toll | None, Toll | None]:
    """The dead and the injured. One man who was shot and later died is not also one injured."""
    killed, injured = toll_of(event, "killed"), toll_of(event, "injured")
    if killed and injured and killed.number and not injured.counted:
        sentences = {toll.evidence for mention in event.mentions for toll in mention.tolls if toll.kind == "killed"}
        both = [t for it in event.mentions for t in it.tolls if t.kind == "injured" and t.evidence in sentences]
        injured = both[0] if both else None
    # Where some died, "nobody was hurt" in another sentence is said of one train or one street.
    if killed and injured and killed.number and not injured.number and injured.evidence != killed.evidence:
        injured = None
    return killed, injured


def placed_by(mentions: Sequence[EventMention], place: Place | None) -> Evidence | None:
    """The sentence that most surely puts the event at this place, or inside it."""
    found = [
        (likely.probability * weight**0.25 * (1 + (likely.place == place)), likely.evidence)
        for mention, weight in zip(mentions, relative_weights(mentions), strict=True)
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
