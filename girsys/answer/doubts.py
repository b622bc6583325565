"""The reasons, in words, for which an answer is not sure."""

from collections.abc import Sequence

from girsys.annotate.language import seems_english
from girsys.answer.question import Question
from girsys.answer.records import EventCluster, EventMention, ScoredEvent
from girsys.answer.score.features import mean_of
from girsys.records.answer import Event

# A place that is attached to the predicate by more than this is where the report puts the event.
_TIED = 0.75
# More than this share of an event's reports are seldom misread alike.
_SOME = 0.3
# A pronoun, or a title without the name, gives the subject its role by no more than this.
_PARTLY = 0.7


def no_report(question: Question) -> str:
    asked, covered = question.conditions.periods, question.store.period
    if covered and asked and all(period.last < covered.first or period.first > covered.last for period in asked):
        return f"The documents are from {covered.first} to {covered.last}."
    return "None of the best documents seems to tell of this."


def language_doubt(events: Sequence[Event]) -> str:
    texts = (" ".join(evidence.sentence for evidence in event.evidence) for event in events)
    return "" if all(map(seems_english, texts)) else "The reports seem not to be English, and so may be misread."


def doubt(question: Question, first: ScoredEvent, events: Sequence[Event]) -> str:
    """Empty if there is none. Some reasons are too rare to fit, and hold whatever the confidence."""
    threshold = question.settings.min_confidence
    if foreign := language_doubt(events[:1]):
        return foreign
    if first.confidence < threshold:
        several = len(events) > 2
        return (
            "Several events may be meant. Add a place, a date or a name."
            if several
            else "No report clearly tells of this."
        )
    if not (events[0].period or events[0].place):
        return "The best report gives no date and no place."
    asked = [where.place.name for where in question.conditions.places if where.locative and where.place]
    if asked and threshold and not _is_vouched(first.event):
        return f"The reports do not say that it was in {' or '.join(asked)}."
    return _misreading(question, first.event) if threshold else ""


def _misreading(question: Question, event: EventCluster) -> str:
    """How the reports differ from the question, in their names, their verb or who does what."""
    if missing := frozenset.intersection(*(mention.missing_names for mention in event.mentions)):
        return f'No report of this event names "{min(missing)}".'
    if question.names and all(_leaves_unsaid(question, it) for it in event.mentions):
        return "No report of this event says that this happened."
    if mean_of(event, "reversed") > _SOME:
        return "Some reports have it the other way round."
    is_attested = any(it.features.get("attested", 0) > _PARTLY for it in event.mentions)
    if question.names and not is_attested and mean_of(event, "ever_displaced") > _SOME:
        return "The reports say this of someone else."
    return ""


def _leaves_unsaid(question: Question, mention: EventMention) -> bool:
    """A frame has most of the ways to say its event. Only a quiz's long question for a place goes beyond them."""
    features = mention.features
    if question.query.sought == "place" and not features["personal"]:
        return False
    return any(features[name] for name in ("unmentioned*named", "predicate_missing", "fate_missing"))


def _is_vouched(event: EventCluster) -> bool:
    """The question's place is favoured, even where a report only mentions it and puts the event in another country."""
    if event.place is None:
        return False
    tied = [it.place for mention in event.mentions for it in mention.places if it.place and it.attached > _TIED]
    countries = {place.country for place in tied if place.country}
    return not countries or not event.place.country or event.place.country in countries
