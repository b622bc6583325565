import pytest

from girsys import load_settings


@pytest.fixture
def topics(tmp_path):
    (tmp_path / "topics.tsv").write_text("1\tvolcano in Africa\n")
    (tmp_path / "qrels").write_text("1 0 DEMO-20020118-01 1\n")
    return tmp_path / "topics.tsv"


@pytest.fixture
def warnings(gir, topics):
    def run(*flags):
        outcome = gir("run", topics, "-o", topics.with_name("run"), "-q", *flags)
        assert outcome.status == 0
        return outcome.err.splitlines()

    return run


@pytest.mark.parametrize(
    ("config", "flag", "notice"),
    [
        ("fast", "--lambda=0.2", "--lambda is ignored under scheme joint. It applies with --scheme a or b."),
        ("bm25", "--beta=0.5", "--beta is ignored under scheme none. It applies with --scheme a or b."),
        ("paper-b", "--no-feedback", "--feedback is ignored under scheme b. It applies with --scheme joint."),
        ("lucene", "--reader=x/y", "--reader is ignored under scheme none. It applies with --scheme joint."),
        ("fast", "--reader-depth=3", "--reader-depth is ignored without a --reader."),
        ("lucene", "--expansion-terms=3", "--expansion-terms is ignored without --expansion bo1."),
    ],
)
def test_a_flag_with_no_effect_is_named(warnings, config, flag, notice):
    assert warnings("--config", config, flag) == [notice]


def test_flags_with_an_effect_get_no_notice(warnings):
    assert warnings("--config", "paper-a", "--lambda=0.2", "--qa-weight=0.1", "--narrative-weight=0.5") == []


def test_a_config_is_named_only_for_what_it_changes(warnings, tmp_path):
    config = tmp_path / "mine.toml"
    config.write_text(load_settings(reader="none", scheme="b", place_weight=0.5).to_toml())
    (notice,) = warnings("--config", config)
    assert notice.startswith(f"place_weight in {config} is ignored under scheme b")


@pytest.mark.parametrize(("expansion", "is_named"), [("none", True), ("none,bo1", False)])
def test_a_sweep_names_a_flag_that_none_of_its_settings_uses(gir, topics, tmp_path, expansion, is_named):
    flags = ("--config", "lucene", "--expansion", expansion, "--expansion-terms", 3, "-o", tmp_path / "out")
    remarks = gir("sweep", topics, tmp_path / "qrels", *flags).err
    assert ("--expansion-terms is ignored" in remarks) == is_named
    assert "the demo index is used" in remarks


def test_a_run_says_when_it_uses_the_demo(gir, demo, topics):
    command = ("run", topics, "--config", "lucene", "-o", topics.with_name("run"))
    assert "the demo index is used" in gir(*command).err
    assert "demo index" not in gir(*command, "--index", demo.store.location).err
