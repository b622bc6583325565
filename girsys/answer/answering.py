"""From a ranking to its answer: whether the documents say enough, and at what level to report."""

from girsys.answer.clues import Clue, Witness, witnesses
from girsys.answer.events import Finding, find_events
from girsys.answer.levels import Support, wider_periods
from girsys.answer.panel import Panel
from girsys.rank.scoring import Scoring
from girsys.records.answer import Answer, DateAnswer, Event, PlaceAnswer
from girsys.records.period import Period
from girsys.records.place import Place
from girsys.records.query import Wanted

_LISTED = 10
_QUOTED = 3
# The share of the subject, by idf, that some document must have for an answer, and for one with no warning.
ENOUGH = 0.55
CONVINCING = 0.72


def find_answer(scoring: Scoring) -> Answer:
    if not len(scoring.order):
        return Answer(remark="No document matches the question.")
    panel = Panel.of(scoring)
    if panel.cover < ENOUGH:
        setting = " in that place and time" if panel.conditions.places or panel.conditions.periods else ""
        subject = panel.missing_name or f"this{setting}"
        return Answer(remark=f"The evidence is too weak to answer: none of the best documents tells of {subject}.")
    found = witnesses(panel.matches, panel.weights, panel.conditions)
    findings = find_events(found, panel.conditions, panel.named) if found else []
    if not findings:
        return Answer(remark="The best documents give no date or place beyond those in the question.")
    if panel.cover < CONVINCING:
        remark = "The evidence is weak: no document has all that the question asks about. This is the nearest."
        return _report(findings[:1], scoring.query.wanted, remark, panel.cover)
    return _report(findings, scoring.query.wanted, "", 1.0)


def _report(findings: list[Finding], wanted: Wanted, remark: str, ceiling: float) -> Answer:
    """Each event's date and place come first in the lists, then the other values that the first event could have."""
    total = sum(finding.weight for finding in findings) or 1
    events: list[Event] = []
    when: dict[Period, DateAnswer] = {}
    where: dict[Place, PlaceAnswer] = {}
    for finding in findings:
        ceiling = share = min(ceiling, finding.weight / total)
        date, place = _date_at(finding.dates, wanted), _place_at(finding.places, wanted)
        if date:
            when.setdefault(date.value, DateAnswer(date.value, share, _documents(date)))
        if place:
            where.setdefault(place.value, PlaceAnswer(place.value, share, _documents(place)))
        events.append(_event(date, place, share))
    dates, places = findings[0].dates, findings[0].places
    for date in dates[:_LISTED]:
        when.setdefault(date.value, DateAnswer(date.value, ceiling * date.score / dates[0].score, _documents(date)))
    for place in places[:_LISTED]:
        score = ceiling * place.score / places[0].score
        where.setdefault(place.value, PlaceAnswer(place.value, score, _documents(place)))
    return Answer(tuple(events), tuple(when.values())[:_LISTED], tuple(where.values())[:_LISTED], remark)


def _date_at(dates: list[Support[Period]], wanted: Wanted) -> Support[Period] | None:
    """The best date, moved up or down to the precision wanted where the evidence has one there."""
    if not dates:
        return None
    best = dates[0].value
    fitting = (date for date in dates if date.value.precision == wanted.date)
    return next((date for date in fitting if date.value in wider_periods(best) or best.contains(date.value)), dates[0])


def _place_at(places: list[Support[Place]], wanted: Wanted) -> Support[Place] | None:
    if not places:
        return None
    best = places[0].value
    fitting = (place for place in places if place.value.kind == wanted.place)
    related = (place for place in fitting if place.value in (best, *best.within) or best in place.value.within)
    return next(related, places[0])


def _heard(support: Support | None) -> list[tuple[Witness, Clue]]:
    return sorted(support.clues.items(), key=lambda pair: -pair[1].weight) if support else []


def _documents(support: Support) -> tuple[str, ...]:
    return tuple(witness.document.id for witness, _ in _heard(support))


def _event(date: Support[Period] | None, place: Support[Place] | None, score: float) -> Event:
    """Quote the best sentence for the date, the best for the place, and then the next best."""
    dated = _heard(date)
    placed = sorted(_heard(place), key=lambda pair: date is not None and pair[0] not in date.clues)
    quoted = dict.fromkeys((w, clue.sentence) for w, clue in (*dated[:1], *placed[:1], *(dated or placed)[1:]))
    evidence = tuple(witness.quote(sentence) for witness, sentence in list(quoted)[:_QUOTED])
    reported = bool(dated) and not any(clue.stated for _, clue in dated)
    return Event(date.value if date else None, place.value if place else None, score, evidence, reported)
