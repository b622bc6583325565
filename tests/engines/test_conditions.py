"""What engines promise about places and periods."""

from dataclasses import replace

import pytest

from girsys.engines.engine import Entry
from girsys.records.period import Period
from girsys.records.place import Box
from girsys.records.request import Request

AFRICA, GOMA, BALKANS = 6255146, 216281, -7


def days(*values):
    return tuple((period.first.toordinal(), period.last.toordinal()) for period in map(Period.parse, values))


ENTRIES = [
    Entry("lava flow", (GOMA, AFRICA), ((-1.67, 29.23),), days("2002-01-17")),
    Entry("lava flow", (GOMA, AFRICA), ((-1.67, 29.23),), days("1977-01-10")),
    Entry("lava flow", (BALKANS,), ((43.0, 20.0),), days("2003-06-01", "2002-01")),
    Entry("lava flow", (), ((-17.8, 178.0),), days("2002")),
    Entry("peace talk", (AFRICA,), ((-13.8, -172.1),), days("2002-01-31")),
    Entry("peace talk", (AFRICA,), (), days("2002-02-01")),
    Entry("", (AFRICA,), (), days("2002-01-01")),
]
JANUARY = (Period.parse("2002-01"),)
BOTH = Request({"lava": 1}, places=(AFRICA,), periods=JANUARY, place_boost=3, time_boost=2)


@pytest.fixture(scope="module")
def scores(build_geotemporal):
    engine = build_geotemporal(ENTRIES)

    def search(request, **changes):
        scored = engine.search(replace(request, **changes))
        return dict(zip(scored.numbers.tolist(), scored.scores.tolist(), strict=True))

    return search


@pytest.fixture(scope="module")
def bm25(scores):
    return scores(Request({"lava": 1}))[0]


def test_boosts_multiply(scores, bm25):
    assert scores(BOTH) == pytest.approx({0: 6 * bm25, 1: 3 * bm25, 2: 2 * bm25, 3: bm25})
    assert list(scores(BOTH, time_boost=5, depth=2)) == [0, 2]


def test_a_floor_admits_documents_that_meet_every_condition(scores, bm25):
    text = bm25 + 0.25
    assert scores(BOTH, floor=0.25) == pytest.approx({0: 6 * text, 1: 3 * text, 2: 2 * text, 3: text, 4: 1.5, 6: 1.5})


def test_a_floor_with_no_condition_admits_nothing(scores, bm25):
    assert scores(Request({"lava": 1}, floor=0.25)) == pytest.approx(dict.fromkeys(range(4), bm25 + 0.25))
    assert scores(Request({}, floor=0.25)) == {}


def test_strict_keeps_only_what_meets_every_condition(scores, bm25):
    assert scores(BOTH, strict=True) == pytest.approx({0: 6 * bm25})
    assert scores(BOTH, strict=True, floor=0.25) == pytest.approx({0: 6 * (bm25 + 0.25), 4: 1.5, 6: 1.5})
    assert len(scores(Request({"lava": 1}, strict=True))) == 4


def test_conditions_alone_need_a_floor(scores):
    assert scores(BOTH, terms={}) == {}
    assert list(scores(BOTH, terms={}, floor=1, depth=2)) == [0, 4]


@pytest.mark.parametrize(
    ("condition", "numbers"),
    [
        ({"places": (BALKANS, GOMA)}, [0, 1, 2]),
        ({"places": (-BALKANS,)}, []),
        ({"places": (*range(1, 2000), BALKANS)}, [2]),
        ({"boxes": (Box(29.23, -1.67, 29.23, -1.67),)}, [0, 1]),
        ({"boxes": (Box(170, -20, -170, -10),)}, [3, 4]),
        ({"boxes": (Box(-180, -90, 180, 90),)}, [0, 1, 2, 3, 4]),
        ({"places": (BALKANS,), "boxes": (Box(25, -5, 35, 5),)}, [0, 1, 2]),
        ({"periods": JANUARY}, [0, 2, 4, 6]),
        ({"periods": (Period.parse("2002-01-17"), Period.parse("197"))}, [0, 1]),
        ({"periods": (Period.parse("../2001"),)}, [1]),
        ({"periods": (Period.parse("2002-02/.."),)}, [2, 5]),
    ],
)
def test_what_meets_a_condition(scores, condition, numbers):
    assert list(scores(Request({}, floor=1, **condition))) == numbers


@pytest.mark.parametrize("depth", range(1, 8))
@pytest.mark.parametrize("only", [{"places": ()}, {"periods": ()}])
@pytest.mark.parametrize("floor", [0.01, 5])
def test_the_short_cut_for_large_indexes_changes_nothing(scores, monkeypatch, depth, only, floor):
    whole = list(scores(BOTH, floor=floor, depth=depth, **only).items())
    monkeypatch.setattr("girsys.engines.lucene.searcher._LARGE", 0)
    assert list(scores(BOTH, floor=floor, depth=depth, **only).items()) == whole
