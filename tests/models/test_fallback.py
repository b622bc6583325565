"""What the commands do on a machine that has no reader and cannot fetch it, or has a damaged one."""

import json

import pytest
from huggingface_hub import constants

from girsys import load_settings
from girsys.models import network
from girsys.models.pinned import DEFAULT_READER, PINS
from girsys.rank import availability


@pytest.fixture(autouse=True)
def offline(demo, monkeypatch, tmp_path):
    monkeypatch.setattr(constants, "HF_HUB_CACHE", str(tmp_path / "hub"))
    monkeypatch.setattr(constants, "HF_HUB_OFFLINE", True)
    monkeypatch.setattr(network, "_opened", {})
    monkeypatch.setattr(availability, "_missing", {})
    monkeypatch.chdir(tmp_path)
    (tmp_path / "topics").write_text("1\tvolcano in Africa\n2\tfloods in Prague\n")
    (tmp_path / "qrels").write_text("1 0 DEMO-20020118-01 1\n2 0 DEMO-20020814-01 1\n")


def test_default_ranks_as_fast_says_so_once_and_records_it(gir, tmp_path):
    (notice,) = gir("run", "topics", "-o", "default", "--answers", "default.jsonl", "-q").err.splitlines()
    assert "--config fast" in notice and DEFAULT_READER in notice
    gir("run", "topics", "--config", "fast", "-o", "fast", "--answers", "fast.jsonl")
    for suffix in ("", ".jsonl"):
        assert (tmp_path / f"default{suffix}").read_bytes() == (tmp_path / f"fast{suffix}").read_bytes() != b""
    record = json.loads((tmp_path / "default.json").read_text("utf-8"))
    assert (record["settings"]["reader"], record["models"]) == ("", {})
    assert DEFAULT_READER in record["notes"][0]


def test_a_setting_makes_that_an_error(gir, tmp_path):
    outcome = gir("run", "topics", "-o", "run", "--require-models", "-q")
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert "gir doctor" in outcome.err
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize("config", ["fast", "bm25", "paper-a", "paper-b"])
def test_other_configs_need_no_model(gir, config):
    outcome = gir("search", "When did a volcano erupt?", "--config", config, "--require-models", "-q")
    assert (outcome.status, outcome.err) == (0, "")


def test_a_sweep_names_no_reader_that_it_did_without(gir, tmp_path):
    command = ("sweep", "topics", "qrels", "--place-weight", 1, "--time-weight", 1, "-o", "out")
    assert gir(*command).status == 0
    assert load_settings(tmp_path / "out" / "best.toml").reader == ""
    assert gir(*command, "--reader", "none", "--reader", DEFAULT_READER).status == 2


def test_a_report_says_that_it_had_no_reader(gir, tmp_path):
    gir("report", "topics", "qrels", "-o", "out")
    assert f"{DEFAULT_READER} was unavailable" in (tmp_path / "out" / "report.html").read_text("utf-8")


def test_a_damaged_reader_is_an_error_that_names_the_file(gir, tmp_path):
    folder = tmp_path / "hub" / f"models--{DEFAULT_READER.replace('/', '--')}" / "snapshots"
    folder /= PINS[DEFAULT_READER].commit
    folder.mkdir(parents=True)
    for name in PINS[DEFAULT_READER].sha256:
        (folder / name).write_text("cut short")
    outcome = gir("search", "volcano", "-q")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert f"{folder / 'config.json'} is damaged" in outcome.err
