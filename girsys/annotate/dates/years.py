"""Years, decades and centuries, and telling them from other numbers."""

from typing import Final

from girsys.annotate.dates.arithmetic import period_of, third_of
from girsys.annotate.dates.foreign import read_foreign
from girsys.annotate.dates.reading import Reading
from girsys.annotate.dates.vocabulary import (
    APOSTROPHES,
    COUNTED,
    DASHES,
    DECADES,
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
from girsys.records.period import Period

_LABELS, _AMOUNTS, _STREETS = cues("label"), cues("amount"), cues("street")
_ANNOUNCERS: Final = STRONG_PREPOSITIONS | {"year", "fiscal", "early", "mid", "late", "ad", "pre", "post"}
_SIGNS_BEFORE: Final = tuple("$£€¥#№+=§")
_SIGNS_AFTER: Final = ("%", "°", "º", "+", " %")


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
    elif word == "nineteen" and reading.joined(j):
        last, year = _spelled_year(reading, j)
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
    if gaps[i].rstrip(" ").endswith(_SIGNS_BEFORE) or gaps[i + 1].startswith(_SIGNS_AFTER) or after in ("bc", "bce"):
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


def _spelled_year(reading: Reading, i: int) -> tuple[int, int | None]:
    if reading.words[i] == "two":
        if reading.after(i) != "thousand" or reading.before(i) != "year":
            return i, None
        j = i + 1 + (reading.after(i + 1) == "and")
        rest = reading.after(j)
        return (j + 1, 2000 + NUMBERS[rest]) if rest in NUMBERS and rest not in ("a", "an") else (i + 1, 2000)
    tens = NUMBERS.get(reading.after(i), 0)
    if tens < 10:
        return i, None
    units = reading.after(i + 1)
    if tens >= 20 and NUMBERS.get(units, 10) < 10 and units not in ("a", "an"):
        return i + 2, 1900 + tens + NUMBERS[units]
    return i + 1, 1900 + tens


def read_spelled_year(reading: Reading, i: int) -> None:
    """Nineteen ninety-six and the year two thousand, as transcripts of speech have them."""
    last, year = _spelled_year(reading, i)
    if year and reading.after(last) not in MEASURES:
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
