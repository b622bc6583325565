import subprocess
import sys

import pytest

from experiments.quality import ROOT, stale_tables

PAGE = "Text.\n<!-- measured: one -->\n| a | 0.512↑ |\n<!-- end -->\n"


@pytest.mark.parametrize(
    ("measured", "stale"),
    [
        ({"one": "| a | 0.513↑ |\n"}, []),
        ({"one": "| a | 0.520↑ |\n"}, ["one"]),
        ({"one": "| a | 0.512 |\n"}, ["one"]),
        ({"one": "| b | 0.512↑ |\n"}, ["one"]),
        ({"two": "| a | 0.512↑ |\n"}, ["two"]),
    ],
)
def test_a_changed_figure_mark_or_row_and_a_missing_table_are_found(measured, stale):
    assert stale_tables(PAGE, measured) == stale


@pytest.mark.manual
def test_the_manual_has_the_figures_that_are_measured(shared_data, tmp_path):
    command = [sys.executable, "-m", "experiments.quality", "--data", shared_data, "--work", tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
