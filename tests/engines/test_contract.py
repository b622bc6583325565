"""What every engine promises about terms."""

import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from girsys.annotate.terms import terms_of
from girsys.engines.engine import Entry
from girsys.records.request import Request

TEXTS = [
    "",
    "quake chile",
    "quake quake peru",
    "",
    "flood prague river bank town bridge rain quake",
    "flood",
    *["tie same"] * 5,
    *(f"filler{n} other" for n in range(9)),
    "last",
    "",
]


@pytest.fixture(scope="module")
def engine(build):
    return build([Entry(text) for text in TEXTS])


def found(engine, terms, **options):
    return engine.search(Request(terms, **options)).numbers.tolist()


def scores(engine, terms, **options):
    scored = engine.search(Request(terms, **options))
    return dict(zip(scored.numbers.tolist(), scored.scores.tolist(), strict=True))


def test_more_occurrences_and_shorter_documents_come_first(engine):
    scored = engine.search(Request({"quake": 1}))
    assert scored.numbers.tolist() == [2, 1, 4]
    assert (scored.numbers.dtype, scored.scores.dtype) == (np.int64, np.float32)


def test_empty_documents_keep_their_numbers(engine):
    assert found(engine, {"last": 1}) == [20]


@pytest.mark.parametrize("terms", [{}, {"absent": 1}, {"quake": 0}, {"": 1}])
def test_nothing_to_find(engine, terms):
    assert found(engine, terms) == []


def test_weights_act_linearly(engine):
    quake, flood = scores(engine, {"quake": 1})[4], scores(engine, {"flood": 1})[4]
    assert scores(engine, {"quake": 30, "flood": 0.25})[4] == pytest.approx(30 * quake + 0.25 * flood, rel=1e-5)
    assert scores(engine, {"quake": 1e-7})[4] == pytest.approx(1e-7 * quake, rel=1e-4)


@pytest.mark.parametrize("k1", [0.1, 3])
def test_k1_sets_the_worth_of_a_second_occurrence(engine, k1):
    by_number = scores(engine, {"quake": 1}, k1=k1, b=0)
    assert by_number[2] / by_number[1] == pytest.approx((2 / (2 + k1)) / (1 / (1 + k1)), rel=1e-5)


def test_b_sets_the_cost_of_length(engine):
    flat, steep = scores(engine, {"flood": 1}, b=0), scores(engine, {"flood": 1}, b=1)
    assert flat[4] == flat[5]
    assert steep[4] < flat[4] < steep[5]


def test_ties_go_by_number_also_at_the_cut(engine):
    assert found(engine, {"tie": 1}) == [6, 7, 8, 9, 10]
    assert found(engine, {"tie": 1, "last": 1}, depth=3) == [20, 6, 7]


def test_a_term_in_every_document_still_counts_in_favour(build):
    engine = build([Entry("rain sun"), Entry("rain rain")])
    scored = engine.search(Request({"rain": 1}))
    assert scored.numbers.tolist() == [1, 0]
    assert scored.scores.min() > 0


def test_thousands_of_terms(engine):
    assert found(engine, {f"word{n}": 1 for n in range(3000)} | {"peru": 1}) == [2]


def test_terms_are_taken_exactly_as_given(build):
    terms = ["the", "running", "run", "19904", "aaaaab", "AND", "OR", "a" * 40, "a" * 39, "東京", "語" * 40, "𠮷", "ｚ"]
    terms += ["10:30", "km^2", "#1", "a/b", "haiti's", "what?", "+x", "-x", "*", '"', "\\u0041", "(", "facts:p1"]
    engine = build([Entry(term) for term in terms])
    assert [found(engine, {term: 1}) for term in terms] == [[number] for number in range(len(terms))]


def test_questions_and_documents_meet_in_the_same_terms(build):
    texts = ["São Paulo", "Zürich", "flight 19904", "flight 447", "Chile quake", "Haiti fire"]
    engine = build([Entry(" ".join(terms_of(text))) for text in texts])
    best = {"Sao Paulo": 0, "ZURICH": 1, "19904": 2, "Chile: quake at 10:30?": 4, "#1 hit in Haiti's 10 km^2 fire": 5}
    assert {text: found(engine, dict.fromkeys(terms_of(text), 1))[0] for text in best} == best


@pytest.mark.parametrize("entries", [[], [Entry("")] * 3])
def test_an_index_with_no_terms(build, entries):
    assert found(build(entries), {"quake": 1}) == []


def test_eight_threads_on_two_indexes_get_their_own_results(build):
    chance = random.Random(1)
    words = [f"w{n}" for n in range(60)]
    engines = [build([Entry(" ".join(chance.choices(words, k=12))) for _ in range(400)]) for _ in range(2)]
    jobs = [
        (engines[n % 2], dict.fromkeys(chance.sample(words, 4), 1.0), chance.choice((0.5, 1.2))) for n in range(320)
    ]

    def answer(job):
        return scores(job[0], job[1], k1=job[2], depth=50)

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(answer, jobs)) == list(map(answer, jobs))
