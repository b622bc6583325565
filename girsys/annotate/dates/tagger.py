"""Find the dates in a text.

One dictionary look-up a word finds the triggers, and each trigger's rule reads a few words around it, so the
time taken is linear in the text.
"""

from collections.abc import Callable, Iterable
from typing import Final

from girsys.annotate.dateline import dateline_end
from girsys.annotate.dates import days, holidays, months, units, vocabulary, year_parts, years
from girsys.annotate.dates.numeric import is_month_code, read_code, read_numeric
from girsys.annotate.dates.ranges import with_intervals
from girsys.annotate.dates.reading import Mark, Reading
from girsys.annotate.tags import DateTag
from girsys.annotate.text import Text
from girsys.records.filter import DateMention
from girsys.records.period import Period

_Rule = Callable[[Reading, int], object]
_TRIGGERS: Final[tuple[tuple[Iterable[str], _Rule], ...]] = (
    (vocabulary.YEARS, years.read_year),
    ([decade[:-1] for decade in vocabulary.DECADES], years.read_round_year),
    (("seventeen", "eighteen", "nineteen", "twenty", "two"), years.read_spelled_year),
    ((*vocabulary.DECADES, *vocabulary.SHORT_DECADES), years.read_decade),
    (vocabulary.MONTHS, months.read_month),
    (vocabulary.WEEKDAYS, days.read_weekday),
    (vocabulary.NEAR_DAYS, days.read_near_day),
    (vocabulary.DAY_PARTS, days.read_day_part),
    (vocabulary.DIGIT_ORDINALS, days.read_day_of_month),
    ([name[0] for name in holidays.HOLIDAYS], holidays.read_holiday),
    (vocabulary.UNITS, units.read_unit),
    (("quarter", "qtr"), year_parts.read_quarter),
    (year_parts.QUARTER_CODES, year_parts.read_quarter_code),
    (("period",), year_parts.read_reported),
    (("half",), year_parts.read_half),
    (vocabulary.SEASONS, year_parts.read_season),
)
_RULES: Final = {word: rule for words, rule in _TRIGGERS for word in words}


def tag_dates(text: Text, published: Period | None, question: bool = False) -> tuple[DateMention, ...]:
    """The dates in order. A range or an open interval is one mention, which includes its preposition."""
    return tuple([tag.mention() for tag in find_dates(text, published, question)])


def find_dates(text: Text, published: Period | None, question: bool = False) -> list[DateTag]:
    reading = _read(text, published, question)
    return _tags(reading, with_intervals(reading))


def tag_timexes(text: Text, published: Period | None) -> tuple[DateMention, ...]:
    """The dates as TIMEX3 marks them: each end of a range by itself, and "2001" without its "before"."""
    reading = _read(text, published, question=False)
    return tuple([tag.mention() for tag in _tags(reading, reading.marks)])


def publication_date(text: Text, stated: Period | None) -> Period | None:
    """The stated date, or the dateline's where none is stated or the dateline only makes it more exact."""
    if (stated and stated.precision == "day") or not (end := dateline_end(text.visible())):
        return stated
    head = Text(text.string[:end]).visible()
    for mark in _apply_rules(Reading(head, stated, False, len(head.words))).marks:
        period = mark.period
        if period and period.precision == "day" and (stated is None or stated.contains(period)):
            return period
    return stated


def _read(text: Text, published: Period | None, question: bool) -> Reading:
    text = text.visible()
    if question:
        return _apply_rules(Reading(text, published, True, 0))
    return _apply_rules(Reading(text, publication_date(text, published), False, text.word_at(dateline_end(text))))


def _apply_rules(reading: Reading) -> Reading:
    for i, spelling in enumerate(reading.text.spellings):
        if not (spelling.may_date or spelling.figure) or (reading.marks and i <= reading.marks[-1].last):
            continue
        rule = _RULES.get(spelling.lowered)
        if rule is None and not spelling.figure and is_month_code(spelling.lowered):
            rule = read_code
        spelling.may_date = rule is not None
        if reading.text.in_address(i):
            continue
        try:
            if not (spelling.figure and read_numeric(reading, i)) and rule is not None:
                rule(reading, i)
                if reading.marks and reading.marks[-1].last >= i and years.is_before_christ(reading, reading.marks[-1]):
                    reading.marks.pop()
        except (ValueError, OverflowError):
            continue  # The calendar has no such date: 29 February 2001, or 9000 years ago.
    return reading


def _tags(reading: Reading, marks: list[Mark]) -> list[DateTag]:
    text, tags = reading.text, []
    for mark in marks:
        start, end = text.starts[mark.first], text.ends[mark.last]
        written = text.string[start:end]
        # "Friday (8 July)" keeps its closing bracket.
        closing = text.gaps[mark.last + 1][:1]
        if (closing == ")" and "(" in written) or (closing == "]" and "[" in written):
            end, written = end + 1, written + closing
        tags.append(DateTag(start, end, written, mark.period, mark.last < reading.dateline_words))
    return tags
