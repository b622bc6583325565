from collections import Counter

import pytest

from experiments.score_entities import judge, measures
from girsys.records.filter import EntityMention


def test_only_people_and_organisations_count_and_each_mark_once():
    kinds = {0: "person", 3: "person", 10: "person", 20: "other", 30: "organisation"}
    found = [EntityMention(start, start + 2, "", "", kind) for start, kind in kinds.items()]
    spans = [(0, 5, "PER"), (10, 12, "ORG"), (20, 22, "ORG"), (30, 32, "LOC")]
    marks = [{"start": start, "end": end, "type": kind} for start, end, kind in spans]
    verdicts = [verdict for verdict, *_ in judge(found, marks)]
    assert verdicts == ["right", "spurious", "other kind", "spurious", "missed"]
    assert measures(Counter(verdicts)) == pytest.approx((2 / 4, 2 / 3, 4 / 7, 2 / 7))
