from pathlib import Path

import pytest

from girsys.errors import GirError, UsageError
from girsys.index.cluster.address import Address
from girsys.index.cluster.options import Options, options_for
from girsys.locations import without_secrets

ADDRESS = Address.parse("https://one:9200,two:9200/news")


@pytest.mark.parametrize(
    ("url", "shown", "password"),
    [
        ("HTTP://Host/news/", "http://host:80/news", None),
        (str(Path("https://host:9200/news")), "https://host:9200/news", None),
        ("https://ana:p%40ss@[::1]:9200,b/proxy/news", "https://[::1]:9200,b:443/proxy/news", "p@ss"),
        ("https://ana:a/b#c?d@e:f@host:9200/news", "https://host:9200/news", "a/b#c?d@e:f"),
    ],
)
def test_urls(url, shown, password):
    address = Address.parse(url)
    assert (str(address), address.password) == (shown, password)
    assert "ana" not in repr(address) + without_secrets(url)


@pytest.mark.parametrize(
    "rest", ["host:9200", "host:port/news", "host:70000/news", "/news", "h/News", "h/a,b", "h/n*", "h/_all", "h/n?hush"]
)
def test_a_bad_url_is_refused_without_being_quoted(rest):
    with pytest.raises(UsageError) as caught:
        Address.parse(f"https://ana:hush@{rest}")
    assert "hush" not in str(caught.value) + without_secrets(f"https://ana:hush@{rest}")


def test_a_folder_has_no_secrets():
    assert without_secrets("indexes/a@b#1") == "indexes/a@b#1"


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.setenv("GIRSYS_ES_CONFIG", str(tmp_path / "clusters.toml"))
    return (tmp_path / "clusters.toml").write_text


def test_the_url_comes_before_the_environment_and_that_before_the_file(config, tmp_path, monkeypatch):
    (tmp_path / "ca.pem").touch()
    config('["https://other:9200"]\nshards = 9\n["https://two:9200/"]\napi_key = "k"\nca_certs = "ca.pem"\nshards = 2')
    ca = str(tmp_path / "ca.pem")
    assert options_for(ADDRESS) == Options(api_key="k", ca_certs=ca, shards=2)
    assert options_for(Address.parse("http://two:9200/news")) == Options()
    for name, value in {"USER": "ana", "PASSWORD": "hush", "SHARDS": "3"}.items():
        monkeypatch.setenv(f"GIRSYS_ES_{name}", value)
    assert options_for(ADDRESS) == Options(user="ana", password="hush", ca_certs=ca, shards=3)
    options = options_for(Address.parse("https://bo@two:9200/news"))
    assert (options.user, options.password) == ("bo", "hush")
    assert "hush" not in repr(options)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('["https://one:9200"]\npassword = hush', "not TOML at line 2"),
        ('password = "hush"', "goes under the URL"),
        ('["https://one:9200"]\npasword = "hush"', "pasword is not a setting"),
        ('["https://one:9200"]\npassword = "hush"', "go together"),
        ('["https://one:9200"]\napi_key = "hush\\nhush"', "on one line"),
        ('["https://one:9200"]\nshards = 0', "whole number from 1"),
        ('["https://one:9200"]\ntimeout = nan', "must be a number"),
        ('["https://one:9200"]\nca_certs = "absent.pem"', "does not exist"),
    ],
)
def test_a_bad_file_is_refused_without_being_quoted(config, text, message):
    config(text)
    with pytest.raises(GirError, match=message) as caught:
        options_for(ADDRESS)
    assert "hush" not in str(caught.value)
