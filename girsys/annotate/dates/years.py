"""Years, decades and centuries, and telling them from other numbers."""

import re
from typing import Final

from girsys.annotate.dates.arithmetic import period_of, third_of
from girsys.annotate.dates.foreign import read_foreign
from girsys.annotate.dates.reading import Mark, Reading
from girsys.annotate.dates.vocabulary import (
    APOSTROPHES,
    CONNECTORS,
    COUNTED,
    DASHES,
    DECADES,
    ERAS,
    MEASURES,
    NUMBERS,
    ORDINALS,
    PREPOSITIONS,
    SEQUELS,
    SHORT_DECADES,
    STEPS,
    STRONG_PREPOSITIONS,
    YEARS,
    cues,
)
from girsys.annotate.tables import word_list
from girsys.records.period import Period

_LABELS, _AMOUNTS, _STREETS = cues("label"), cues("amount"), cues("street")
_ANNOUNCERS: Final = STRONG_PREPOSITIONS | {"year", "fiscal", "early", "mid", "late", "ad", "pre", "post"}
_SIGNS_BEFORE: Final = tuple("$£€¥#№+=§")
_SIGNS_AFTER: Final = ("%", "°", "º", "+", " %")
_CENTURIES: Final = {"seventeen": 1700, "eighteen": 1800, "nineteen": 1900, "twenty": 2000}
# The time of day that logs put between a day and its year: Aug 16 09:12:44 EST 2011.
_CLOCK: Final = re.compile(
    r"(?:,| at|, at)? {1,2}\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]\.?m\.?)?"
    r"(?: ?(?:[a-z]{1,3}t|utc|msk|z))?(?: ?[-+]\d\d:?\d\d)?,? (?P<year>\d{4})\b",
    re.IGNORECASE,
)


def add_narrowed(reading: Reading, first: int, last: int, period: Period | None) -> None:
    """Record a date together with any "early", "mid-" or "the end of" that stands before it."""
    first, third = reading.third_before(first)
    reading.add(first, last, period if period is None or third is None else third_of(period, third))


def full_year(reading: Reading, two_digits: int) -> int:
    """The year with these last digits that lies up to 20 years after publication, or else from 1950 to 2049."""
    latest = reading.published.last.year + 20 if reading.published else 2049
    return latest - (latest - two_digits) % 100


def year_after(reading: Reading, i: int) -> tuple[int, int | None]:
    """The last word of a year that qualifies word i ("of 1994", "last year", "'87") and the year, if it is known."""
    words, gaps = reading.words, reading.gaps
    j = i + 2 if reading.after(i) == "of" else i + 1
    word = words[j]
    if word in YEARS:
        linked = gaps[j].strip() in ("", ",", ".", ".,", "-", "/") and gaps[j].count("\n") < 2
        if linked and reading.after(j) not in (COUNTED if word.endswith("00") else MEASURES):
            return j, YEARS[word]
    elif len(word) == 2 and word.isdecimal() and gaps[j].endswith(APOSTROPHES):
        return j, full_year(reading, int(word))
    elif word in _CENTURIES or word == "two":
        last, year = _spelled_year(reading, j)
        if year and gaps[j].strip() in ("", ",") and _ends_year(reading, last):
            return last, year
    elif gaps[j + 1] == ":" or (word == "at" and gaps[j + 2] == ":"):
        clock = _CLOCK.match(reading.text.string, reading.text.ends[i])
        if clock and clock["year"] in YEARS:
            last = reading.text.word_at(clock.end() - 1)
            if reading.after(last) not in COUNTED:
                return last, YEARS[clock["year"]]
    elif word == "in" and words[j + 1] == "the" and words[j + 2] == "year":
        k = j + (6 if words[j + 3] == "of" and words[j + 5] == "lord" else 3)
        last, year = (k, YEARS[words[k]]) if words[k] in YEARS else _spelled_year(reading, k)
        if year:
            return last, year
    elif words[j + 1] == "year" and reading.joined(j) and not reading.possessive(j + 1):
        if word in STEPS:
            return j + 1, reading.published.last.year + STEPS[word] if reading.published else None
        if word in SEQUELS and (told := reading.recent("day", "month", "year")) and told.period:
            return j + 1, told.period.last.year + SEQUELS[word]
    return i, None


def read_year(reading: Reading, i: int) -> None:
    """1931, fiscal 1990, mid-1987, and both ends of 2020-21."""
    if not _is_year(reading, i) or (reading.question and read_foreign(reading, i)):
        return
    words, gap = reading.words, reading.gaps[i + 1]
    year, first = YEARS[words[i]], i - (reading.before(i) == "fiscal")
    short = words[i + 1]
    if len(short) == 2 and short.isdecimal() and (gap in DASHES or gap == "/"):
        end = year + (int(short) - year) % 100
        if gap == "-" and end != year + 1 and "01" <= short <= "12":
            reading.add(i, i + 1, period_of(f"{year}-{short}"))
            return
        if 0 < end - year <= 50:
            reading.add(first, i, period_of(words[i]))
            reading.add(i + 1, i + 1, period_of(str(end)))
            return
    add_narrowed(reading, first, i, period_of(words[i]))


def _is_year(reading: Reading, i: int) -> bool:
    words, gaps = reading.words, reading.gaps
    year, before, after = YEARS[words[i]], reading.before(i), reading.after(i)
    if gaps[i].rstrip(" ").endswith(_SIGNS_BEFORE) or gaps[i + 1].startswith(_SIGNS_AFTER):
        return False
    if before in _LABELS or (words[i - 1] == "no" and gaps[i] == ". "):
        return False
    if gaps[i] in ("-", "/", ":") and words[i - 1] not in YEARS:
        # Part of a code or a telephone number.
        if not words[i - 1].isalpha() or len(words[i - 1]) < 3:
            return False
    elif gaps[i + 1] in ("-", "/", ":") and words[i + 1].isdecimal() and words[i + 1] not in YEARS:
        return len(words[i + 1]) == 2 and year >= 1800 and gaps[i + 1] != ":" and reading.after(i + 1) not in MEASURES
    if after in MEASURES:
        return before in _ANNOUNCERS and year >= 1900 and year % 100 != 0
    if before in _ANNOUNCERS:
        return year % 100 != 0 or not (after in COUNTED or (year < 1900 and after.endswith("s")))
    if after in COUNTED and not (before == "the" or (reading.question and year % 50)):
        return False
    if after in _STREETS or (words[i + 2] in _STREETS and reading.capitalised(i + 1)) or before == "at":
        return before == "at" and year > 1900 and after.endswith("s")
    if year % 50 == 0 and (before in _AMOUNTS or (after.endswith("s") and before != "the" and not reading.question)):
        return year == 2000 and before in PREPOSITIONS and after in ("as", "was", "is", "has", "its", "his")
    if 1800 <= year <= 2060:
        return True
    in_range = words[i + 1] in YEARS or words[i - 1] in YEARS or words[i - 2] in YEARS
    return year % 100 != 0 and (
        reading.question or before in ("the", "before", "after", "between", "by") or (in_range and year < 1800)
    )


def is_before_christ(reading: Reading, mark: Mark) -> bool:
    """Whether an era follows: 1500 BC, from 1500 to 1200 BC, 15 March 44 BC. "In 2019 B.C. voted" is Canadian."""
    words, j = reading.words, mark.last + 1
    if words[j] in CONNECTORS and reading.joined(j):
        j += 1 + (words[j + 1] == "the")
        if not words[j][:1].isdigit() and words[j] not in ORDINALS:
            return False
    if words[j][:1].isdigit() or words[j] in ORDINALS:
        j += 1 + (words[j + 1] in ("century", "centuries"))
    elif (
        mark.period is None or (mark.period.first.year > 1900 and mark.period.first.year % 50) or mark.period.days < 365
    ):
        return False
    return reading.joined(j) and (words[j] in ERAS or (words[j] == "b" and words[j + 1] == "c"))


def _below_hundred(reading: Reading, i: int) -> tuple[int, int]:
    """The last word and the value of a number in words after word i; i and 0 if there is none."""
    word = reading.after(i)
    if word not in NUMBERS or word in ("a", "an", "couple", "dozen"):
        return i, 0
    units = reading.after(i + 1)
    if NUMBERS[word] >= 20 and NUMBERS.get(units, 10) < 10 and units not in ("a", "an", "couple"):
        return i + 2, NUMBERS[word] + NUMBERS[units]
    return i + 1, NUMBERS[word]


def _spelled_year(reading: Reading, i: int) -> tuple[int, int | None]:
    word, after = reading.words[i], reading.after(i)
    if (word == "two" and after == "thousand") or (word in _CENTURIES and after == "hundred"):
        last, rest = _below_hundred(reading, i + 1 + (reading.after(i + 1) == "and"))
        return last if rest else i + 1, _CENTURIES.get(word, 2000) + rest
    if word not in _CENTURIES:
        return i, None
    nought = after in ("oh", "o")
    last, rest = _below_hundred(reading, i + nought)
    return (last, _CENTURIES[word] + rest) if rest and (rest < 10) == nought else (i, None)


def _ends_year(reading: Reading, last: int) -> bool:
    """Whether a number in words counts nothing, as it does in "two thousand and nine homes"."""
    after = reading.after(last)
    if after in COUNTED or after == "of" or reading.gaps[last + 1] == "-":
        return False
    if reading.words[last] in ("thousand", "hundred"):
        return not after or (after in word_list("stop_words.txt") and after not in ("were", "are", "have", "more"))
    return not after.endswith("s") or after in word_list("stop_words.txt")


def read_spelled_year(reading: Reading, i: int) -> None:
    """Nineteen ninety-six and two thousand and nine, as transcripts and legal papers have them."""
    last, year = _spelled_year(reading, i)
    if not year:
        return
    before = reading.before(i)
    if reading.words[i] == "nineteen" and reading.words[i + 1] != "hundred":
        sure = reading.after(last) not in MEASURES
    elif year % 100:
        sure = (before in _ANNOUNCERS or before in ("before", "after", "between")) and _ends_year(reading, last)
    else:
        sure = before == "year"
    if sure:
        add_narrowed(reading, i, last, period_of(str(year)))


def read_decade(reading: Reading, i: int) -> None:
    """The 1990s, the mid-'80s, the nineties; but not "in his 40s" or "temperatures in the 90s"."""
    word = reading.words[i]
    first, third = reading.third_before(i)
    if word in SHORT_DECADES:
        elided = reading.gaps[i].endswith(APOSTROPHES)
        plain = word.isalpha() or third in (0, 2) or reading.question
        if not elided and not (plain and reading.before(first) == "the"):
            return
        decade = 190 + SHORT_DECADES[word]
    else:
        decade = DECADES[word]
    # The 1800s are a century, but the 2000s a decade.
    period = period_of(str(decade // 10 if decade % 10 == 0 and decade < 200 else decade))
    reading.add(reading.with_article(first), i, period if third is None else third_of(period, third))


def read_round_year(reading: Reading, i: int) -> None:
    """1990, which is a decade in "the 1990's"."""
    if reading.possessive(i):
        first, third = reading.third_before(i)
        if reading.before(first) == "the":
            period = period_of(reading.words[i][:3])
            reading.add(first - 1, i + 1, period if third is None else third_of(period, third))
            return
    read_year(reading, i)


def read_century(reading: Reading, i: int) -> None:
    """The 20th century, which TIMEX3 writes 19: the years 1900 to 1999."""
    number, first = ORDINALS.get(reading.before(i)), i - 1
    if number == 1 and reading.before(first) == "twenty":
        number, first = 21, first - 1
    # "21st Century Fox" is a name, and "his second century" is cricket.
    if number and 4 < number < 23 and not (reading.capitalised(i) and reading.capitalised(i + 1) and reading.after(i)):
        add_narrowed(reading, reading.with_article(first), i, period_of(f"{number - 1:02}"))
