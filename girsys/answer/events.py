"""Dates and places joined into events, so that an answer never takes its day from one and its town from another."""

from dataclasses import dataclass, replace

from girsys.answer.clues import Witness
from girsys.answer.levels import Support, dates_by_support, places_by_support
from girsys.rank.conditions import Conditions
from girsys.records.period import Period
from girsys.records.place import Place

MOST_EVENTS = 5
# A further event needs a document this relevant beside the best one, with a passage that has this much of the subject.
RIVAL = 0.25
RIVAL_COVER = 0.8
# Days within which two dates are taken for one event, and within which later stories from its place are.
SAME_DAYS = 3
FOLLOWING_DAYS = 45
# How far a document's places count for an event that it does not date, and for one that it dates otherwise.
SILENT = 0.3
DISSENTING = 0.05


@dataclass(frozen=True, slots=True)
class Finding:
    """One event's possible dates and places, best first."""

    dates: list[Support[Period]]
    places: list[Support[Place]]
    weight: float


def find_events(witnesses: list[Witness], conditions: Conditions, named: bool) -> list[Finding]:
    """`named` says that the question names its subject, so that every document is likely to mean the same thing."""

    def date_asked(period: Period) -> bool:
        return period.days > 1 and any(period.contains(asked) for asked in conditions.periods)

    def place_asked(place: Place) -> bool:
        named = (where.place for where in conditions.places if where.place and where.relation in ("in", "part"))
        return place.kind not in ("site", "town") and any(place == asked or place in asked.within for asked in named)

    findings: list[Finding] = []
    left = sorted(witnesses, key=lambda witness: -witness.weight)
    best = left[0]
    rivals = {w for w in witnesses if w.weight >= RIVAL * best.weight and w.cover >= RIVAL_COVER * best.cover}
    while len(findings) < MOST_EVENTS and rivals.intersection(left):
        # Without a name, only the stories of the same days as the best one can be taken for the same event.
        first = next(witness for witness in left if witness in rivals)
        group = left if named else [witness for witness in left if _coincide(witness, first)]
        dates = _first_report_first(dates_by_support(dict.fromkeys(group, 1.0), date_asked), rivals)
        period = dates[0].value if dates else None
        voices = {witness: _voice(witness, period) for witness in group}
        places = _where_dated(places_by_support(voices, place_asked), voices)
        heard = [w for w in left if voices.get(w) == 1 or _follows(w, period, places[0].value if places else None)]
        if dates or places:
            findings.append(Finding(dates, places, sum(witness.weight for witness in heard)))
        if named:
            # Later stories look back on a named event, so only a date in the text can make another.
            rivals = {w for w in rivals if any(clue.stated and clue.value.days == 1 for clue in w.best_dates)}
        else:
            rivals.discard(first)
        left = [witness for witness in left if witness not in heard]
    return findings


def _first_report_first(dates: list[Support[Period]], able: set[Witness]) -> list[Support[Period]]:
    """Where only publication dates speak, the first good story of the cluster is nearest to the event."""
    if not dates or any(clue.stated for clue in dates[0].clues.values()):
        return dates
    best = dates[0]
    close = [date for date in dates if date.value.days == 1 and _gap(date.value, best.value) <= SAME_DAYS]
    earliest = min(
        [best, *(date for date in close if able.intersection(date.clues))], key=lambda date: date.value.first
    )
    return [replace(earliest, score=best.score), *(date for date in dates if date is not earliest)]


def _where_dated(places: list[Support[Place]], voices: dict[Witness, float]) -> list[Support[Place]]:
    """Other stories may name the town, but only in a country that those which give the date name too."""
    countries = {place.value.country for place in places if any(voices[witness] == 1 for witness in place.clues)}
    return [place for place in places if not countries or place.value.country in countries]


def _gap(one: Period, other: Period) -> int:
    return max((one.first - other.last).days, (other.first - one.last).days, 0)


def _coincide(witness: Witness, first: Witness) -> bool:
    """Whether both give the same days, and no different countries."""
    if witness.countries and first.countries and witness.countries.isdisjoint(first.countries):
        return False
    days = [[clue.value for clue in each.best_dates if clue.value.days <= SAME_DAYS] for each in (witness, first)]
    return witness is first or any(_gap(one, other) <= SAME_DAYS for one in days[0] for other in days[1])


def _voice(witness: Witness, period: Period | None) -> float:
    """How far the document is about the event of that date."""
    if period is None:
        return 1.0
    agreeing = [clue.value for clue in witness.best_dates if _gap(clue.value, period) <= SAME_DAYS]
    if any(value.days <= period.days + SAME_DAYS for value in agreeing):
        return 1.0
    return DISSENTING if not agreeing and any(clue.stated for clue in witness.dates) else SILENT


def _follows(witness: Witness, period: Period | None, place: Place | None) -> bool:
    """A story from the same place soon afterwards is a follow-up."""
    if place is None or place.id not in witness.areas:
        return False
    return period is None or any(_gap(clue.value, period) <= FOLLOWING_DAYS for clue in witness.best_dates)
