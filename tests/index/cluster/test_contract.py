"""The engines' own contract tests, put to a cluster of three shards."""

from contextlib import ExitStack, closing
from dataclasses import replace
from datetime import date, timedelta
from types import SimpleNamespace

import numpy as np
import pytest

from girsys.annotate.tags import Tags
from girsys.annotate.text import Text
from girsys.engines.engine import Entry
from girsys.index.cluster import generation
from girsys.index.cluster.bulk import Action, write_all
from girsys.index.cluster.connection import Connection
from girsys.index.cluster.layout import records_of
from girsys.index.cluster.store import ClusterStore
from girsys.index.packed.forward_builder import ForwardBuilder
from girsys.index.packed.packing import bounds_of, document_to_bytes
from girsys.records.document import Document
from girsys.records.filter import Filter
from girsys.records.forward_index import Ragged, term_key
from girsys.records.period import Period
from girsys.records.place import Box
from girsys.records.request import Request
from tests.engines import test_conditions, test_contract

pytestmark = pytest.mark.elasticsearch


def batch_of(entries):
    """Entries as they are given, with no analysis."""
    builder = ForwardBuilder()
    for _ in entries:
        builder.add(Text(""), Tags.of(Filter("any")))
    terms = [entry.terms.split() for entry in entries]
    keys = np.array([term_key(term) for own in terms for term in own], np.uint32)
    return SimpleNamespace(
        ids=[str(number) for number in range(len(entries))],
        documents=[document_to_bytes(Document("any", ""))] * len(entries),
        filters=[b""] * len(entries),
        forward=replace(builder.build(), terms=Ragged(keys, bounds_of(list(map(len, terms))))),
        labels=[""] * len(entries),
        vectors=None,
        entries=lambda: entries,
    )


@pytest.fixture(scope="module")
def build(new_url, environment):
    """Documents are numbered in their order, as the contract has it, and not by a hash of their ids."""
    environment.setenv("GIRSYS_ES_SHARDS", "3")

    def engine_of(entries):
        url = new_url()
        with closing(Connection(url)) as connection:
            index = generation.create(connection, f"{connection.address.name}-1", {})
            records = [record | {"number": int(record["id"])} for record in records_of(batch_of(entries), "", False)]
            write_all(connection, index, [Action("create", record["id"], record) for record in records])
            generation.refresh(connection, index)
            generation.publish(connection, index, None)
        store = opened.enter_context(closing(ClusterStore(url)))
        return SimpleNamespace(search=lambda request: store.retrieve([("lucene", request)])[0])

    with ExitStack() as opened:
        yield engine_of


@pytest.fixture(scope="module")
def build_geotemporal(build):
    return build


engine, scores, bm25 = test_contract.engine, test_conditions.scores, test_conditions.bm25
globals().update(
    {
        name: test
        for module in (test_contract, test_conditions)
        for name, test in vars(module).items()
        if name.startswith("test_")
    }
)


def test_a_depth_past_the_clusters_window_of_10_000(build):
    found = build([Entry("rain")] * 10_050).search(Request({"rain": 1}, depth=10_001))
    assert found.numbers.tolist() == list(range(10_001))


def test_thousands_of_terms_that_all_occur_and_hundreds_of_boxes_and_periods(build):
    day = date(2004, 12, 26)
    entries = [Entry(f"w{n}") for n in range(1500)] + [Entry("w0 w1499", (), ((5, 5),), ((day.toordinal(),) * 2,))]
    engine, terms = build(entries), {f"w{n}": 1.0 + n for n in range(1500)}
    found = engine.search(Request(terms, depth=2000, b=0)).numbers.tolist()
    assert (found[0], found[-1], len(found)) == (1498, 0, 1501)
    boxes = tuple(Box(n / 20, 0, n / 20, 10) for n in range(2000))
    periods = tuple(Period.of_day(day + timedelta(n)) for n in range(-1000, 1000))
    request = Request(terms, boxes=boxes, periods=periods, place_boost=2, time_boost=2, floor=0.1, strict=True)
    assert engine.search(request).numbers.tolist() == [1500]
