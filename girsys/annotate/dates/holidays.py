"""Holidays by name: Christmas Eve, last Thanksgiving."""

from datetime import date
from typing import Final

from girsys.annotate.dates.arithmetic import nearest, nth_weekday
from girsys.annotate.dates.offsets import second_step
from girsys.annotate.dates.reading import Reading
from girsys.annotate.dates.tense import likeliest
from girsys.annotate.dates.vocabulary import DATA, PREPOSITIONS, STEPS
from girsys.annotate.dates.years import year_after
from girsys.annotate.tables import table, word_list
from girsys.records.period import Period

HOLIDAYS: Final[dict[tuple[str, ...], tuple[int, ...]]] = {
    tuple(name.split()): tuple(map(int, rule)) for name, *rule in table("holidays.tsv", DATA)
}


def read_holiday(reading: Reading, i: int) -> None:
    """A holiday by name. Alone, "Christmas" needs a preposition, or it is an island, a tree or a season's trade."""
    words = reading.words
    name = max((name for name in HOLIDAYS if tuple(words[i : i + len(name)]) == name), key=len, default=None)
    if name is None:
        return
    last = i + len(name) - 1
    end, year = year_after(reading, last)
    before, after = reading.before(i), reading.after(last)
    step = STEPS.get(before)
    if (far := second_step(reading, last)) and reading.published:
        today = reading.published.last
        passed = _holiday(HOLIDAYS[name], today.year).first < today
        reading.add(reading.with_article(i), last + 2, _holiday(HOLIDAYS[name], today.year + far + passed - (far > 0)))
        return
    if len(name) == 1 and end == last:
        alone = not after or after in word_list("stop_words.txt")
        if step is None and not (alone and (before in PREPOSITIONS or before == "at")):
            return
    period = _holiday(HOLIDAYS[name], year) if year else None
    if not year and reading.published:
        today = reading.published.last
        days = tuple(_holiday(HOLIDAYS[name], today.year + near) for near in (-1, 0, 1))
        period = nearest(days, today, 1e6**-step) if step else likeliest(reading, i, last, days, today)
    reading.add(i - (step is not None), end, period)


def _holiday(rule: tuple[int, ...], year: int) -> Period:
    if len(rule) == 2:
        return Period.of_day(date(year, *rule))
    return nth_weekday(year, rule[0], rule[1], rule[2])
