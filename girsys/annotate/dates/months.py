"""Dates around the name of a month: March, 9 JAN 90, June 3-5, 2004, the fourth of July, last May."""

from typing import Final

from girsys.annotate.dates.arithmetic import counted_from, period_of, recurrences
from girsys.annotate.dates.lists import days_after, days_before, year_at_end, year_at_start
from girsys.annotate.dates.numeric import read_code
from girsys.annotate.dates.reading import Reading
from girsys.annotate.dates.tense import yearly
from girsys.annotate.dates.vocabulary import (
    CONNECTORS,
    COUNTED,
    DIGIT_DAYS,
    MEASURES,
    MONTHS,
    NUMBERS,
    ORDINALS,
    PREPOSITIONS,
    STEPS,
    STRONG_PREPOSITIONS,
    WEEKDAYS,
    cues,
)
from girsys.annotate.dates.years import add_narrowed, full_year, year_after
from girsys.annotate.tables import word_list
from girsys.records.period import Period

_DOUBTFUL, _SHORT, _BARE_VERBS = cues("doubtful_month"), cues("short_month"), cues("bare_verb")
_ANNOUNCERS: Final = STRONG_PREPOSITIONS | cues("modifier") | {"end"}
_LABELS, _NAMESAKES = cues("label"), cues("namesake")


def read_month(reading: Reading, i: int) -> None:
    if reading.gaps[i + 1] in ("/", ".", "_", "-") and read_code(reading, i):
        return
    days, first, last = _days(reading, i)
    end, year = year_after(reading, last)
    if end == last and days and (first < i or i < reading.dateline_words) and _is_short_year(reading, last):
        end, year = last + 1, full_year(reading, int(reading.words[last + 1]))
    if not _is_month(reading, i, first, last, end) or (end == last and reading.words[end + 1] in _NAMESAKES):
        return
    month = MONTHS[reading.words[i]]
    step = STEPS.get(reading.before(first)) if end == last else None
    if step is None and reading.before(first) == "past":
        step = -1
    if end == last:
        year = year_at_end(reading, last, month) or year_at_start(reading, first, month)

    def resolve(part: str) -> Period | None:
        if year:
            return period_of(f"{year:04}{part}")
        return None if end > last else yearly(reading, first, end, part, step)

    start = first - (step is not None)
    if year and end == last and reading.words[first - 2] == "year" and reading.mark_before(first - 1):
        start = first - 2  # "Last year on 5 May" is one date.
    if not days or not recurrences(f"-{month:02}-{days[-1][1]:02}", 2000):
        add_narrowed(reading, start, end, resolve(f"-{month:02}"))
        return
    if reading.question and end == last and not year and _names_event(reading, first, last):
        return
    start = _with_weekday(reading, start)
    if reading.words[start - 1] == "of" and reading.words[start - 2] == "week" and len(days) == 1:
        day = resolve(f"-{month:02}-{days[0][1]:02}")
        reading.add(reading.with_article(start - 2), end, counted_from(day, "week"))
        return
    for n, (position, number) in enumerate(days):
        reading.add_day(
            _with_weekday(reading, position) if n else start,
            position if n + 1 < len(days) else end,
            resolve(f"-{month:02}-{number:02}"),
        )


def _with_weekday(reading: Reading, i: int) -> int:
    """Where "Friday 8" or "Friday, the 8th" starts, if the day is at word i."""
    j = reading.with_article(i)
    return j - 1 if reading.words[j - 1] in WEEKDAYS and reading.gaps[j].strip() in ("", ",") else i


def _names_event(reading: Reading, first: int, last: int) -> bool:
    """Whether a day with no year is as in "September 11 attacks", which is not about last September."""
    after = reading.after(last)
    return bool(after) and after not in word_list("stop_words.txt") and reading.before(first) not in PREPOSITIONS


def _days(reading: Reading, i: int) -> tuple[list[tuple[int, int]], int, int]:
    """The position and number of each day that goes with this month, and the first and last word so far."""
    words, gaps = reading.words, reading.gaps
    taken = reading.marks[-1].last if reading.marks else -1
    j = i - 1
    if reading.before(i) == "of":
        j = i - 3 if words[i - 2] == "day" else i - 2
        j = j if words[j] in ORDINALS else i - 1
    day = (DIGIT_DAYS if j == i - 1 else ORDINALS).get(reading.before(j + 1))
    behind = day and j > taken and words[j - 1] not in _LABELS and not gaps[j].endswith(("/", ":", "$"))
    k, ahead = _day_after(reading, i)
    # In "9 JAN 12" and "ON 9 MAY 12 PEOPLE DIED" the day comes first, but not in "rose 2 March 12, 1987".
    if day and behind and not (ahead and gaps[k + 1].startswith(",") and year_after(reading, k)[0] > k):
        listed = days_before(reading, j) if words[j] in DIGIT_DAYS else []
        if len(listed) > 1:
            return [(n, DIGIT_DAYS[words[n]]) for n in listed], listed[0], i
        if day < 10 and j < i - 1 and reading.before(j) in ("twenty", "thirty"):
            day, j = day + (20 if words[j - 1] == "twenty" else 30), j - 1
        return [(j, day)], reading.with_article(j) if j < i - 1 else j, i
    if not ahead:
        return [], i, i
    listed = days_after(reading, k) if words[k] in DIGIT_DAYS else []
    if len(listed) > 1:
        return [(n, DIGIT_DAYS[words[n]]) for n in listed], i, listed[-1]
    return [(k, ahead)], i, k


def _day_after(reading: Reading, i: int) -> tuple[int, int | None]:
    words, j = reading.words, i + 1
    if not reading.joined(j) and not (words[i] in _SHORT and reading.gaps[j].strip() == "."):
        return i, None
    if words[j] in DIGIT_DAYS:
        measured = reading.after(j) in MEASURES or reading.gaps[j + 1].startswith(("%", ":0", ":1", ":3", ":4"))
        return j, None if measured else DIGIT_DAYS[words[j]]
    if NUMBERS.get(words[j], 11) <= 10 and reading.capitalised(j) and len(words[j]) > 2:
        return j, NUMBERS[words[j]]  # "April One"
    tens = {"twenty": 20, "thirty": 30}.get(words[j], 0)
    j += tens > 0 or words[j] == "the"
    # "In March first reports came in" has no day.
    following = reading.after(j)
    if words[j] in ORDINALS and (not following or following.isdecimal() or following in word_list("stop_words.txt")):
        return j, tens + ORDINALS[words[j]]
    return i, None


def _is_short_year(reading: Reading, i: int) -> bool:
    """Whether two digits after "9 JAN" are its year, and not how many died that day."""
    word, gap = reading.words[i + 1], reading.gaps[i + 1]
    if len(word) != 2 or not word.isdecimal() or gap.strip() not in ("", "-", ".", ","):
        return False
    if i < reading.dateline_words or gap == "-" == reading.gaps[i]:
        return True
    if "," in gap:
        return False
    if reading.published and int(word) == reading.published.last.year % 100:
        return reading.after(i + 1) not in COUNTED
    return not reading.after(i + 1) and reading.gaps[i + 2][:1] not in (":", "%")


def _is_month(reading: Reading, i: int, first: int, last: int, end: int) -> bool:
    """Whether this is the month, and not the verb "may", a protest march or Theresa May."""
    word, written = reading.words[i], reading.text.words[i]
    before, after = reading.before(first), reading.after(i)
    numbered = first < i or last > i
    if word not in _DOUBTFUL or (end > last and (numbered or reading.words[last + 1] not in STEPS)):
        return True
    telling_case = written.istitle()
    if numbered:
        if telling_case or word not in ("may", "march", "mar") or i < reading.dateline_words:
            return True
        if last > i:
            return reading.after(last) not in COUNTED or before in PREPOSITIONS
        return after not in _BARE_VERBS and (
            before in PREPOSITIONS or not after or (written.isupper() and word != "mar") or first < i - 1
        )
    beside_month = _beside_month(reading, i)
    if not telling_case:
        if word == "may" and (after in _BARE_VERBS or (before == "this" and after)):
            return False
        if word == "march" and before in ("this", "last", "next"):
            return before != "this" and reading.before(i - 1) not in ("the", "their", "a")
        return before in _ANNOUNCERS or beside_month or (before in PREPOSITIONS and _is_plain(word, before, written))
    if beside_month or before in _ANNOUNCERS:
        return not (word == "jan" and after and reading.capitalised(i + 1))
    if after and reading.capitalised(i + 1) and after not in WEEKDAYS:
        return False
    if before in PREPOSITIONS:
        return not (word == "may" and reading.possessive(i))
    named = reading.capitalised(i - 1) and (before or reading.words[i - 1] in ("mr", "mrs", "ms", "dr"))
    if named and before not in word_list("stop_words.txt"):
        return False
    if word == "march" and after in ("for", "on", "of", "to", "against"):
        return False
    return word != "may" or bool(before and after not in ("said", "says", "has", "told") and not reading.possessive(i))


def _is_plain(word: str, before: str, written: str) -> bool:
    """Whether a month after a weak preposition is safe where case tells nothing: not "to march" or "del mar"."""
    return word not in ("mar", "jan") and (word != "march" or before != "to") and (word != "august" or written != word)


def _beside_month(reading: Reading, i: int) -> bool:
    """As in "April and May" or "Jan/Feb"."""
    words, gaps = reading.words, reading.gaps
    return (
        (words[i + 1] in MONTHS and not gaps[i + 1].isspace())
        or (words[i - 1] in MONTHS and not gaps[i].isspace())
        or (words[i + 1] in CONNECTORS and words[i + 2] in MONTHS)
        or (words[i - 1] in CONNECTORS and words[i - 2] in MONTHS)
    )
