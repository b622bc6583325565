"""An excerpt becomes an event mention: the extractors list its options, and the weights choose among them."""

from dataclasses import dataclass
from typing import Final

from girsys.answer.extract.arguments import is_of_another_vehicle, is_someone_elses
from girsys.answer.extract.attachment import reading_of
from girsys.answer.extract.dates import DateOption, date_options, stated_dates
from girsys.answer.extract.excerpts import Excerpt
from girsys.answer.extract.factuality import factuality
from girsys.answer.extract.match import match_features, missing_names, missing_towns
from girsys.answer.extract.ordinals import ordinal_features
from girsys.answer.extract.places import PlaceOption, by_place, place_options
from girsys.answer.extract.tolls import tolls_of
from girsys.answer.logit import Features, Models
from girsys.answer.question import Question
from girsys.answer.records import EventMention, LikelyDate, LikelyPlace, Toll
from girsys.records.period import Period

# Limits on what a mention keeps: its likeliest dates and places, and the terms of its first sentences.
_DATES, _PLACES, _TERMS = 4, 8, 80
_FAINT: Final = 0.02


@dataclass(frozen=True, slots=True, eq=False)
class Extraction:
    """All that is read from an excerpt before any weight is applied. `ruled_out` is for someone else's event."""

    excerpt: Excerpt
    dates: list[DateOption]
    places: list[PlaceOption]
    features: Features
    ruled_out: bool
    tolls: tuple[Toll, ...]
    names: frozenset[str]
    terms: frozenset[str]
    missing_names: frozenset[str]


def extract(question: Question, excerpt: Excerpt) -> Extraction:
    reading, anchor = reading_of(question, excerpt), excerpt.anchor
    mood = factuality(question, anchor, reading.statements[anchor.number], excerpt.is_long)
    leading = dict.fromkeys((anchor, excerpt.title or anchor, *excerpt.sentences))
    terms = [term for sentence in leading for term in sentence.terms if term and term not in question.words]
    names = {it.name.lower() for sentence in excerpt.sentences for it in sentence.entities if it.kind != "organisation"}
    is_other = is_someone_elses(question, anchor) or is_of_another_vehicle(question, excerpt.held, excerpt.sentences)
    return Extraction(
        excerpt,
        date_options(reading, mood),
        place_options(reading),
        match_features(reading, mood) | ordinal_features(question, anchor),
        is_other or question.unknown == 1,
        tolls_of(excerpt),
        frozenset(name for name in names if question.words.isdisjoint(name.split())),
        frozenset(terms[:_TERMS]),
        frozenset(name for name in missing_names(question, excerpt) if " " in name) | missing_towns(question, excerpt),
    )


def mention_of(extraction: Extraction, models: Models) -> EventMention:
    """Its weight is its match, until a ranking gives it another."""
    excerpt = extraction.excerpt
    match = 0.0 if extraction.ruled_out else models.judge("match", extraction.features)
    found = models.choose("date", [option.features for option in extraction.dates])
    dating, told = extraction.dates[found.index(max(found))], excerpt.anchor
    # The anchor may only name the subject, and leave the event to the sentence that dates it.
    is_weak = not extraction.features["trigger"] or extraction.features["hedged"] or extraction.features["unreal"]
    is_weak = is_weak or (told.number > 0 and not told.dates and dating.features.get("governed", 0) > 0)
    if dating.sentence and dating.features["trigger"] and is_weak:
        told = dating.sentence
    days = [date.period for date in stated_dates(told, excerpt.published) if date.period]
    return EventMention(
        excerpt.quote(told),
        (excerpt.header.id, *excerpt.copies),
        excerpt.published,
        tuple(day for day in days if day.days == 1),
        match,
        match,
        extraction.features,
        _dates(extraction, found),
        _places(extraction, models),
        extraction.tolls,
        extraction.names,
        extraction.terms,
        extraction.missing_names,
    )


def _dates(extraction: Extraction, found: list[float]) -> tuple[LikelyDate, ...]:
    """A date that stands in several sentences has the sum of their probabilities, and the likeliest one's evidence."""
    options = extraction.dates
    plain: dict[Period | None, float] = {}
    asserted: dict[Period | None, float] = {}
    totals: dict[Period | None, float] = {}
    best: dict[Period | None, int] = {}
    likeliest: dict[Period | None, Features] = {}
    for i in sorted(range(len(options)), key=lambda i: -found[i]):
        period = options[i].period
        totals[period] = totals.get(period, 0.0) + found[i]
        likeliest.setdefault(period, options[i].features)
        plain[period] = max(plain.get(period, 0.0), options[i].features.get("plain", 0.0))
        asserted[period] = max(asserted.get(period, 0.0), options[i].features.get("asserted*governed", 0.0))
        if options[i].sentence is not None and found[i] >= _FAINT:
            best.setdefault(period, i)
    dates: list[LikelyDate] = []
    for period in sorted(totals, key=lambda period: -totals[period])[:_DATES]:
        sentence = options[best[period]].sentence if period in best else None
        if totals[period] >= _FAINT or not dates:
            evidence = extraction.excerpt.quote(sentence) if sentence else None
            dates.append(
                LikelyDate(period, totals[period], evidence, plain[period], asserted[period], likeliest[period])
            )
    return tuple(dates)


def _places(extraction: Extraction, models: Models) -> tuple[LikelyPlace, ...]:
    """A place is the event's if any of its occurrences says so. The last option is that none does."""
    excerpt, places = extraction.excerpt, []
    for place, options in by_place(extraction.places).items():
        found = models.choose("place", [*(option.features for option in options), {}])[:-1]
        best, count = options[found.index(max(found))], excerpt.counts.get(place.id, 1)
        plain = max([option.features.get("plain", 0.0) for option in options])
        attached = max([option.features.get("attached", 0.0) for option in options])
        is_dateline = any("dateline" in option.features for option in options)
        is_locative = any("locative" in option.features for option in options)
        evidence = excerpt.quote(best.sentence)
        places.append(LikelyPlace(place, sum(found), evidence, count, plain, attached, is_dateline, is_locative))
    return tuple(sorted(places, key=lambda likely: -likely.probability)[:_PLACES])
