import pytest

from girsys.errors import InputError, UsageError
from girsys.settings import NAMED_CONFIGS, Settings, load_settings


@pytest.mark.parametrize("name", NAMED_CONFIGS)
def test_a_named_config_comes_back_from_its_toml(name, tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(load_settings(name).to_toml())
    assert load_settings(path) == load_settings(name)


def test_a_file_starts_from_its_base_and_overrides_come_last(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('base = "paper-b"\nlambda = 0.2\nalpha = 0.1\n')
    settings = load_settings(path, alpha="0.7")
    assert (settings.scheme, settings.expansion, settings.lambda_, settings.alpha) == ("b", "bo1", 0.2, 0.7)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it(encoding, tmp_path):
    path = tmp_path / "mine.toml"
    path.write_bytes('# Mine\r\n\r\nK1 = 2\r\nEngines = "Terrier, Lucene"\r\n'.encode(encoding))
    assert load_settings(path) == load_settings(k1=2, engines=["lucene", "terrier"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("k1 = 1\nalfa = 0.5\n", "line 2: there is no setting 'alfa'; did you mean alpha?"),
        ("\nlambda = 2\n", "line 2: lambda must be a number from 0 to 1, not 2"),
        ("depth = 1.5", "line 1: depth must be a whole number"),
        ("k1 = nan", "k1 must be a number"),
        ("k1 = true", "k1 must be a number"),
        ("engines = []", "engines must be one or more of lucene, terrier"),
        ("b = 0.1\nB = 0.2", "set twice"),
        ('base = "best"', "line 1: base must be one of default"),
        ("# Empty.", "sets nothing"),
        ("k1: 3", "not TOML.*line 1"),
        ("[ranking]\nk1 = 3", "line 1: there is no setting 'ranking'"),
    ],
)
def test_a_wrong_file_is_refused_with_its_line(text, message, tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(text)
    with pytest.raises(InputError, match=message):
        load_settings(path)


def test_unknown_names_are_refused():
    with pytest.raises(UsageError, match="no config 'best'"):
        load_settings("best")
    with pytest.raises(UsageError, match="no setting 'bm25_k1'"):
        load_settings(bm25_k1=3)


def test_a_password_is_never_written():
    written = Settings(qa_index="https://me:secret@localhost:9200/news").to_toml()
    assert 'qa_index = "https://localhost:9200/news"' in written
