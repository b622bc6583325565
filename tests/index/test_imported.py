from contextlib import closing

import numpy as np
import pytest

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.errors import InputError
from girsys.index.build import build_index
from girsys.index.ingest.imported import ImportedFilters
from girsys.index.locate import open_store
from girsys.records.document import Document
from girsys.records.request import Request

DOCUMENT = Document("a", "Él left the US for Lima.", "2004-12-26")


@pytest.fixture
def xml(tmp_path):
    def write(*filters):
        records = (f'<filter id="{id}"><geographic>{places}</geographic></filter>' for id, places in filters)
        (tmp_path / "filters.xml").write_text(f"<filters>{''.join(records)}</filters>")
        return tmp_path / "filters.xml"

    return write


def paired(path, documents=(DOCUMENT,)):
    with closing(ImportedFilters(path, Gazetteer.open())) as imported:
        return [record for _, record in imported.pair(documents)]


def test_a_place_that_the_gazetteer_lacks_is_stored_and_found_by_its_continent(xml, tmp_path):
    peru, america = (Gazetteer.open().lookup(name)[0] for name in ("Peru", "South America"))
    path = xml(("a", f'<place role="mentioned" name="Qhapaq Wasi" lat="-13.1" lon="-72.2" within="{peru.id}"/>'))
    documents = [{"id": "b", "text": "Rain in Oslo."}, {"id": "a", "text": "Rain in Oslo."}]
    summary = build_index(documents, tmp_path / "index", filters=path)
    assert (summary.imported, summary.annotated) == (1, 1)
    # What was imported outlives a later append.
    build_index([{"id": "c", "text": "Rain."}], tmp_path / "index", append=True)
    with closing(open_store(tmp_path / "index")) as store:
        assert [[m.place.name for m in f.places] for f in store.all_filters()] == [["Oslo"], ["Qhapaq Wasi"], []]
        ids = store.forward(np.array([1])).places.rows["id"]
        assert store.place_rows(ids).lat.tolist() == pytest.approx([-13.1])
        assert store.place(ids[0]).country == "Peru"
        (scored,) = store.retrieve([("lucene", Request({"rain": 1.0}, places=(america.id,), strict=True))])
        assert store.ids(scored.numbers) == ["a"]


def test_filters_come_in_any_order_and_what_does_not_match_is_reported(xml, caplog):
    records = paired(xml(("z", ""), ("c", ""), ("a", "")), [DOCUMENT, Document("b", ""), Document("c", "")])
    assert [record and record.id for record in records] == ["a", None, "c"]
    assert records[0].published.value == "2004-12-26"
    assert "(the first is b): 1" in caplog.text and "left out: 1" in caplog.text


@pytest.mark.parametrize(
    ("attributes", "span"),
    [
        ('name="Lima" start="19" end="23"', (19, 23)),
        ('name="United States" start="12" end="14"', (12, 14)),
        ('name="Lima" start="20" end="24"', (19, 23)),  # counted in bytes
        ('name="Oslo" start="900" end="904"', (-1, -1)),
    ],
)
def test_offsets_are_checked_against_the_text(xml, attributes, span):
    (mention,) = paired(xml(("a", f'<place role="mentioned" {attributes}/>')))[0].places
    assert (mention.start, mention.end) == span


def test_an_id_of_the_gazetteers_own_is_not_taken_over(xml):
    region = Gazetteer.open().lookup("Scandinavia")[0]
    assert region.id < 0
    (place,) = paired(xml(("a", f'<place role="scope" id="{region.id}" name="My farm" lat="1" lon="2"/>')))[0].scope
    assert (place.name, place.id == region.id) == ("My farm", False)


@pytest.mark.parametrize(
    ("ids", "message"), [("", "no filter"), ("aa", "two filters for the document 'a'"), ("A", "'A'.*'a'")]
)
def test_a_file_that_cannot_be_meant_is_refused(xml, ids, message):
    with pytest.raises(InputError, match=message):
        paired(xml(*((id, "") for id in ids)))
