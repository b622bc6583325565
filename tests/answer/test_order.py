import pytest

from girsys.answer.score.order import in_position
from tests.answer.steps import extraction_for


def test_the_probability_of_being_in_position():
    assert in_position([0.5, 0.8, 0.1], 1) == pytest.approx([1, 0.5, 0.1])
    assert in_position([0.5, 0.8, 0.1], 2) == pytest.approx([0, 0.5, 0.5 * 0.2 + 0.5 * 0.8])


SAYINGS = [
    ("Peru opens its first metro.", "first", {"says_position", "says_of_subject"}),
    ("The first passengers board a train of the new metro.", "first", {"says_position"}),
    ("Peru opens its first metro since 1990.", "first", {"says_other", "says_other_of_subject"}),
    ("Peru opens its third metro.", "second", {"says_other", "says_other_of_subject"}),
    ("A maiden metro ride in Peru.", "first", {"says_position", "says_of_subject"}),
    ("Peru opens its final metro.", "latest", {"says_of_subject"}),
    ("Peru opens its first metro.", "latest", {"says_other", "says_other_of_subject"}),
]
SHARES = {"first female premier": 1, "first female judge": 0.25, "first": 0}


@pytest.fixture(scope="module")
def sayings(index_of):
    texts = [*(text for text, _, _ in SAYINGS), *(f"Its {text} is sworn in by a premier." for text in SHARES)]
    return index_of(**{text.replace(" ", "_"): ("2001-01-01", text) for text in texts})


@pytest.mark.parametrize(("text", "order", "said"), SAYINGS)
def test_what_a_report_says_of_its_own_order(sayings, text, order, said):
    features = extraction_for(sayings, f"When was the {order} metro opened?", text.replace(" ", "_")).features
    assert {name for name, value in features.items() if value and name.startswith("says_")} == said


@pytest.mark.parametrize(("text", "share"), SHARES.items())
def test_how_far_an_ordinal_is_of_the_thing_asked_for(sayings, text, share):
    id = f"Its {text} is sworn in by a premier.".replace(" ", "_")
    assert (
        extraction_for(sayings, "When was the first female premier in office?", id).features["says_of_subject"] == share
    )


@pytest.fixture(scope="module")
def ferries(index_of):
    towns = {"2003-03-03": "Bergen", "2007-07-07": "Manila", "2011-11-11": "Dhaka"}
    sinkings = {town: (day, f"A ferry sinks near {town}, killing dozens.") for day, town in towns.items()}
    return index_of(**sinkings, plan=("2015-01-01", "Greece plans to buy a ferry."), old=("2001-01-01", "Prices sink."))


@pytest.mark.parametrize("config", ["fast", "default"])
@pytest.mark.parametrize(("order", "year"), [("first", 2003), ("second", 2007), ("most recent", 2011)])
def test_order_picks_by_date_among_the_events_that_match(ferries, config, order, year):
    (event,) = ferries.search(f"When was the {order} ferry sinking?", config).answer.events
    assert event.period.first.year == year
