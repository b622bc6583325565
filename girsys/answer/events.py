"""Dates and places joined into events, so that an answer never takes its day from one and its town from another."""

from dataclasses import dataclass

from girsys.answer.clues import Clue, Witness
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


def find_events(witnesses: list[Witness], conditions: Conditions) -> list[Finding]:
    def date_asked(period: Period) -> bool:
        return period.days > 1 and any(period.contains(asked) for asked in conditions.periods)

    def place_asked(place: Place) -> bool:
        named = (where.place for where in conditions.places if where.place and where.relation in ("in", "part"))
        return place.kind not in ("site", "town") and any(place == asked or place in asked.within for asked in named)

    findings: list[Finding] = []
    left, best = witnesses, max(witnesses, key=lambda witness: witness.weight)
    rivals = {w for w in witnesses if w.weight >= RIVAL * best.weight and w.cover >= RIVAL_COVER * best.cover}
    while len(findings) < MOST_EVENTS and rivals.intersection(left):
        dates = dates_by_support(dict.fromkeys(left, 1.0), date_asked)
        period = dates[0].value if dates else None
        voices = {witness: _voice(witness, period) for witness in left}
        places = places_by_support({w: voice for w, voice in voices.items() if voice}, place_asked)
        if not dates and not places:
            break
        heard = {w for w in left if voices[w] == 1 or _follows(w, period, places[0].value if places else None)}
        findings.append(Finding(dates, places, sum(witness.weight for witness in heard)))
        left = [witness for witness in left if witness not in heard]
    return findings


def _gap(one: Period, other: Period) -> int:
    return max((one.first - other.last).days, (other.first - one.last).days, 0)


def _strongest(clues: list[Clue]) -> float:
    return max((clue.weight for clue in clues), default=0.0)


def _voice(witness: Witness, period: Period | None) -> float:
    """How far the document is about the event of that date."""
    if period is None:
        return 1.0
    agreeing = _strongest([clue for clue in witness.dates if _gap(clue.value, period) <= SAME_DAYS])
    if agreeing and agreeing >= _strongest(witness.dates) / 3:
        return 1.0
    return DISSENTING if any(clue.stated for clue in witness.dates) else SILENT


def _follows(witness: Witness, period: Period | None, place: Place | None) -> bool:
    """A story from the same place soon afterwards, or one that looks back with no date, is a follow-up."""
    if place is None or not any(place == clue.value or place in clue.value.within for clue in witness.places):
        return False
    return period is None or any(_gap(clue.value, period) <= FOLLOWING_DAYS for clue in witness.dates)
