"""The dates that a report may give its event: one in its text, its own publication date, or none."""

import math
import re
from typing import Final, NamedTuple

from girsys.answer import DATA
from girsys.answer.extract.attachment import Reading, attachment, preposition
from girsys.answer.extract.sentences import Sentence
from girsys.answer.logit import Features
from girsys.answer.question import Question
from girsys.rank.conditions import Conditions
from girsys.rank.features.table import MONTH, WEEK
from girsys.rank.lexicon import listed_terms
from girsys.records.filter import DateMention
from girsys.records.period import Period

_NOT_BARE: Final = re.compile(r"\d|\b(?:last|ago)\b", re.IGNORECASE)
# "As of 3 May" dates a count, and no event.
_CUT_OFF: Final = frozenset(("of", "by", "until", "till", "through", "to", "before"))
# An event that a report calls news is at most this many days old.
_RECENT: Final = 6 * MONTH
_DATING: Final = _CUT_OFF | {"since", "from", "between", "on", "and"}
_SEQUEL: Final = frozenset(("after", "following", "since", "over", "for"))
_CLOCK: Final = frozenset(("a.m.", "p.m.", "midnight", "noon", "morning", "afternoon", "evening", "night"))


class DateOption(NamedTuple):
    """The publication date has no sentence. None stands for a report that comes later and does not date the event."""

    period: Period | None
    sentence: Sentence | None
    features: Features


def stated_dates(sentence: Sentence, published: Period | None) -> list[DateMention]:
    """Its dates, less a dateline and the report's own date as a stamp, as in "15 April 2016 - The ministry ..."."""
    return [it for it in sentence.dates if it.period and not it.dateline and not _is_stamp(it, sentence, published)]


def date_options(reading: Reading, mood: Features) -> list[DateOption]:
    """`plain` is high for a date that one sentence gives for the whole subject, or for the day of the report's news."""
    question, excerpt, news = reading.question, reading.excerpt, reading.news
    long = float(excerpt.is_long)
    options = [it for sentence in excerpt.sentences for it in _stated_options(reading, sentence)]
    options = [DateOption(it.period, it.sentence, it.features | _among(question, it, options)) for it in options]
    days = [it.features for it in options if it.period and it.period.days == 1 and it.features["recent"]]
    if excerpt.published:
        attached = max([it["plain"] for it in days], default=0.0)
        features = {"published": 1.0, "published*long": long, "published*dated": float(bool(days))}
        features |= {"published*news": news * long, "published*attached": attached}
        features["plain"] = news * (1 - attached) * max(mood["present"], mood["fresh"])
        features |= {f"published*{name}": value for name, value in mood.items()}
        is_dated = bool(stated_dates(excerpt.anchor, excerpt.published))
        features["published*undated_anchor"] = long * mood["trigger"] * (not is_dated)
        features["published*first"] = long * (excerpt.anchor.number == 0) * (not is_dated) * (1 - mood["subordinate"])
        features |= asked_features(excerpt.published, question.conditions)
        options.append(DateOption(excerpt.published, None, features))
    features = {"none*long": long, "none*looks_back": mood["looks_back"], "none*absent": 1 - mood["trigger"]}
    features |= {f"none*{name}": mood[name] for name in ("known", "subordinate", "aftermath")}
    return [*options, DateOption(None, None, features | {"none": 1.0})]


def _stated_options(reading: Reading, sentence: Sentence) -> list[DateOption]:
    question, excerpt, news = reading.question, reading.excerpt, reading.news
    dates, options = stated_dates(sentence, excerpt.published), []
    if not dates:
        return []
    around, prospects = reading.contexts[sentence.number], listed_terms("prospect", DATA) - question.words
    if around["foreign"]:
        return []
    # Someone else's death has a date too, and it is no nearer to this one for the shared verb.
    trigger = -1 if around["nameless"] and around["displaced"] else question.trigger
    around = around if trigger == question.trigger else around | {"trigger": 0.0}
    is_known = any(it.form == "known" for it in reading.statements[sentence.number])
    for mention in dates:
        first, end = sentence.span(mention)
        features = around | attachment(trigger, sentence, first, end)
        features["stated"], lead = 1.0, preposition(sentence, first)
        is_cut_off = lead in _CUT_OFF and (lead != "of" or sentence.words[first - 2 : first - 1] == ["as"])
        features["cut_off"], features["attributive"] = float(is_cut_off), float(_is_attributive(sentence, first, end))
        attached = max(features["governed"], features["trigger_clause"] / 2)
        features["plain"], features["asserted*governed"] = around["cover"] * attached, around["asserted"] * attached
        names_it = any(end <= hit.word <= end + 3 and hit.slot == question.trigger for hit in sentence.hits)
        features["attributive*other"] = features["attributive"] * (not names_it)
        features["prospective"] = float(not prospects.isdisjoint(sentence.terms[max(first - 8, 0) : first]))
        features["recalling"] = is_known * (1 - features["governed"]) * (features["told"] + features["other_verb"])
        features["other_verb*trigger"] = features["other_verb"] * around["trigger"]
        features["told*asserted"] = features["told"] * around["asserted"]
        features |= _of_wording(reading, sentence, first, features)
        if period := mention.period and _start(mention.period):
            own = _kind(mention, period, excerpt.published) | asked_features(period, question.conditions)
            # "The September 11 attacks" names another event, where "Tuesday's tragedy" may be this one.
            own["attributive*old"] = features["attributive*other"] * (not own.get("today") and not own.get("this_week"))
            if excerpt.published and excerpt.is_long:
                # An article's main news is of its own day or the one before, unless the date is plainly the event's.
                is_stale = not 0 <= (excerpt.published.last - period.first).days <= 1
                own["stale*news"] = is_stale * news * (1 - features["plain"])
            options.append(DateOption(period, sentence, features | own))
    return options


def _of_wording(reading: Reading, sentence: Sentence, first: int, own: Features) -> Features:
    """A date is of what followed the event if its clause has a trial or a funeral, or the event comes "after" it."""
    question, clause = reading.question, sentence.clauses[first]
    later = listed_terms("aftermath", DATA) - question.words
    in_clause = [term for i, term in enumerate(sentence.terms) if sentence.clauses[i] == clause]
    verbs = [it.word for it in reading.statements[sentence.number]]
    is_sequel = bool(verbs) and all(not _SEQUEL.isdisjoint(sentence.words[first:verb]) for verb in verbs)
    return {
        "aftermath": float(not later.isdisjoint(in_clause)) * (1 - own["governed"]),
        "sequel": float(is_sequel),
        "clock": float(not _CLOCK.isdisjoint(sentence.words)),
        "newcomer*untold": own["newcomer"] * (1 - own["trigger"]),
        "nameless*trigger": own["nameless"] * own["trigger"],
    }


def asked_features(period: Period, conditions: Conditions) -> Features:
    """Whether the date lies outside the question's period, well outside it, or only repeats it."""
    gap = min([days_between(period, asked) for asked in conditions.periods], default=0)
    barred = any(other.contains(period) for other in conditions.barred_periods)
    return {
        "outside": float(gap > 0 or barred),
        # "The 2020 Olympics" may be held in 2021.
        "far_outside": float(gap > (365 if conditions.labels else WEEK) or barred),
        "repeats": float(period.days > 1 and any(period.contains(asked) for asked in conditions.periods)),
    }


def days_between(one: Period, other: Period) -> int:
    return max((one.first - other.last).days, (other.first - one.last).days, 0)


def _start(period: Period) -> Period | None:
    """A range stands for its start: what went on "from 3 to 9 May" happened on 3 May."""
    if period.precision != "range":
        return period
    start = period.value.partition("/")[0]
    return None if start == ".." else Period.parse(start)


def _is_stamp(mention: DateMention, sentence: Sentence, published: Period | None) -> bool:
    if mention.period != published or not published or str(published.first.year) not in mention.text:
        return False
    return preposition(sentence, sentence.span(mention)[0]) not in _DATING


def _is_attributive(sentence: Sentence, first: int, end: int) -> bool:
    """Whether the date only tells which thing is meant: "Tuesday's quake", "the January 30 elections"."""
    after = "".join(sentence.words[end : end + 1])
    return after == "s" or (sentence.words[first - 1 : first] == ["the"] and any(sentence.terms[end : end + 1]))


def _kind(mention: DateMention, period: Period, published: Period | None) -> Features:
    features = {"vague": float(period.days > 1), "very_vague": float(period.days > MONTH + 1), "recent": 1.0}
    if published:
        age = (published.last - period.first).days
        features["future"], features["recent"] = float(age < 0), float(0 <= age <= _RECENT)
        features["today"] = float(age == 0 and period.days == 1)
        features["this_week"] = float(0 < age < WEEK and period.days == 1)
        features["current"] = float(period.days > 1 and period.contains(published))
        # Tomorrow's weekday may be tomorrow: the story was updated, or filed from another time zone.
        features["overnight"] = float(age == WEEK - 1 and period.days == 1 and not _NOT_BARE.search(mention.text))
    return features


def _among(question: Question, option: DateOption, options: list[DateOption]) -> Features:
    """How a date stands among the report's others."""
    period, own = option.period, option.features
    assert period
    recent = [it for it in options if it.period and it.period.days == 1 and it.features["recent"]]
    earlier = {it.period for it in recent if it.period and it.period.last < period.first}
    earliest = float(period.days == 1) * own["recent"] / (1 + len(earlier))
    plainest = max([it.features["plain"] for it in options if it.features["recent"]], default=own["plain"])
    best = max([it.features["near_trigger"] for it in options])
    return {
        "earliest": earliest,
        "nearest_trigger": float(best > 0 and own["near_trigger"] == best),
        "repeated": math.log(sum([it.period == period for it in options])),
        "less_plain": plainest - own["plain"],
        "earliest*begins": earliest * ("begin" in question.frames),
    }
