import pytest

from girsys import Index

DOCUMENTS = {
    "lima": ("2001-06-24", "The ground shook violently in Lima and houses fell down."),
    "oslo": ("2003-06-24", "The ground shook violently in Oslo and houses fell down."),
    "vote": ("2001-06-25", "Voters in Cusco chose a mayor."),
}


@pytest.fixture(scope="module")
def embedded(tmp_path_factory):
    records = [{"id": name, "date": date, "text": text} for name, (date, text) in DOCUMENTS.items()]
    return Index.build(records, tmp_path_factory.mktemp("vectors") / "index", vectors=True)


def test_vectors_find_a_report_that_has_none_of_the_words(embedded):
    assert set(embedded.search("earthquake").ranking.ids[:2]) == {"lima", "oslo"}
    assert not embedded.search("earthquake", vectors=False).ranking
    assert not embedded.search("earthquake", "fast").ranking


def test_they_keep_to_the_place_and_time(embedded):
    assert embedded.search("earthquake in Peru").ranking.ids[0] == "lima"
    assert embedded.search("earthquake in 2003", strict=True).ranking.ids == ("oslo",)


def test_a_runs_record_names_the_embedder(embedded):
    assert set(embedded.run(["earthquake"]).recipe.models) == {"reader", "vectors"}
