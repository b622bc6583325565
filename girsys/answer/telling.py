"""A chosen event as it is given: at the level asked for, with its evidence and the other values it could have."""

from collections.abc import Sequence

from girsys.answer.events import Candidate
from girsys.answer.localities import on_the_map
from girsys.answer.places import at_level
from girsys.answer.reports import Report
from girsys.rank.conditions import month_of, year_of
from girsys.records.answer import DateAnswer, Event, PlaceAnswer
from girsys.records.period import Period
from girsys.records.place import Place
from girsys.records.query import Query, Wanted

_LISTED = 10
_QUOTED = 3
# Another value is listed if it is this probable.
_POSSIBLE = 0.05


def tell(event: Candidate, query: Query) -> Event:
    """The evidence is the sentence that tells of it, those that date and place it, then others as telling."""
    place = at_level(event.places, query.wanted.place)
    reports = sorted(event.reports, key=lambda report: -report.share * event.reports[report])
    dated = [(r, d.sentence) for r in reports for d in r.dates if d.value == event.period and d.sentence >= 0]
    placed = [(r, p.sentence) for r in (*reports, *event.later) for p in r.places if _lies_in(p.value, place)]
    agreeing = [report for report in reports if report is event.lead or report.dates[0].value == event.period]
    best = [(r, r.passage.best) for r in agreeing if r.best.cover >= event.lead.best.cover and r is not event.lead]
    quoted = dict.fromkeys(((event.lead, event.lead.passage.best), *dated[:1], *placed[:1], *best))
    return Event(
        _at_precision(event.period, query.wanted),
        on_the_map(place),
        event.probability,
        tuple(report.quote(sentence) for report, sentence in list(quoted)[:_QUOTED]),
        event.period is not None and not event.stated,
        event.confidence,
        tuple(report.header.id for report in agreeing),
        query.sought == "place",
    )


def date_answers(events: Sequence[Event], first: Candidate) -> tuple[DateAnswer, ...]:
    """The events' dates, then others that the first one's best report could mean."""
    found = [(event.period, event.score, event.reports) for event in events]
    found += [
        (date.value, events[0].score * date.probability, (first.lead.header.id,))
        for date in first.lead.dates
        if date.probability >= _POSSIBLE
    ]
    return tuple(DateAnswer(*each) for each in _falling(found))


def place_answers(events: Sequence[Event], first: Candidate) -> tuple[PlaceAnswer, ...]:
    """The events' places, then others where the first one could have been."""
    reports = (*first.reports, *first.later)
    found = [(event.place, event.score, event.reports) for event in events]
    found += [
        (on_the_map(place.value), events[0].score * place.probability, _naming(reports, place.value))
        for place in first.places
        if place.probability >= _POSSIBLE
    ]
    return tuple(PlaceAnswer(*each) for each in _falling(found))


def _falling(found: Sequence[tuple]) -> list[tuple]:
    """Each value once, in the order given, with no score above the one before it."""
    kept: dict[object, tuple] = {}
    ceiling = 1.0
    for value, score, documents in found:
        if value and value not in kept:
            ceiling = min(ceiling, score)
            kept[value] = (value, ceiling, documents)
    return list(kept.values())[:_LISTED]


def _naming(reports: Sequence[Report], place: Place | None) -> tuple[str, ...]:
    return tuple(report.header.id for report in reports if any(_lies_in(p.value, place) for p in report.places))


def _lies_in(place: Place, area: Place | None) -> bool:
    return place == area or area in place.within


def _at_precision(period: Period | None, wanted: Wanted) -> Period | None:
    if period and wanted.date in ("month", "year"):
        wider = (month_of if wanted.date == "month" else year_of)(period.first)
        return wider if wider.contains(period) else period
    return period
