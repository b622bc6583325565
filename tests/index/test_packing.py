from datetime import date

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from girsys.annotate.tags import Tags
from girsys.annotate.text import Text
from girsys.engines.engine import Entry
from girsys.index.packed.batch import Batch, annotations_to_bytes
from girsys.index.packed.forward_builder import ForwardBuilder
from girsys.index.packed.packing import (
    document_from_bytes,
    document_to_bytes,
    filter_from_bytes,
    filter_to_bytes,
    forward_from_bytes,
    forward_to_bytes,
    frame,
    unframe,
)
from girsys.index.packed.place_table import PlaceTable
from girsys.records.document import Document
from girsys.records.filter import DateMention, EntityMention, Filter, PlaceMention
from girsys.records.forward_index import SCOPE, term_key
from girsys.records.period import Period
from girsys.records.place import Place

PERU = Place(2, "Peru", "country", -10, -76)
LIMA = Place(-1, "Lima", "town", -12, -77, (PERU,), 9, 1.5)
DOCUMENT = Document("d", "The ground shook. It hit Lima in 1990.", "2001-06-24", "Shock")
FILTER = Filter(
    "d",
    DOCUMENT.published,
    (PERU,),
    (PlaceMention(25, 29, "Lima", LIMA), PlaceMention(-1, -1, "Peruvian", PERU, "adjectival")),
    (DateMention(33, 37, "1990", Period.parse("1990")), DateMention(-1, -1, "today", None)),
    (EntityMention(-1, -1, "Cross", "the Red Cross", "organisation"),),
)
DAY, YEAR = date(2001, 6, 24).toordinal(), (date(1990, 1, 1).toordinal(), date(1990, 12, 31).toordinal())


def packed():
    builder = ForwardBuilder()
    texts = [Text(""), Text(DOCUMENT.content, len(DOCUMENT.text))]
    for text, record in zip(texts, (Filter("e"), FILTER), strict=True):
        builder.add(text, Tags.of(record))
    return [text.terms.split() for text in texts], builder.build()


def test_facts_count_positions_in_terms():
    terms, forward = packed()
    assert terms[0] == [] and terms[1][2:] == ["hit", "lima", "1990", "shock"]
    assert forward.heads.tolist() == [(0, 0, 0), (DAY, DAY, 5)]
    assert forward.terms[1].tolist() == [term_key(term) for term in terms[1]]
    assert forward.sentences[1].tolist() == [(0, 17, 0), (18, 38, 2), (40, 45, 5)]
    assert forward.places[1].tolist() == [(-1, 3, 1, 0), (2, -1, -1, 1), (2, -1, -1, SCOPE)]
    assert forward.dates[1].tolist() == [(*YEAR, 4, 1, 6, False)]
    assert set(forward.entities[1].tolist()) == {term_key("red"), term_key("cross")}


def test_facts_of_single_documents_join_in_any_order():
    _, forward = packed()
    pieces = [forward_to_bytes(forward.take(np.array([number]))) for number in (1, 0, 1)]
    assert forward_to_bytes(forward_from_bytes(pieces)) == forward_to_bytes(forward.take(np.array([1, 0, 1])))
    assert len(forward_from_bytes([])) == 0


def test_entries_hold_enclosing_areas_and_the_publication_date():
    terms, forward = packed()
    places = PlaceTable()
    places.add(LIMA)
    annotations = annotations_to_bytes([" ".join(t) for t in terms], [b"", b""], forward, ["", ""])
    batch = Batch.of(["e", "d"], [b"", b""], annotations, places.__getitem__)
    empty, entry = batch.entries()
    assert batch.places == places
    assert empty == Entry("", id="e")
    assert set(entry.places) == {-1, 2}
    assert set(entry.points) == {(-12, -77), (-10, -76)}
    assert set(entry.periods) == {(DAY, DAY), YEAR}
    assert batch.empty_ids() == ["e"]


def test_a_filter_comes_back_whole():
    places = PlaceTable()
    places.add(LIMA)
    back = filter_from_bytes("d", filter_to_bytes(FILTER), places.place)
    assert repr(back) == repr(FILTER)
    assert back.places[0].place.within == (PERU,)


def test_the_bytes_are_those_of_format_version_1():
    """Indexes on users' disks hold these. If this fails, raise FORMAT_VERSION."""
    assert document_to_bytes(Document("d", "text", "2004", "é")) == "2004 1 étext".encode()
    assert filter_to_bytes(FILTER) == (
        b'[[730660,730660,"day","2001-06-24"],[2],[[25,29,"Lima",-1,"literal"],[-1,-1,"Peruvian",2,"adjectival"]],'
        b'[[33,37,"1990",[726468,726832,"year","1990"],false],[-1,-1,"today",null,false]],'
        b'[[-1,-1,"Cross","the Red Cross","organisation"]]]'
    )
    assert [len(part) for part in unframe(forward_to_bytes(packed()[1]))] == [24, 24, 8, 36, 8, 39, 8, 18, 8, 8, 8]


def test_places_that_enclose_each_other_make_no_cycle():
    places = PlaceTable()
    places.add(Place(2, "Peru", "country", -10, -76, (LIMA,)))
    assert places.place(-1).within == (PERU,)
    assert places.place(2).within == ()


@given(st.text(), st.sampled_from([None, "2004", "2004-12-26"]), st.text())
def test_a_document_comes_back_whole(text, published, title):
    document = Document("d", text, published, title)
    assert document_from_bytes("d", document_to_bytes(document)) == document


@given(st.lists(st.binary()))
def test_frames_come_back_whole(parts):
    assert unframe(frame(parts)) == parts
