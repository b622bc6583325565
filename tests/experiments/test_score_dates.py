from experiments.score_dates import judge, score


def span(start, value, kind="DATE"):
    return {"start": start, "end": start + 5, "value": value, "type": kind}


def test_outcomes():
    gold = [span(0, "2004-12-26TNI", "TIME"), span(10, "2004"), span(20, "P1Y", "DURATION"), span(30, "1999")]
    found = [span(2, "2004-12-26"), span(3, "2004-12-26"), span(10, "2005"), span(20, "2003")]
    assert [outcome for outcome, _, _ in judge(found, gold)] == ["right", "spurious", "wrong", "missed"]


def test_quality_holds_on_real_news(shared_data):
    assert score(shared_data / "dates" / "timebank.jsonl")[2] > 0.87
    assert score(shared_data / "dates" / "aquaint.jsonl")[2] > 0.85
