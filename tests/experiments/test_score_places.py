from collections import Counter

import pytest

from experiments.score_places import judge, measures
from girsys.records.filter import PlaceMention
from girsys.records.place import Place


def test_each_mark_is_used_once_and_judged_by_distance_or_id():
    place = Place(7, "Null Island", "town", 0, 0)
    found = [PlaceMention(start, start + 2, "", place) for start in (0, 3, 10, 20, 30)]
    marks = [
        {"start": 0, "end": 5, "lat": 1, "lon": 0},
        {"start": 10, "end": 12, "lat": 2, "lon": 0},
        {"start": 20, "end": 22, "lat": 2, "lon": 0, "geonames_id": 7},
        {"start": 30, "end": 32},
        {"start": 40, "end": 42},
        {"start": 50, "end": 52},
    ]
    verdicts = [verdict for verdict, *_ in judge(found, marks)]
    assert verdicts == ["near", "spurious", "far", "near", "unlocated", "missed", "missed"]
    assert measures(Counter(verdicts)) == pytest.approx((4 / 5, 4 / 6, 8 / 11, 2 / 3))
