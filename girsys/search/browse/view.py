"""How the matching documents are to be shown: from which one on, in what order, and narrowed to which."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from girsys.errors import UsageError
from girsys.index.packed.labels import LETTERS
from girsys.index.store import Store
from girsys.query.analyzer import Analyzer
from girsys.query.constraints import Constraints
from girsys.records.document import Topic
from girsys.records.matching import NARROWINGS, SORTS, Area, Criteria
from girsys.records.period import Period
from girsys.records.query import Where
from girsys.search.browse.match import area_of

_MOST_NARROWINGS = 20


@dataclass(frozen=True, slots=True)
class View:
    offset: int = 0
    sort: str = "relevance"
    narrow: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, offset: int, sort: str, narrow: Mapping[str, Any] | None) -> "View":
        if isinstance(offset, bool) or not isinstance(offset, int) or offset < 0:
            raise UsageError(f"offset, the number of hits to pass over, cannot be {offset!r}")
        if sort not in SORTS:
            raise UsageError(f"sort must be one of {', '.join(SORTS)}, not {sort!r}")
        pairs = []
        for name, values in (narrow or {}).items():
            if name not in NARROWINGS:
                raise UsageError(f"a search cannot be narrowed by {name!r}: choose from {', '.join(NARROWINGS)}")
            pairs += [(name, str(value).strip()) for value in _listed(name, values)]
        if len(pairs) > _MOST_NARROWINGS:
            raise UsageError(f"a search can be narrowed in {_MOST_NARROWINGS} ways at once, not in {len(pairs)}")
        return cls(offset, sort, tuple(pairs))

    def narrowing(self, store: Store) -> Criteria:
        def each(name: str) -> list[str]:
            return [value for other, value in self.narrow if other == name]

        places = [_place_id(value, store) for value in each("mentions")]
        labels: list[tuple[str, ...]] = [(f"{LETTERS['country']}{id}", f"{LETTERS['place']}{id}") for id in places]
        for name, kind in (("person", "person"), ("organisation", "organisation"), ("publisher", "source")):
            labels += [(LETTERS[kind] + value,) for value in each(name)]
        areas = [area_of([Where(box, "box", box=Constraints(bbox=box).box)]) for box in each("box")]
        return Criteria(
            areas=(*areas, *(_inside(_place_id(value, store)) for value in each("within"))),
            periods=tuple(map(_period, each("during"))),
            published=tuple(map(_period, each("published"))),
            labels=tuple(labels),
        )


def _listed(name: str, values: Any) -> list[Any]:
    if not isinstance(values, list | tuple):
        return [] if values is None else [values]
    is_one_box = name == "box" and values and not any(isinstance(side, str) for side in values)
    return [",".join(map(str, values))] if is_one_box else list(values)


def _period(value: str) -> Period:
    try:
        return Period.parse(value)
    except ValueError:
        raise UsageError(f"{value!r} is not a period: write 2011, 2011-03 or 2011-03/2011-07") from None


def _inside(place: int) -> Area:
    return Area(lambda rows: (rows.ids == place) | (rows.within == place).any(axis=1), (place,), exact=True)


def _place_id(value: str, store: Store) -> int:
    """From an id, as the counts give it, or a name."""
    digits = value.removeprefix("id:").removeprefix("-")
    if digits.isascii() and digits.isdigit() and len(digits) <= 10 and 0 < int(digits) < 2**31:
        return int(value.removeprefix("id:"))
    query = Analyzer(store.gazetteer).analyze(Topic("place", "news"), Constraints(place=(value,)))
    return next(where.place.id for where in query.description.where if where.place)
