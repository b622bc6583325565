"""The date that one report gives the event: one in its text, its own publication date, or none."""

import math
import re
from typing import Final

from girsys.answer.options import Named, Option, crossed, renamed
from girsys.answer.reports import Report
from girsys.rank.conditions import Conditions
from girsys.rank.features.table import MONTH, WEEK
from girsys.records.filter import DateMention
from girsys.records.period import Period

_LEVELS: Final = ("day", "week", "month", "year")
_AGES: Final = {"future": -1, "today": 0, "yesterday": 1, "days": WEEK, "weeks": MONTH, "months": 365}
_BY_LENGTH: Final = (
    "near",
    "same_clause",
    "cover",
    "best_sentence",
    "opening",
    "told",
    "age",
    "age:today",
    "level:day",
    "reread_best",
)
_FIGURE: Final = re.compile(r"\d")
_NOT_BARE: Final = re.compile(r"\d|\b(?:last|ago)\b", re.IGNORECASE)


def date_options(report: Report, conditions: Conditions, mood: Named) -> list[Option[Period | None]]:
    """The publication date has no sentence. None stands for a story that comes later and does not date the event."""
    options: list[Option[Period | None]] = []
    for sentence in report.sentences.values():
        for mention in sentence.dates:
            if mention.period and not mention.dateline and ".." not in mention.period.value:
                features = report.context(sentence) | sentence.attachment(mention) | sentence.dating(mention)
                features |= _kind(mention, mention.period, report.published, features["cover_of_best"])
                features |= asked_features(mention.period, conditions)
                features |= crossed({name: features.get(name, 0) for name in _BY_LENGTH}, "long", report.is_long)
                options.append(Option(mention.period, features, sentence.number))
    ranked = report.ranked
    about = {name: ranked.get(name, 0.0) for name in ("preceded", "onset", "lead", "coverage")}
    about |= mood | {"opening": float(report.passage.best == 0), "long": float(report.is_long)}
    if report.best.logit is not None:
        about["reread"] = report.highest_logit / 10
    if report.published:
        features = renamed(about, "published:{}") | asked_features(report.published, conditions)
        options.append(Option(report.published, features | {"published": 1.0}))
    return [*options, Option(None, renamed(about, "none:{}") | {"none": 1.0})]


def asked_features(period: Period, conditions: Conditions) -> Named:
    """Whether the date lies outside the question's period, just outside it, or only repeats it."""
    periods = () if conditions.labels else conditions.periods
    gap = min((_days_between(period, asked) for asked in periods), default=0)
    barred = any(other.contains(period) for other in conditions.barred_periods)
    return {
        "outside": float(gap > 0 or barred),
        "far_outside": float(gap > WEEK or barred),
        "repeats": float(period.days > 1 and any(period.contains(asked) for asked in conditions.periods)),
    }


def _days_between(one: Period, other: Period) -> int:
    return max((one.first - other.last).days, (other.first - one.last).days, 0)


def _kind(mention: DateMention, period: Period, published: Period | None, cover: float) -> Named:
    level = period.precision if period.precision in _LEVELS else "span"
    features = {"stated": 1.0, f"level:{level}": 1.0, "in_figures": float(bool(_FIGURE.search(mention.text)))}
    features["with_year"] = float(period.days == 1 and str(period.first.year) in mention.text)
    if published:
        age = (published.last - period.first).days
        name = next((name for name, most in _AGES.items() if age <= most), "old")
        features |= {f"age:{name}": 1.0, f"age:{name}*cover": cover, "age": math.log1p(max(age, 0)) / math.log(365)}
        features["current"] = float(period.days > 1 and period.contains(published))
        # Tomorrow's weekday may be tomorrow: the story was updated, or filed from another time zone.
        features["overnight"] = float(age == WEEK - 1 and period.days == 1 and not _NOT_BARE.search(mention.text))
    return features
