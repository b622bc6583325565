"""Dates written in figures: 2004-12-26, 12/26/2004, 26.12.2004, 11/02/89."""

import re
from contextlib import suppress
from typing import Final

from girsys.annotate.dates.arithmetic import nearest, period_of
from girsys.annotate.dates.reading import Reading
from girsys.annotate.dates.years import full_year

_DATE: Final = re.compile(r"(?<![\w/.$-])(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)(?:T\d\d|(?![\w%]|[/.-]\d))")


def read_numeric(reading: Reading, i: int) -> bool:
    """Record the date that begins at word i, and say whether there was one."""
    text = reading.text
    # Stops between digits are inside a word.
    parted = text.gaps[i + 1] in ("-", "/") or text.words[i].count(".") > 1
    match = _DATE.match(text.string, text.starts[i]) if parted else None
    if not match:
        return False
    a, separator, b, c = match.groups()
    if len(a) == 4:
        year, orders = int(a), [(b, c)]
    elif len(c) == 4 or (len(c) == 2 and separator == "/"):
        # 3-2-10 is a score and 1.2.10 a version. Stops are European, so they put the day first.
        year = int(c) if len(c) == 4 else full_year(reading, int(c))
        orders = [(b, a), (a, b)] if separator == "." else [(a, b), (b, a)]
    else:
        return False
    days = []
    for month, day in orders:
        with suppress(ValueError):
            days.append(period_of(f"{year}-{int(month):02}-{int(day):02}"))
    if not days or not 1500 <= year <= 2100:
        return False
    published = reading.published
    closest = nearest(days, published.last, 1.0) if published else None
    recent = closest and published and abs((closest.first - published.last).days) <= 7
    reading.add(i, text.word_at(match.end() - 1), closest if recent else days[0])
    return True
