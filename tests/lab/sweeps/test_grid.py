import pytest

from girsys.errors import InputError, UsageError
from girsys.lab.sweeps.grid import TENTHS, plan, read_grid
from girsys.settings import load_settings


@pytest.mark.parametrize(
    ("grid", "axes"),
    [
        ({"lambda": "0:1:0.1"}, {"lambda_": TENTHS}),
        ({"k1": ["1.2, 0.9", 0.9, "2:3:0.4"]}, {"k1": (0.9, 1.2, 2.0, 2.4, 2.8)}),
        ({"depth": range(10, 30, 10), "strict": "no,yes"}, {"depth": (10, 20), "strict": (False, True)}),
        ({"fields": ["desc", "narr"]}, {"fields": (("desc", "narr"),)}),
        ({"fields": [["desc"], ["desc", "narr"]]}, {"fields": (("desc",), ("desc", "narr"))}),
        ({"qa-index": "http://host:9200/a,b"}, {"qa_index": ("http://host:9200/a,b",)}),
    ],
)
def test_values(grid, axes):
    assert read_grid(grid) == axes


def test_weights_not_named_run_over_tenths_within_one_retrieval():
    retrievals = plan(load_settings("paper-b"), read_grid({"k1": [1, 2], "alpha": 0.5}))
    assert [each.settings.k1 for each in retrievals] == [1, 2]
    assert retrievals[0].weights == {"lambda_": TENTHS, "alpha": (0.5,), "beta": TENTHS}


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ({"lamda": 1}, "did you mean lambda"),
        ({"lambda": 1, "lambda_": 0}, "two ways"),
        ({"alpha": "0:2:1"}, "from 0 to 1"),
        ({"alpha": []}, "no value"),
        ({"place_weight": 1}, "no effect in scheme b"),
        (dict.fromkeys(["lambda", "alpha", "beta"], "0:1:0.005"), "8,120,601 settings"),
        *(({"alpha": bad}, "FIRST:LAST:STEP") for bad in ("0:1", "1:0:0.1", "0:1:0", "0:1:1e-99", "0:inf:1", "a:b:c")),
    ],
)
def test_refusals(grid, message):
    with pytest.raises(UsageError, match=message):
        plan(load_settings("paper-b"), read_grid(grid))


def test_a_mistake_in_a_file_is_named_by_line(tmp_path):
    (tmp_path / "grid.toml").write_text('k1 = [0.9, 1.2]\nb = "0:2:1"\n')
    with pytest.raises(InputError, match=r"grid\.toml, line 2: b must be"):
        read_grid(tmp_path / "grid.toml")
