import json

import pytest


@pytest.fixture(scope="module")
def news(index_of):
    return index_of(
        shot=("2015-02-28", "The opposition leader Oleg Varnik was assassinated in Moscow on Friday."),
        vigil=("2015-03-02", "Mourners in Saint Petersburg marched on Sunday in memory of Oleg Varnik."),
        quake=("2016-08-25", "An earthquake struck Perugia on Wednesday."),
        arrest=("2018-04-11", "Peru's finance minister was arrested in Cusco on Tuesday."),
        vague=("2017-05-02", "Greta Holmqvist resigned as governor on Monday."),
    )


@pytest.mark.parametrize("config", ["fast", "default"])
@pytest.mark.parametrize(
    ("question", "claim", "conflict"),
    [
        ("Was Oleg Varnik assassinated in Moscow on 27 February 2015?", "supported", ""),
        ("Is it true that Oleg Varnik was assassinated in Russia in 2015?", "supported", ""),
        ("Was Oleg Varnik assassinated in Saint Petersburg on 27 February 2015?", "contradicted", "No: in Moscow"),
        ("Was Oleg Varnik assassinated in Moscow on 3 June 2015?", "contradicted", "No: on Friday 27 February 2015"),
        ("Did Oleg Varnik win a marathon in Moscow in 2015?", "not found", ""),
        ("Did Greta Holmqvist resign in Oslo?", "not found", ""),
        ("Was Peru's finance minister arrested in Arequipa in 2018?", "contradicted", "No: in Cusco"),
        ("Did an earthquake strike Lisbon in 2016?", "not found", ""),
    ],
)
def test_a_claim_gets_its_verdict(news, config, question, claim, conflict):
    answer = news.search(question, config).answer
    assert answer.claim == claim
    assert answer.conflict.startswith(conflict)


def test_an_open_question_is_told_that_its_place_is_wrong(news):
    answer = news.search("When was Oleg Varnik assassinated in Saint Petersburg?").answer
    assert (answer.claim, answer.verdict, answer.events[0].period.value) == (None, "unsure", "2015-02-27")
    assert "in Moscow, not in Saint Petersburg" in answer.remark


def test_the_command_says_no_with_the_evidence(news, gir):
    asking = ("search", "Was Oleg Varnik assassinated in Kazan?", "--index", news.store.location)
    out = gir(*asking).out
    assert "No: in Moscow, not in Kazan." in out and "assassinated in Moscow on Friday" in out
    assert json.loads(gir(*asking, "--json").out)["answer"]["claim"] == "contradicted"
