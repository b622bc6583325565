"""The true date and place of an event, and which answers agree with them."""

from dataclasses import dataclass

from girsys.annotate.stems import fold
from girsys.answer.records import EventCluster
from girsys.records.period import Period
from girsys.records.place import Place


@dataclass(frozen=True, slots=True)
class Key:
    """Any of `dates` is right. `reports` tell of the event, and `documents` also has those related to it.

    With `no_town`, none of the towns that they name is its site.
    """

    dates: tuple[Period, ...]
    country: str
    state: str
    city: str
    reports: frozenset[str]
    documents: frozenset[str]
    no_town: bool = False

    def has_date(self, period: Period | None) -> bool:
        return period is not None and any(period.value.startswith(date.value) for date in self.dates)

    def accepts(self, period: Period | None, place: Place | None) -> bool:
        """The date and no other country; where the key has no date, its place."""
        if not self.dates:
            return _names(place, self.city or self.state or self.country)
        return self.has_date(period) and not self._is_abroad(place)

    def is_reported_by(self, event: EventCluster) -> bool:
        """Whether the event's best report is one of this one's, whatever date and place it is given."""
        return event.reports[0] in self.documents

    def locates(self, place: Place) -> bool | None:
        """None where the key cannot tell, as of a province when it has only the country."""
        if self._is_abroad(place):
            return False
        if (
            place.kind == "country"
            or _names(place, self.city)
            or (place.kind == "province" and _names(place, self.state))
        ):
            return True
        return False if (self.city or self.no_town) and place.kind == "town" else None

    def grade(self, place: Place | None) -> int:
        """Higher for a better answer. Any place in the country may be right where the key has no town."""
        if place is None or not place.country:
            return 1
        if self._is_abroad(place):
            return 0
        if self.no_town and place.kind == "town" and not _names(place, self.state):
            return 2
        if _names(place, self.city or self.state):
            return 4
        if not self.dates:
            return 3 * (not self.city and not self.state)
        return 2 if self.city and place.kind == "town" else 3

    def _is_abroad(self, place: Place | None) -> bool:
        return bool(place and place.country and self.country and fold(place.country) != fold(self.country))


def _names(place: Place | None, name: str) -> bool:
    return bool(place and name) and fold(name) in fold(place.label if place else "")
