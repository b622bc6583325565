import pytest


@pytest.mark.parametrize(
    ("question", "position", "count", "from_end", "what"),
    [
        ("the latest flood in Peru", 1, 1, True, "flood"),
        ("When did Ghana last hold an election?", 1, 1, True, "hold elect"),
        ("When was the last time that the dam burst?", 1, 1, True, "dam burst"),
        ("When did the volcano most recently erupt?", 1, 1, True, "volcano erupt"),
        ("the last three floods in Peru", 1, 3, True, "flood"),
        ("4 most recent floods", 1, 4, True, "flood"),
        ("Where were the last two Winter Olympics held?", 1, 2, True, "winter olymp hold"),
        ("the second to last launch", 2, 1, True, "launch"),
        ("the penultimate launch", 2, 1, True, "launch"),
        ("the first two strikes", 1, 2, False, "strike"),
        ("the earliest strike", 1, 1, False, "strike"),
        ("the earliest of the bombings", 1, 1, False, "bomb"),
        ("the last of the big floods in Peru", 1, 1, True, "big flood"),
        ("the 3rd flood in Peru in 2004", 3, 1, False, "flood"),
        ("the next flood after the Lima earthquake", 1, 1, False, "flood"),
        ("What country is the most recent to join the union?", 1, 1, True, "join union"),
    ],
)
def test_an_order_is_read_and_not_searched_for(ask, question, position, count, from_end, what):
    query = ask(question)
    assert (query.order.position, query.order.count, query.order.from_end) == (position, count, from_end)
    assert " ".join(query.description.what) == what
    assert query.order.text not in query.asked


def test_an_ordinal_that_reports_may_use_stays_in_the_subject(ask):
    query = ask("When did Peru win the cup for the second time?")
    assert (query.order.position, query.order.reported) == (2, True)
    assert "second" in query.description.what


def test_an_ordinal_before_the_verb_is_an_order_though_an_infinitive_seems_to_follow(ask):
    assert ask("When did the company first fly people to space?").order.position == 1


@pytest.mark.parametrize(
    "question",
    [
        "When did the First Lady visit Haiti?",
        "when did the first lady visit haiti",
        "When did First Republic Bank fail?",
        "Second Libyan Civil War",
        "Who was the first woman to win the prize?",
        "Which country swore in its first female president?",
        "When did it snow for the first time in 50 years?",
        "When was the second-largest diamond found?",
        "When was the third deadliest storm?",
        "floods last year",
        "strikes in the first quarter of 2009",
        "When did the first man to walk in space die?",
        "protests on the first of the month",
        "second round of the election",
        "How long did the siege last?",
        "When did the man who first climbed Everest die?",
        "a third attempt on his life",
        "first",
    ],
)
def test_other_ordinals_are_no_order(ask, question):
    assert ask(question).order is None


def test_dropping_an_order_gives_its_words_back(ask, caplog):
    query = ask("the last emperor", drop="last")
    assert (query.order, query.description.what, caplog.messages) == (None, ("last", "emperor"), [])
