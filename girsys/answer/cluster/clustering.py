"""The one clustering: a mention joins the event whose mentions it most probably shares, or begins another."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from girsys.answer.cluster.consensus import event_of
from girsys.answer.cluster.links import link_probability
from girsys.answer.logit import Models
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, EventMention

# Limits on the work done. A mention is compared with the best few mentions of the few events that share most keys
# with it, among the latest that have each key. An event keeps its best mentions, and those with the latest tolls.
_COMPARED, _EVENTS, _LATEST = 3, 12, 48
_KEPT, _TOLLS_KEPT = 16, 4


class _Group:
    """An event while it grows."""

    def __init__(self) -> None:
        self.mentions: list[EventMention] = []
        self.reports: dict[str, None] = {}

    def add(self, mentions: Iterable[EventMention], reports: Iterable[str]) -> None:
        best = sorted([*self.mentions, *mentions], key=lambda mention: -mention.weight)
        tolled = [mention for mention in best[_KEPT:] if mention.tolls]
        self.mentions = best[:_KEPT] + sorted(tolled, key=lambda it: it.evidence.published or "")[-_TOLLS_KEPT:]
        self.reports.update(dict.fromkeys(reports))


def cluster(question: Question, mentions: Iterable[EventMention], models: Models) -> list[EventCluster]:
    """Average linkage in one pass, so that time follows the mentions and memory the events."""
    groups: dict[int, _Group] = {}
    by_key: dict[object, list[int]] = defaultdict(list)
    for number, mention in enumerate(mentions):
        keys = set(_keys(mention))
        shared = Counter(other for key in keys for other in by_key[key][-_LATEST:] if other in groups)
        nearest = list(groups) if len(groups) <= _EVENTS else sorted(shared, key=lambda n: (-shared[n], -n))[:_EVENTS]
        links = sorted(((_linkage([mention], groups[other], models), other) for other in nearest), reverse=True)
        alike = [other for probability, other in links if probability > 0.5]
        chosen = alike[0] if alike else number
        group = groups.setdefault(chosen, _Group())
        group.add([mention], mention.reports)
        # A report with both the day and the name may show that two events so far are one.
        for other in alike[1:]:
            if _linkage(groups[other].mentions[:_COMPARED], group, models, mention) > 0.5:
                group.add(groups[other].mentions, groups.pop(other).reports)
        for key in keys:
            if chosen not in by_key[key][-_LATEST:]:
                by_key[key].append(chosen)
    return [event_of(question, group.mentions, group.reports, models) for group in groups.values()]


def _linkage(mentions: list[EventMention], group: _Group, models: Models, also: EventMention | None = None) -> float:
    """Halfway between the best link and the mean, since most reports of an event share little with most others."""
    others = list(dict.fromkeys((*group.mentions[:_COMPARED], *filter(None, [also]))))
    # Two passages of one report are only taken apart where they tell of two events.
    if any(mention.reports[0] in group.reports for mention in mentions):
        return 0.0
    links = [link_probability(other, mention, models) for mention in mentions for other in others]
    return (max(links) + sum(links) / len(links)) / 2


def _keys(mention: EventMention) -> Iterator[object]:
    """What two mentions of one event are likely to share: a day, a week or a month in a country, a town, a name."""
    periods = [mention.published, *(date.period for date in mention.dates[:2])]
    places = [it.place for it in mention.places[:2] if it.place]
    for day in {period.first.toordinal() for period in periods if period and period.days == 1}:
        yield from (day - 1, day, day + 1)
        for country in {place.country for place in places}:
            yield from ((country, span, (day + shift) // span) for span in (8, 64) for shift in (0, span // 2))
        yield from ((place.id, day // 64) for place in places)
    yield from (place for place in places if place.kind == "town")
    yield from mention.names
