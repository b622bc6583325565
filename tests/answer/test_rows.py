from math import sqrt

import pytest

from girsys.answer import tables
from girsys.answer.records import EventCluster, EventMention
from girsys.answer.score.features import typicality
from girsys.records.answer import Evidence
from tests.search.archive import MINES, REPORTS, ROWS, cells


def event_in(*terms):
    evidence = Evidence("a", None, " ".join(terms))
    mention = EventMention(evidence, ("a",), None, (), 1.0, 1.0, {}, (), (), (), frozenset(), frozenset(terms))
    return EventCluster((mention,), ("a",), (), ())


def test_typicality_is_the_cosine_with_the_other_events():
    events = [event_in(term) for term in ("drown", "drown", "bond")]
    assert typicality(events) == pytest.approx([3 / sqrt(3), 3 / sqrt(3), 0])


def test_a_table_stops_at_the_least_confidence(index_of, monkeypatch):
    news = index_of(**REPORTS)
    confidences = [row.confidence for row in news.events(MINES, "fast")]
    monkeypatch.setattr(tables, "LEAST_CONFIDENCE", max(confidences))
    assert cells(news.events(MINES, "fast")) == [ROWS[confidences.index(max(confidences))]]
