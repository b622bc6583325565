"""A question's day and place as a claim: whether the event's reports support it, contradict it, or do not say."""

import re
from dataclasses import replace
from typing import NamedTuple

from girsys.annotate.stems import fold
from girsys.answer.extract.dates import days_between
from girsys.answer.prompts import without
from girsys.answer.question import Question
from girsys.answer.render.format import period_in_words
from girsys.records.answer import Event
from girsys.records.place import Place
from girsys.records.query import Query

_YES_OR_NO = re.compile(
    r"\W*(?:is it (?:true|correct)|true or false|(?:did|was|were|has|have|had|is|are|does|do)(?:n['’]t)?"
    r"\s(?!(?:you|anyone|anybody)\b))",
    re.IGNORECASE,
)
_INTERROGATIVE = re.compile(r"\b(?:when|where)\s*\?|\band (?:when|where)\b", re.IGNORECASE)
# A date that is only a report's own may be this many days after the event.
_LAG = 2


class Comparison(NamedTuple):
    """In words: what the reports give in place of what was stated, and what they leave open."""

    conflicts: tuple[str, ...]
    open: tuple[str, ...]

    @property
    def agrees(self) -> bool:
        return not (self.conflicts or self.open)


def is_yes_or_no(query: Query) -> bool:
    text = query.description.text
    return query.form == "one" and bool(_YES_OR_NO.match(text)) and not _INTERROGATIVE.search(text)


def compare(question: Question, event: Event) -> Comparison:
    conflicts, left_open = [], []
    place, asked = event.place, [where for where in question.conditions.places if where.locative]
    if asked and (place is None or place.id not in (question.allowed([place]) or ())):
        stated = " or ".join(where.place.name if where.place else where.text for where in asked)
        encloses = place is None or any(not where.place or place in where.place.within for where in asked)
        if place is None or encloses:
            left_open.append(f"whether it was in {stated}")
        else:
            conflicts.append(f"in {place.locality or place.name}, not in {stated}")
    elif asked and place and not _is_named(place, event):
        left_open.append(f"whether it was in {place.name}")
    told = " ".join(evidence.sentence for evidence in event.evidence).casefold()
    for where in question.conditions.places:
        is_there = place is not None and where.place in (place, *place.within)
        if not (where.locative or is_there or where.text.casefold() in told):
            left_open.append(f"whether it involved {where.place.name if where.place else where.text}")
    period, periods = event.period, () if question.conditions.labels else question.conditions.periods
    if periods and not (period and any(each.contains(period) for each in periods)):
        stated = " or ".join(map(period_in_words, periods))
        lag = _LAG if period and event.reported and any(each.last < period.first for each in periods) else 0
        if period is None or min(days_between(period, each) for each in periods) <= lag:
            left_open.append(f"whether it was {_on(periods[0].days)} {stated}")
        else:
            found = f"{'reported ' * event.reported}{_on(period.days)} {period_in_words(period)}"
            conflicts.append(f"{found}, not {_on(periods[0].days)} {stated}")
    return Comparison(tuple(conflicts), tuple(left_open))


def is_particular(question: Question) -> bool:
    """Whether it has a name, or a description that is as good as one: "Peru's president"."""
    query = question.query
    owners = [re.escape(where.text) for where in query.description.where if not where.locative]
    return bool(question.names) or any(re.search(rf"{owner}['’]s\b", query.asked) for owner in owners)


def loosened(question: Question) -> list[Query]:
    """The question without its place and its period, then without each, to find the event by its subject.

    Only a named event can be found so. That some earthquake struck elsewhere contradicts nothing.
    """
    query, statement = question.query, question.query.description
    places = tuple(where for where in statement.where if where.locative and where.relation != "outside" and where.terms)
    times = tuple(when for when in statement.when if not when.excluded and when.terms)
    if not is_particular(question) or query.anchors or query.order or query.operators or question.conditions.labels:
        return []
    queries = []
    for wheres, whens in dict.fromkeys(((places, times), (places, ()), ((), times))):
        dropped = set().union(*(it.terms for it in wheres), *(it.terms for it in whens)) - set(statement.what)
        kept = [
            (word, term) for word, term in zip(statement.words, statement.terms, strict=False) if term not in dropped
        ]
        less = replace(
            statement,
            words=tuple(word for word, _ in kept),
            terms=tuple(term for _, term in kept),
            where=tuple(where for where in statement.where if where not in wheres),
            when=tuple(when for when in statement.when if when not in whens),
        )
        text = without(query.asked, [*(where.text for where in wheres), *(when.text for when in whens)])
        queries += [replace(query, description=less, rewritten=text, expansion=None)] if wheres or whens else []
    return queries


def _is_named(place: Place, event: Event) -> bool:
    """A country is not placed by its people alone, as in "Danish airports close"."""
    sentence = event.basis.place.sentence if event.basis.place else ""
    return place.kind != "country" or fold(place.name) in fold(sentence)


def _on(days: int) -> str:
    return "on" if days == 1 else "in"
