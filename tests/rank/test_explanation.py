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
        assert all(f"{name} {value:.4f}" in " ".join(results.explain(hit)) for name, value in hit.parts.items())
