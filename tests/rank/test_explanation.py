import re

import pytest


def value_of(formula):
    """Work out what is printed, as a reader with a calculator would."""
    arithmetic = re.sub(r"[a-z]+ ", "", formula).replace("×", "*").replace("−", "-").replace("^", "**")
    assert re.fullmatch(r"[\d.()*+\- ]+", arithmetic), formula
    return eval(arithmetic)


@pytest.mark.parametrize("config", ["default", "lucene", "bm25", "paper-a", "paper-b"])
@pytest.mark.parametrize("question", ["earthquake in Asia in 1999", "Where did Yasser Arafat die?"])
def test_each_printed_sum_gives_its_result(demo, config, question):
    results = demo.search(question, config)
    for hit in results.hits:
        sums = [line.split(" = ") for line in results.explain(hit) if " = " in line and "mean" not in line]
        assert sums[0][0] == f"score {hit.score:.4f}"
        for result, formula in sums:
            assert value_of(formula) == pytest.approx(float(result.split()[1]), abs=2e-3)


def test_the_features_shares_make_up_the_whole(demo):
    results = demo.search("earthquake in Asia in 1999")
    hit = results.hits[0]
    shown = re.findall(r"(\w+) (\d\.\d\d) \(([+-]\d+)%\)", " ".join(results.explain(hit)))
    assert {"text", "reader", "place_inside", "time_published"} <= {name for name, _, _ in shown}
    assert all(value == f"{hit.parts[name]:.2f}" for name, value, _ in shown)
    assert sum(abs(int(share)) for _, _, share in shown) == pytest.approx(100, abs=6)
    assert sum(int(share) for _, _, share in shown) > 0
