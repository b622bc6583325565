"""The rows of a table that a narrowing keeps."""

from collections.abc import Sequence

import numpy as np

from girsys.index.packed.place_table import rows_of
from girsys.index.store import Store
from girsys.records.answer import Event
from girsys.records.matching import Criteria, Match


def narrowed(rows: Sequence[Event], narrowing: Criteria, store: Store) -> list[Event]:
    """An area or a period is tested on the event itself. For the rest, one of its reports must meet it."""
    rows = list(rows)
    for area in narrowing.areas:
        rows = [row for row in rows if row.place]
        places = rows_of([row.place for row in rows if row.place])
        rows = [row for row, met in zip(rows, area.meets(places) if rows else (), strict=True) if met]
    for period in narrowing.periods:
        rows = [row for row in rows if row.period and period.contains(row.period)]
    if rows and (of_reports := Criteria(published=narrowing.published, labels=narrowing.labels)):
        numbers = store.numbers([id for row in rows for id in row.reports])
        held = store.matching(Match(Criteria(), tuple(np.unique(numbers).tolist()), of_reports)).holds(numbers)
        starts = np.cumsum([0, *(len(row.reports) for row in rows[:-1])])
        rows = [row for row, met in zip(rows, np.logical_or.reduceat(held, starts), strict=True) if met]
    return rows
