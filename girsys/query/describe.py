"""A query in words, so that people can see how their question was understood."""

from datetime import date

from girsys.records.period import Period
from girsys.records.query import Query, Statement, When, Where

_DATES = {"day": "the exact date", "month": "the month", "year": "the year"}


def describe(query: Query) -> list[tuple[str, str]]:
    """Rows headed what, where, when, not and wanted. A row with nothing to say is left out."""
    description, narrative, wanted = query.description, query.narrative, query.wanted
    where = [*description.where, *(where for where in narrative.where if where.relation == "outside")]
    when = [*description.when, *(when for when in narrative.when if when.excluded)]
    answer = [_DATES.get(wanted.date, f"the {wanted.date}")] if wanted.date else []
    unwanted = (*_typed(description, description.ruled_out), *_typed(narrative, narrative.ruled_out))
    rows = [
        ("what", " ".join(dict.fromkeys(_typed(description, description.what)))),
        ("where", "; ".join(dict.fromkeys(map(describe_where, where)))),
        ("when", "; ".join(dict.fromkeys(map(describe_when, when)))),
        ("not", " ".join(dict.fromkeys(unwanted))),
        ("wanted", " and ".join([*answer, f"the {wanted.place}"] if wanted.place else answer)),
    ]
    return [(heading, text) for heading, text in rows if text]


def describe_where(where: Where) -> str:
    if box := where.box:
        return f"between longitudes {box.west:g} and {box.east:g}, latitudes {box.south:g} and {box.north:g}"
    label = where.place.label if where.place else where.text
    if where.relation == "near":
        return f"within {where.radius_km or 0:.5g} km of {label}"
    if where.relation == "beyond":
        return f"up to {where.radius_km or 0:.5g} km {where.direction} of {label}"
    if where.relation == "part":
        return f"in the {where.direction} of {label}"
    if where.relation == "bordering":
        return f"bordering {label} ({', '.join(place.name for place in where.neighbours)})"
    return f"{where.relation if where.locative or where.relation != 'in' else 'involving'} {label}"


def describe_when(when: When) -> str:
    return ("not " if when.excluded else "") + _period(when.period)


def _period(period: Period) -> str:
    if period.first == date.min:
        return f"until {period.last}"
    if period.last == date.max:
        return f"from {period.first}"
    plain = period.precision in ("day", "month", "year") and period == Period.parse(period.value)
    return period.value if plain else f"{period.first} to {period.last}"


def _typed(statement: Statement, terms: tuple[str, ...]) -> list[str]:
    """The words that gave these terms, since a stem is hard to read."""
    words = dict(zip(reversed(statement.terms), reversed(statement.words), strict=False))
    return [words.get(term, term) for term in terms]
