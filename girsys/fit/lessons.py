"""What a question with keys teaches each step of the answer. The options come from the steps that a search runs."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from math import sqrt

from girsys.answer.answering import events_in, mentions_in
from girsys.answer.cluster.days import day_options
from girsys.answer.cluster.links import link_features
from girsys.answer.cluster.sites import site_options
from girsys.answer.extract.dates import days_between
from girsys.answer.extract.mentions import Extraction, mention_of
from girsys.answer.extract.places import by_place
from girsys.answer.logit import Models, table_name
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, EventMention
from girsys.answer.render.events import place_at_level
from girsys.answer.reports import Head
from girsys.answer.score.checking import check_options
from girsys.answer.score.choice import choose_event, confidence_options, is_ruled_out, ranked_events
from girsys.answer.score.features import choice_options
from girsys.answer.score.order import order_options
from girsys.answer.score.relevance import relevance_options
from girsys.answer.score.rows import row_options
from girsys.answer.tables import inside, table_events
from girsys.fit.choices import Choice, yes_or_no
from girsys.fit.keys import Key
from girsys.records.period import Period

# The first event is the answer, so the others count for less. So does each of a table's many events.
_LESSER, _IN_TABLE = 0.3, 0.25
# Two reports this many days apart, or fewer, may be of one event. Farther pairs would teach nothing.
_NEAR, _SAME_NEWS = 90, 3
_UP_TO_EVENTS = ("date", "place", "match", "relevance", "link", "day", "site")
# Until an event's date and place have their own tables, they only have to put its mentions in a rough order.
_ROUGH = {"answer_day": {"votes": 1.0}, "answer_site": {}}


@dataclass(frozen=True, slots=True, eq=False)
class Case:
    """A question with its keys, of which there are none if the collection has no answer.

    For a table, `head` has every report that may fit, and the keys are complete but for the `doubtful` documents.
    Where they are not `grouped`, each key is one report, and two may tell of one event.
    `say` is its weight beside the collection's other questions.
    """

    collection: str
    fold: int
    question: Question
    head: Head
    keys: Sequence[Key]
    is_table: bool = False
    doubtful: frozenset[str] = frozenset()
    say: float = 1.0
    grouped: bool = True
    _kept: dict = field(default_factory=dict)

    @property
    def asked(self) -> Question:
        return self.question.anywhere() if self.is_table else self.question

    @property
    def weight(self) -> float:
        return _IN_TABLE if self.is_table else 1.0

    def teaches(self, step: str) -> bool:
        return self.grouped or step in ("match", "row")

    def key_of(self, document: str) -> Key | None:
        return next((key for key in self.keys if document in key.documents), None)

    def mentions(self, models: Models) -> list[EventMention]:
        if self.is_table:
            return [mention_of(extraction, models) for extraction in self.head.extractions]
        return mentions_in(self.question, self.head, models)

    def events(self, models: Models) -> list[EventCluster]:
        """They are made again only when a table that they depend on has changed."""
        used = [models.weights[table_name(step, models.stage)] for step in _UP_TO_EVENTS]
        if self._kept.get("tables") != used:
            if self.is_table:
                self._kept.update(tables=used, events=table_events(self.question, self.head.extractions, models))
            else:
                self._kept.update(tables=used, events=events_in(self.question, self.head, models))
        return self._kept["events"]

    def is_right(self, event: EventCluster) -> bool:
        place = place_at_level(event, self.question.query.wanted.place).place
        return any(key.accepts(event.period, place) for key in self.keys)


def _keyed(case: Case) -> Iterator[tuple[Extraction, Key, float]]:
    """The extractions from the keys' reports. One event has the same say however many reports it has."""
    for key in case.keys:
        own = [each for each in case.head.extractions if each.excerpt.header.id in key.documents]
        yield from ((each, key, case.weight / len(own) ** 0.5) for each in own)


def _dates(case: Case, _: Models) -> Iterator[Choice]:
    """The right date is the key's or, in a report without it, one that holds it; else it is right to give none."""
    for extraction, key, weight in _keyed(case):
        if key.dates:
            periods = [option.period for option in extraction.dates]
            right = _right_dates(key, periods)
            right = right if any(right) else [period is None for period in periods]
            yield Choice([option.features for option in extraction.dates], right, weight)


def _right_dates(key: Key, periods: Sequence[Period | None]) -> list[bool]:
    exact = [key.has_date(period) for period in periods]
    return exact if any(exact) else [bool(p and p.days <= 31 and any(map(p.contains, key.dates))) for p in periods]


def _places(case: Case, _: Models) -> Iterator[Choice]:
    for extraction, key, weight in _keyed(case):
        for place, options in by_place(extraction.places if key.country else []).items():
            if (right := key.locates(place)) is not None:
                yield Choice([*(it.features for it in options), {}], [*[right] * len(options), not right], weight)


def _matches(case: Case, models: Models) -> Iterator[Choice]:
    """A report that no key has is no match only if it would fit the question in all else.

    So one from another place or time teaches nothing, nor does one of the key's own day, which the key may have missed.
    """
    question, order = case.question, case.question.query.order
    blank = Models({**models.weights, table_name("match", models.stage): {}}, models.stage)
    mentions = [mention_of(extraction, blank) for extraction in case.head.extractions]
    fitting = relevance_options(question, mentions, [1.0] * len(mentions))
    for extraction, mention, fit in zip(case.head.extractions, mentions, fitting, strict=True):
        key, period = case.key_of(mention.reports[0]), mention.dates[0].period
        if extraction.ruled_out or mention.reports[0] in case.doubtful:
            continue
        if key:
            if mention.reports[0] in key.reports:
                yield yes_or_no(extraction.features, True, case.weight)
            continue
        dates = [date for key in case.keys for date in key.dates]
        near = not case.is_table and period and any(days_between(period, date) <= 1 for date in dates)
        elsewhere = fit["other_time"] > 0.3 or fit.get("elsewhere", 0) > 0.1 or fit.get("not_there", 0) > 0.8
        if not (near or elsewhere or (order and not _is_ahead(case, period))):
            yield yes_or_no(extraction.features, False, case.weight * (1 if case.is_table else _LESSER))


def _is_ahead(case: Case, period: Period | None) -> bool:
    """The key to "the first" rules out only the events before it, and that to "the second" none."""
    order, dates = case.question.query.order, [date for key in case.keys for date in key.dates]
    if not (order and order.position == 1 and dates and period):
        return not case.keys
    return period.first > dates[0].last if order.from_end else period.last < dates[0].first


def _relevances(case: Case, models: Models) -> Iterator[Choice]:
    if not (case.is_table or case.question.query.order):
        mentions = [mention_of(extraction, models) for extraction in case.head.extractions]
        right = [any(mention.reports[0] in key.reports for key in case.keys) for mention in mentions]
        yield Choice(relevance_options(case.question, mentions, case.head.odds), right)


def _links(case: Case, models: Models) -> Iterator[Choice]:
    """A key for one question may lack a report of its event, so there a pair of about one day teaches nothing.

    An event has a say by its reports, and not by their pairs, or the most reported would teach that all are one.
    """
    mentions = [(it, case.key_of(it.reports[0])) for it in case.mentions(models) if it.reports[0] not in case.doubtful]
    sizes: Counter[Key | None] = Counter(key for _, key in mentions if key)
    for (a, key), (b, other) in combinations([pair for pair in mentions if pair[1] or not case.is_table], 2):
        if not (a.published and b.published and (key or other)):
            continue
        if case.is_table:
            teaches = key is other or days_between(a.published, b.published) <= _NEAR
        else:
            one, two = (it.dates[0].period or it.published for it in (a, b))
            teaches = bool(one and two and days_between(one, two) > _SAME_NEWS)
        if teaches:
            size = (sizes[key] - 1) ** 2 if key is other else max(sizes[key], 1) * max(sizes[other], 1)
            yield yes_or_no(link_features(a, b), key is other, case.weight / sqrt(size))


def _true_events(case: Case, models: Models) -> Iterator[tuple[Key, list[EventMention]]]:
    """Each key with the mentions of the event that its best report was put in."""
    events = case.events(Models({**models.weights, **_ROUGH}, models.stage))
    for key in case.keys:
        if own := [event for event in events if key.is_reported_by(event)]:
            yield key, list(max(own, key=lambda event: event.lead.weight).mentions)


def _days(case: Case, models: Models) -> Iterator[Choice]:
    for key, mentions in _true_events(case, models):
        options = day_options(case.asked, mentions)
        yield Choice(list(options.values()), _right_dates(key, list(options)), case.weight)


def _sites(case: Case, models: Models) -> Iterator[Choice]:
    """The key's town if a report has it, else the finest place that may be right."""
    for key, mentions in _true_events(case, models):
        if key.country or key.city or key.state:
            options = site_options(case.asked, mentions)
            grades = [key.grade(place) for place in options]
            yield Choice(list(options.values()), [grade == max(grades) for grade in grades], case.weight)


def _choices(case: Case, models: Models) -> Iterator[Choice]:
    if not (case.is_table or case.question.query.order):
        events = case.events(models)
        yield Choice(choice_options(case.question, events), list(map(case.is_right, events)))


def _rows(case: Case, models: Models) -> Iterator[Choice]:
    """Of two rows for one event, only the better is right."""
    if not (case.is_table or case.question.query.order):
        return
    events, free = case.events(models), list(case.keys)
    within = inside(case.question, events) if case.is_table else [True] * len(events)
    rows = zip(events, row_options(case.asked, events), within, strict=True)
    for event, features, is_inside in sorted(rows, key=lambda row: -row[1]["dated_match"]):
        if not case.is_table:
            if case.is_right(event) or _is_ahead(case, event.period):
                yield yes_or_no(features, case.is_right(event), _IN_TABLE)
        elif is_inside:
            key = next((key for key in free if key.is_reported_by(event) and key.has_date(event.period)), None)
            free = [other for other in free if other is not key]
            if key or event.reports[0] not in case.doubtful:
                yield yes_or_no(features, key is not None, case.weight)


def _orders(case: Case, models: Models) -> Iterator[Choice]:
    if case.question.query.order and not case.is_table:
        events = case.events(models)
        yield Choice(order_options(case.question, events, models), list(map(case.is_right, events)))


def _confidences(case: Case, models: Models) -> Iterator[Choice]:
    if not case.is_table:
        ranked = ranked_events(case.question, case.events(models), models)
        for rank, ((event, _, _), features) in enumerate(
            zip(ranked, confidence_options(case.question, ranked, models), strict=False)
        ):
            if not is_ruled_out(case.question, event):
                yield yes_or_no(features, case.is_right(event), _LESSER if rank else 1)


def _checks(case: Case, models: Models) -> Iterator[Choice]:
    if not case.is_table:
        scored = choose_event(case.question, case.events(models), models)
        for rank, (each, features) in enumerate(zip(scored, check_options(case.question, scored), strict=False)):
            yield yes_or_no(features, case.is_right(each.event), _LESSER if rank else 1)


LESSONS: dict[str, Callable[[Case, Models], Iterator[Choice]]] = {
    **{"date": _dates, "place": _places, "match": _matches, "relevance": _relevances, "link": _links},
    **{"day": _days, "site": _sites, "choice": _choices, "row": _rows, "order": _orders},
    **{"confidence": _confidences, "check": _checks},
}
