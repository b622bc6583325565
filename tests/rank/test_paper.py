"""The paper's formulas, on inputs small enough to work out by hand."""

from dataclasses import replace

import numpy as np
import pytest

from girsys import Topic
from girsys.rank.paper.bo1 import bo1
from girsys.rank.paper.fusion import merge
from girsys.rank.paper.qa import qa_terms
from girsys.rank.schemes import combine
from girsys.records.period import Period
from girsys.records.query import QA
from girsys.records.request import Scored

WEIGHTS = {"lambda_": 0.6, "alpha": 0.75, "beta": 0.2}


@pytest.fixture(scope="module")
def floods(index_of):
    return index_of(
        day=("2002-08-15", "A flood hit Prague on 14 August 2002, President Vaclav Havel said. The river rose."),
        month=("2002-08-20", "A flood hit Dresden. The river rose."),
        year=("2002-11-05", "A flood hit Prague."),
        other=("1997-07-10", "A flood hit Wroclaw."),
        unrelated=("2002-08-14", "Wheat prices fell."),
    )


def part(scoring, name):
    return dict(zip(scoring.ids, scoring.parts[name].round(4).tolist(), strict=True))


def test_the_merge_halves_the_sum_of_scores_over_each_engines_highest():
    lucene, terrier = Scored(np.array([7, 3]), np.array([4.0, 1.0])), Scored(np.array([3, 9]), np.array([10.0, 5.0]))
    numbers, parts = merge({"lucene": lucene, "terrier": terrier})
    assert dict(zip(numbers.tolist(), parts["text"], strict=True)) == {3: (0.25 + 1) / 2, 7: 0.5, 9: 0.25}


@pytest.mark.parametrize(("scheme", "names"), [("a", "description narrative qa"), ("b", "place time entities")])
def test_the_schemes(scheme, names):
    parts = dict(zip(["text", *names.split()], np.array([[0.5], [1.0], [0.5], [0.2]]), strict=True))
    # E = 0.75·(0.2·1 + 0.8·0.5) + 0.25·0.2 = 0.5, and the score is 0.6·0.5 + 0.4·E.
    assert combine(scheme, parts, WEIGHTS) == pytest.approx([0.5])
    assert combine(scheme, parts, WEIGHTS | {"beta": 1.0}) == pytest.approx([0.3 + 0.4 * 0.8])


def test_a_day_matches_more_than_its_month_and_a_month_more_than_its_year(floods):
    scoring = floods.score("Floods in the Czech Republic on 14 August 2002", "paper-b", expansion="none")
    assert part(scoring, "time") == {"day": 1, "month": 0.6667, "year": 0.3333, "other": 0}
    assert part(scoring, "place") == {"day": 1, "month": 0, "year": 1, "other": 0}


def test_places_and_entities_count_by_the_share_found(floods):
    scoring = floods.score("What did Vaclav Havel say of floods in Europe and in Poland?", "paper-b", expansion="none")
    assert part(scoring, "place") == {"day": 0.5, "month": 0.5, "year": 0.5, "other": 1}
    assert part(scoring, "entities") == {"day": 1, "month": 0, "year": 0, "other": 0}


def test_qa_counts_dates_and_places_and_divides_by_the_highest(floods):
    qa = floods.complete(floods.analyze("flood"), "paper-a").qa
    assert {place.name[:4]: weight for place, weight in qa.places} == {"Prag": 1, "Dres": 0.5, "Wroc": 0.5}
    values = [[(period.value, weight) for period, weight in dates] for dates in (qa.days, qa.months, qa.years)]
    assert values == [[("2002-08-14", 1)], [("2002-08", 1)], [("2002", 1)]]


def test_scheme_a_has_description_narrative_and_qa(floods):
    query = floods.analyze(Topic("1", "Floods in Germany in 2002", "Floods in Poland."))
    qa = QA(months=((Period.parse("2002-08"), 0.9),), places=((floods.store.gazetteer.lookup("Prague")[0], 0.5),))
    scoring = floods.score(replace(query, qa=qa), "paper-a", expansion="none", qa_expansion=False)
    assert part(scoring, "description") == {"day": 0.5, "month": 1, "year": 0.5, "other": 0}
    assert part(scoring, "narrative") == {"day": 0, "month": 0, "year": 0, "other": 1}
    # A month is worth 2/3 of a day, so the date gives 0.6 and the place 0.5.
    assert part(scoring, "qa") == {"day": 0.55, "month": 0.3, "year": 0.25, "other": 0}


def test_qa_expands_lucenes_query_alone(floods):
    qa = QA(places=((floods.store.gazetteer.lookup("Dresden")[0], 1.0),))
    assert qa_terms(replace(qa, days=((Period.parse("2002-08-14"), 0.5),)), 0.2) == {
        **{"2002": 0.1, "august": 0.1, "14": 0.1, "dresden": 0.2}
    }
    scoring = floods.score(replace(floods.analyze("wheat"), qa=qa), "bm25", qa_expansion=True)
    assert part(scoring, "lucene")["month"] > 0 == part(scoring, "terrier")["month"]


def test_qa_can_read_a_second_index(floods, index_of):
    second = index_of(only=("1953-02-02", "A flood hit Rotterdam on 1 February 1953."))
    qa = floods.score("flood", "paper-a", qa_index=second.store.location).query.qa
    assert (qa.days[0][0].value, qa.places[0][0].name) == ("1953-02-01", "Rotterdam")


def test_bo1_is_terriers(floods):
    floods.score("flood", "terrier")
    from jnius import autoclass

    model = autoclass("org.terrier.matching.models.queryexpansion.Bo1")()
    model.setNumberOfDocuments(1000)
    for within, overall in [(1, 1), (3, 40), (12, 900)]:
        assert bo1(within, overall, 1000) == pytest.approx(model.score(within, overall))


def test_bo1_adds_terms_that_the_best_documents_share(floods):
    added = dict(floods.score("river", "paper-b").query.expansion)
    assert set(added) == {"river", "rise", "flood", "hit"}
    # Two occurrences of two in five documents is the best term, and so its own normaliser.
    assert added["river"] == pytest.approx(1)
    assert added["flood"] == pytest.approx(bo1(2, 4, 5) / bo1(2, 2, 5))


@pytest.mark.parametrize("config", ["lucene", "terrier", "bm25", "paper-a", "paper-b", "default"])
@pytest.mark.parametrize("question", ["Chile: quake at 10:30?", "was #1 hit in Haiti's 10 km^2 fire", 'a/b +quake -"x'])
def test_a_question_is_never_syntax(demo, config, question):
    assert len(demo.search(question, config).ranking)
