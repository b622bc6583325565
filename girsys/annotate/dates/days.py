"""Days named without their month: Thursday, yesterday, last night, on the 14th, the first Sunday of May."""

from datetime import timedelta
from typing import Final

from girsys.annotate.dates.arithmetic import counted_from, nth_weekday, shifted
from girsys.annotate.dates.lists import is_hour
from girsys.annotate.dates.offsets import second_step
from girsys.annotate.dates.reading import Reading
from girsys.annotate.dates.tense import FUTURE, PAST, UNKNOWN, likeliest, tense_at, yearly
from girsys.annotate.dates.vocabulary import (
    DAY_PARTS,
    DETERMINERS,
    DIGIT_ORDINALS,
    MONTHS,
    NEAR_DAYS,
    ORDINALS,
    SEQUELS,
    STEPS,
    WEEKDAYS,
    YEARS,
    cues,
)
from girsys.annotate.dates.years import year_after
from girsys.annotate.tables import word_list
from girsys.records.period import Period

_AGES: Final = cues("age")
_NOT_THIS_WEEK: Final = frozenset({"every", "each", "black", "bloody", "good", "easter", "palm", "ash"})
_NEWSPAPER_WORDS: Final = frozenset({"times", "telegraph", "mirror", "express", "herald", "post", "school"})
_LOOKING_AHEAD: Final = frozenset({"beginning", "starting", "ahead", "by", "is"})
_LEAD_WORDS: Final = 60
_STORY_WORDS: Final = 150
_AFTER_WEEK: Final = frozenset({"", "at", "in", "and", "when", "to", "after"})


def _add_day(reading: Reading, first: int, last: int, period: Period | None) -> None:
    """Record a day with the words that place the hour: "late Friday", "Friday night"."""
    first -= reading.before(first) in ("early", "late", "earlier", "later", "noon", "midnight")
    reading.add(first, last + (reading.after(last) in DAY_PARTS), period)


def read_weekday(reading: Reading, i: int) -> None:
    before, after, published = reading.before(i), reading.after(i), reading.published
    if (
        before in _NOT_THIS_WEEK
        or after in _NEWSPAPER_WORDS
        or (after == "night" and reading.words[i + 2] == "football")
    ):
        return
    if _read_nth_weekday(reading, i) or _joins_date(reading, i):
        return
    if far := second_step(reading, i):
        ahead = far * (WEEKDAYS[reading.words[i]] - (published.first.weekday() if published else 0)) // 2 % 7 or 7
        reading.add(reading.with_article(i), i + 2, counted_from(published, "day", far // 2 * (ahead + 7)))
        return
    first, last, step = i, i, -1 if before == "past" else STEPS.get(before)
    if step is not None or before in SEQUELS:
        first -= 1
    week = STEPS.get(reading.words[i + 1 + (after == "of")]) if after else None
    if week is not None and reading.words[i + 2 + (after == "of")] == "week":
        last = i + 2 + (after == "of")
    elif after:
        unit = i + 1 + (after in ("of", "in"))
        unit += reading.words[unit] == "the"
        if reading.words[unit] == "week" and (far := second_step(reading, unit)):
            week, last = far, unit + 2
    if before in SEQUELS and (told := reading.recent("day")):
        published = told.period
    if published is None or published.precision != "day":
        _add_day(reading, first, last, None)
        return
    today = published.first
    ahead = WEEKDAYS[reading.words[i]] - today.weekday()
    if last > i and week is not None:
        ahead += 7 * week
    elif after == "week" and step is None and reading.after(i + 1) in _AFTER_WEEK:
        last, ahead = i + 1, ahead % 7 + 7  # British "Friday week"
    elif step or SEQUELS.get(before):
        ahead = (ahead % 7 or 7) if (step or SEQUELS[before]) > 0 else -(-ahead % 7 or 7)
    elif ahead % 7 == 1 and _is_updated(reading, i):
        ahead, reading.published = 1, shifted(today, "day", 1)
    elif ahead:
        ahead = ahead % 7 if _lies_ahead(reading, first, last, ahead % 7) else -(-ahead % 7)
    _add_day(reading, first, last, shifted(today, "day", ahead))


def _read_nth_weekday(reading: Reading, i: int) -> bool:
    """The first Sunday of May 2012; the last Friday of next month."""
    words, before, published = reading.words, reading.before(i), reading.published
    which = (
        -1 if before == "final" or (before == "last" and reading.before(i - 1) == "the") else ORDINALS.get(before, 9)
    )
    if which > 5:
        return False
    if reading.before(i - 1) in ("every", "each") or words[i + 2] in ("every", "each"):
        return True
    if reading.after(i) not in ("of", "in"):
        return False
    first, weekday, j = reading.with_article(i - 1), WEEKDAYS[words[i]], i + 2
    step = STEPS.get(words[j], 0)
    j += words[j] in STEPS or words[j] == "the"
    period = None
    if words[j] == "month" and j > i + 2:
        if month := counted_from(published, "month", step):
            period = nth_weekday(month.first.year, month.first.month, weekday, which)
    elif words[j] in YEARS:
        period = nth_weekday(YEARS[words[j]], 1 if which > 0 else 12, weekday, which)
    elif words[j] in MONTHS:
        number = MONTHS[words[j]]
        end, year = year_after(reading, j)
        if end == j and (month := yearly(reading, first, j, f"-{number:02}", STEPS.get(words[j - 1]))):
            year = month.first.year
        j, period = end, nth_weekday(year, number, weekday, which) if year else None
    else:
        return False
    reading.add(first, j, period)
    return True


def _joins_date(reading: Reading, i: int) -> bool:
    """Whether the weekday belongs to the date before it: "last week on Tuesday", "8 July 2016 (a Friday)"."""
    link = reading.before(i)
    start = i - (link in ("on", "a"))
    mark, gap, weekday = reading.mark_before(start), reading.gaps[start].strip(), WEEKDAYS[reading.words[i]]
    if mark is None or reading.possessive(i) or reading.gaps[start].count("\n") > 1:
        return False
    period = mark.period
    if reading.words[mark.last] == "week" or (period and period.precision == "week" and period.days == 7):
        if link == "a" or gap not in (("", ",") if link == "on" else ("",)):
            return False
        monday = period and period.first - timedelta(period.first.weekday())
        _add_day(reading, mark.first, i, shifted(monday, "day", weekday) if monday else None)
        return True
    ending = reading.words[mark.last]
    if not period or period.days > 1 or not (ending[0].isdigit() or ending in MONTHS):
        return False
    aside = gap == "(" and reading.gaps[i + 1].startswith(")")
    if aside or (link != "on" and gap in ("", ",", "-", "–") and period.first.weekday() == weekday):
        reading.add(mark.first, i, period)
        return True
    return False


def _lies_ahead(reading: Reading, first: int, last: int, days: int) -> bool:
    """Whether a bare weekday is the one that comes in so many days. If it was yesterday, that takes a close sign."""
    if reading.question:
        return False
    if reading.possessive(last) and reading.published:
        # "Friday's attack" is outside the tense of its clause, but has usually been dated already.
        for mark in reading.latest():
            if mark.period and mark.period.days == 1:
                distance = (mark.period.first - reading.published.first).days
                if distance in (days, days - 7):
                    return distance > 0
        tense = tense_at(reading, first, last, reach=4)
        return days < 6 and (tense == FUTURE or (tense == UNKNOWN and reading.words[first - 2] == "ahead"))
    tense = tense_at(reading, first, last, reach=10 if days == 6 else 20)
    if tense != UNKNOWN:
        return tense == FUTURE
    lead = first - 1
    while lead > first - 6 and reading.words[lead] not in _LOOKING_AHEAD and is_hour(reading.words[lead]):
        lead -= 1
    # "The next stop is Friday", but "the wave hit on Friday".
    return days < 6 and reading.words[lead] in _LOOKING_AHEAD


def _is_updated(reading: Reading, i: int) -> bool:
    """Whether a whole story leads with tomorrow in the past tense. It was then revised after it was dated, or written
    in a time zone that is a day ahead, since no story leads with what happened six days ago."""
    if reading.question or i > _LEAD_WORDS or len(reading.text.words) < _STORY_WORDS:
        return False
    earlier = any(
        mark.period and mark.period.days == 1 and mark.last >= reading.dateline_words for mark in reading.marks
    )
    return not earlier and not reading.possessive(i) and tense_at(reading, i, i) == PAST


def read_near_day(reading: Reading, i: int) -> None:
    """Today, yesterday and tomorrow, and the days on their far sides."""
    before = reading.before(i)
    if before == "usa" or (before and reading.capitalised(i) and reading.capitalised(i - 1) and reading.in_body(i)):
        return
    if reading.possessive(i) and reading.words[i + 2] in _AGES:
        return
    first, steps = i, NEAR_DAYS[reading.words[i]]
    if steps and before == ("before" if steps < 0 else "after") and reading.before(i - 1) == "day":
        first, steps = reading.with_article(i - 2), 2 * steps
    _add_day(reading, first, i, counted_from(reading.published, "day", steps))


def read_day_part(reading: Reading, i: int) -> None:
    """This morning, last night, that evening, the next morning."""
    before = reading.before(i)
    article = reading.before(i - 1)
    if far := second_step(reading, i):
        reading.add(reading.with_article(i), i + 2, counted_from(reading.published, "day", far))
    elif before == "this" or (before == "last" and article != "the" and article not in DETERMINERS):
        _add_day(reading, i - 1, i, counted_from(reading.published, "day", STEPS[before]))
    elif (before in SEQUELS or before == "next") and (origin := reading.antecedent(i, "day")):
        reading.add(reading.with_article(i - 1), i, counted_from(origin, "day", SEQUELS.get(before, 1)))


def read_day_of_month(reading: Reading, i: int) -> None:
    """A bare day, as in "on the 14th", but not "on the 14th floor"; "the 14th of May" is read with its month."""
    after, words = reading.after(i), reading.words
    if reading.before(i) != "the" or (after and after not in word_list("stop_words.txt")):
        return
    of_month = after == "of" and words[i + 2] in STEPS and words[i + 3] == "month"
    lead = words[i - 2]
    if not of_month and (after == "of" or words[i + 2] in MONTHS or not _leads_to_day(reading, i - 2)):
        return
    told, origin = reading.recent("day"), reading.published
    if told and told.period and not of_month and reading.same_sentence(told.last, i):
        origin = told.period
    if origin is None or origin.days > 31:
        reading.add(i - 1, i + 3 * of_month, None)
        return
    steps = [STEPS[words[i + 2]]] if of_month else [-1, 0, 1]
    months = [shifted(origin.first, "month", step) for step in steps]
    number = DIGIT_ORDINALS[words[i]]
    days = tuple(shifted(month.first, "day", number - 1) for month in months if number <= month.days)
    if lead in WEEKDAYS:
        days = tuple(day for day in days if day.first.weekday() == WEEKDAYS[lead]) or days
    period = likeliest(reading, i, i, days, origin.last)
    reading.add(i - 1 - (lead in WEEKDAYS), i + 3 * of_month, period)


def _leads_to_day(reading: Reading, i: int) -> bool:
    word = reading.words[i]
    return word in ("on", "since", "until") or word in WEEKDAYS or (word == "of" and reading.words[i - 1] in DAY_PARTS)
