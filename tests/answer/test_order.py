import pytest

from girsys.answer.order import _in_place


def test_the_probability_of_being_in_place():
    assert _in_place([0.5, 0.8, 0.1], 1) == pytest.approx([1, 0.5, 0.1])
    assert _in_place([0.5, 0.8, 0.1], 2) == pytest.approx([0, 0.5, 0.5 * 0.2 + 0.5 * 0.8])


@pytest.fixture(scope="module")
def ferries(index_of):
    towns = {"2003-03-03": "Bergen", "2007-07-07": "Manila", "2011-11-11": "Dhaka"}
    sinkings = {town: (day, f"A ferry sinks near {town}, killing dozens.") for day, town in towns.items()}
    return index_of(**sinkings, plan=("2015-01-01", "Greece plans to buy a ferry."), old=("2001-01-01", "Prices sink."))


@pytest.mark.parametrize("config", ["fast", "default"])
@pytest.mark.parametrize(("order", "year"), [("first", 2003), ("second", 2007), ("most recent", 2011)])
def test_order_picks_by_date_among_the_events_that_match(ferries, config, order, year):
    (event,) = ferries.search(f"When was the {order} ferry sinking since 2000?", config).answer.events
    assert event.period.first.year == year
