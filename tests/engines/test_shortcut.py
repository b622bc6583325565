"""On a large index Lucene answers a request with one condition by groups. It must give what one search gives."""

import random
from contextlib import closing

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from girsys.engines.engine import Entry
from girsys.engines.lucene.shortcut import by_groups, has_three_groups
from girsys.engines.registry import open_engine, open_writer
from girsys.records.request import Request

WORDS = ["ash", "lava", "flow", "peace", "talk", "rare"]


@pytest.fixture(scope="module")
def engine(tmp_path_factory):
    """Few words and short texts, so that many documents tie."""
    draw, folder = random.Random(1), tmp_path_factory.mktemp("lucene")
    texts = [" ".join(draw.choices(WORDS, [30, 20, 10, 10, 5, 1], k=draw.randrange(6))) for _ in range(300)]
    writer = open_writer("lucene", folder)
    writer.add([Entry(text, tuple(draw.choices([1, 2, 3], [20, 5, 1]))) for text in texts])
    writer.finish()
    with closing(open_engine("lucene", folder)) as opened:
        yield opened


@settings(max_examples=300)
@given(
    st.builds(
        Request,
        terms=st.dictionaries(st.sampled_from([*WORDS, "absent"]), st.sampled_from([0, 0.1, 1, 3]), min_size=1),
        depth=st.sampled_from([1, 2, 10, 50, 200, 1000]),
        places=st.sampled_from([(1,), (2,), (3,), (2, 3), (4,)]),
        place_boost=st.sampled_from([1.1, 3, 6]),
        floor=st.sampled_from([0.01, 0.5, 5]),
        strict=st.booleans(),
    )
)
def test_groups_give_the_same_documents_and_scores(engine, request_):
    assert has_three_groups(request_)
    whole, grouped = engine.search(request_), by_groups(request_, engine.search)
    assert grouped.numbers.tolist() == whole.numbers.tolist()
    assert grouped.scores.tolist() == whole.scores.tolist()
