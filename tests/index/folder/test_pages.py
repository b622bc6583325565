"""A span of a long document is read from its own pages, and is what reading the whole would give."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from girsys.annotate.annotator import Annotator
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.tags import Tags
from girsys.index.build import build_index
from girsys.index.folder import blocks
from girsys.index.folder.columns import ColumnWriter
from girsys.index.folder.documents import WHOLE
from girsys.index.locate import open_store
from girsys.index.packed.pages import PAGE, filter_from_pages, mention_pages
from girsys.records.document import Document
from girsys.records.filter import DateMention, EntityMention, Filter
from girsys.records.period import Period

SENTENCE = "Kofi Annan saw São Paulo 🌊 in early March 1990.\n"
LONG = Document(
    "long", SENTENCE * 1000, "2004-12-26", "Rain in Lima", "https://a.example/1", "Wire", {"tags": ["a", "b"]}
)
# A mention across the edge of a page, and a title that begins where a page would.
EDGES = Document("edges", "x " * (PAGE // 2 - 2) + "in New York City " + "y" * (PAGE - 13), title="Snow in Oslo")
DOCUMENTS = [LONG, EDGES, Document("empty", "", title="Cairo")]


@pytest.fixture(scope="module")
def paged(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paged")
    build_index(DOCUMENTS, folder)
    with closing(open_store(folder)) as store:
        yield store


def test_whole_documents_and_filters_come_back(paged):
    assert len(EDGES.text) == 2 * PAGE
    assert paged.documents(np.arange(3)) == DOCUMENTS
    assert paged.headers(np.arange(3)) == [replace(document, text="") for document in DOCUMENTS]
    annotated = [record for _, record in Annotator(Gazetteer.open()).annotate(DOCUMENTS)]
    assert repr(paged.filters(np.arange(3))) == repr(annotated)
    assert [mention.text for mention in annotated[1].places] == ["New York City", "Oslo"]


@given(
    st.integers(0, 2),
    st.sampled_from([0, PAGE, 2 * PAGE, len(LONG.text)]),
    st.integers(-30, 30),
    st.integers(0, 2 * PAGE),
)
def test_a_span_is_a_slice_of_the_whole(paged, number, edge, shift, length):
    start = max(edge + shift, 0)
    span, (whole,) = (number, start, start + length), paged.filters(np.array([number]))
    inside = {
        kind: tuple(mention for mention in getattr(whole, kind) if start <= mention.start and mention.end <= span[2])
        for kind in ("places", "dates", "entities")
    }
    assert paged.texts([span]) == [DOCUMENTS[number].content[start : span[2]]]
    assert paged.mentions([span]) == [replace(whole, **inside)]


def test_a_span_unpacks_only_its_own_blocks(paged, monkeypatch):
    unpacked, unpack = [], blocks._unpack
    monkeypatch.setattr(blocks, "_unpack", lambda *arguments: unpacked.append(unpack(*arguments)) or unpacked[-1])
    with closing(open_store(paged.location)) as store:
        assert store.mentions([(0, 30_000, 30_200)])[0].places
    assert len(unpacked) == 2 and sum(map(len, unpacked)) < len(LONG.text) / 2


def test_another_taggers_mentions_keep_their_order_and_their_own_text():
    odd = replace(Period.parse("2004-03"), value="spring, perhaps")
    dates = (
        DateMention(PAGE + 1, PAGE + 3, "xx", odd),
        DateMention(0, 2, "other", None),
        DateMention(-1, -1, "then", odd),
    )
    record, text = Filter("d", odd, dates=dates, entities=(EntityMention(2, 4, "xx", ""),)), "x" * (2 * PAGE)
    pages = mention_pages(Tags.of(record), text, len(text)).split(b"\n")
    assert pages[1:] == [b""] and filter_from_pages("d", pages, text, *WHOLE, None) == record


def test_records_come_back_from_blocks_with_a_dictionary(monkeypatch):
    monkeypatch.setattr(blocks, "_SAMPLE_BYTES", 200_000)
    records, columns = [f"{n * n} {SENTENCE}".encode() * (n % 7) for n in range(4000)], ColumnWriter(None)
    writer = blocks.BlockWriter(columns, "texts")
    for start in range(0, len(records), 500):
        writer.add(records[start : start + 500])
    writer.flush()
    files = columns.in_memory()
    assert files.buffer("texts.dictionary") and len(files.buffer("texts")) < sum(map(len, records)) / 5
    assert blocks.Blocks(files, "texts").records(np.arange(4000)[::-1]) == records[::-1]
