"""Adding clues up: a day supports its month and year, and a town its province and country."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Generic

from girsys.answer.clues import Clue, Value, Witness
from girsys.rank.conditions import month_of, year_of
from girsys.records.period import Period
from girsys.records.place import Place

# What an answer at each level is worth. A wider one wins only when the finer ones under it disagree or are faint.
DATE_WORTH = {"day": 1.0, "week": 0.25, "month": 0.3, "year": 0.1}
PLACE_WORTH = {"site": 0.8, "town": 1.0, "district": 0.5, "feature": 0.5, "province": 0.4, "country": 0.15}
OTHER_WORTH = 0.05
# How far the support for what encloses a value counts for the value.
BACKING = 1.0


@dataclass(slots=True)
class Support(Generic[Value]):
    """`clues` has each witness's strongest clue for the value or for something in it."""

    value: Value
    clues: dict[Witness, Clue[Value]] = field(default_factory=dict)
    weight: float = 0.0
    score: float = 0.0


def dates_by_support(voices: Mapping[Witness, float], is_asked: Callable[[Period], bool]) -> list[Support[Period]]:
    supports = _gather(((w, voice, w.dates) for w, voice in voices.items()), wider_periods)
    return _ranked(supports, wider_periods, lambda period: DATE_WORTH.get(period.precision, OTHER_WORTH), is_asked)


def places_by_support(voices: Mapping[Witness, float], is_asked: Callable[[Place], bool]) -> list[Support[Place]]:
    supports = _gather(((w, voice, w.places) for w, voice in voices.items()), wider_places)
    return _ranked(supports, wider_places, lambda place: PLACE_WORTH.get(place.kind, OTHER_WORTH), is_asked)


@lru_cache(maxsize=4096)
def wider_periods(period: Period) -> tuple[Period, ...]:
    around = (month_of(period.first), year_of(period.first))
    return tuple(wider for wider in around if wider.contains(period) and wider != period)


def wider_places(place: Place) -> tuple[Place, ...]:
    return tuple(area for area in place.within if area.kind in ("province", "country"))


def _gather(
    heard: Iterable[tuple[Witness, float, list[Clue[Value]]]], wider: Callable[[Value], tuple[Value, ...]]
) -> dict[Value, Support[Value]]:
    """A document counts once for a value, however often it repeats it."""
    supports: dict[Value, Support[Value]] = {}
    for witness, voice, clues in heard:
        for clue in sorted(clues, key=lambda clue: -clue.weight):
            for value in (clue.value, *wider(clue.value)):
                support = supports.get(value) or supports.setdefault(value, Support(value))
                if witness not in support.clues:
                    support.clues[witness] = clue
                    support.weight += voice * clue.weight
    return supports


def _ranked(
    supports: dict[Value, Support[Value]],
    wider: Callable[[Value], tuple[Value, ...]],
    worth: Callable[[Value], float],
    is_asked: Callable[[Value], bool],
) -> list[Support[Value]]:
    strongest = max((support.weight for support in supports.values()), default=0)
    for value, support in supports.items():
        around = [supports[area].weight for area in wider(value) if area in supports] or [support.weight]
        support.score = worth(value) * support.weight * (1 + BACKING * sum(around) / len(around) / (strongest or 1))
    answers = (support for support in supports.values() if support.score and not is_asked(support.value))
    return sorted(answers, key=lambda support: -support.score)
