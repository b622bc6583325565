import pytest

from girsys.answer.order import _in_place, _ordinals
from girsys.answer.sentences import Sentence
from girsys.records.query import Order


def test_the_probability_of_being_in_place():
    assert _in_place([0.5, 0.8, 0.1], 1) == pytest.approx([1, 0.5, 0.1])
    assert _in_place([0.5, 0.8, 0.1], 2) == pytest.approx([0, 0.5, 0.5 * 0.2 + 0.5 * 0.8])


@pytest.mark.parametrize(
    ("text", "order", "said"),
    [
        ("Peru opens its first metro.", Order("first"), {"says_position", "says_of_subject"}),
        ("The first passengers board a train of the new metro.", Order("first"), {"says_position"}),
        ("Peru opens its first metro since 1990.", Order("first"), {"says_other"}),
        ("Peru opens its third metro.", Order("second", 2), {"says_other"}),
        ("A maiden metro ride in Peru.", Order("first"), {"says_position", "says_of_subject"}),
        ("Peru opens its final metro.", Order("latest", from_end=True), {"says_last"}),
        ("Peru opens its third metro.", Order("latest", from_end=True), {"says_later"}),
        ("Peru opens its first metro.", Order("latest", from_end=True), {"says_first"}),
    ],
)
def test_what_a_report_says_of_its_own_order(text, order, said):
    features = _ordinals(order, ["metro"], Sentence(0, text, 0, {"metro": (0, 1.0, True)}))
    assert {name for name, value in features.items() if value} == said


@pytest.mark.parametrize(("text", "share"), [("first female premier", 1), ("first female judge", 0.25), ("first", 0)])
def test_how_far_an_ordinal_is_of_the_thing_asked_for(text, share):
    sentence = Sentence(0, f"Its {text} is sworn in.", 0, {"femal": (0, 0.5, True), "premier": (1, 0.5, True)})
    assert _ordinals(Order("first"), ["femal", "premier"], sentence)["says_of_subject"] == share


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
