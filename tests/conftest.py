from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from girsys.cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def gir(capsys):
    """Run the command line in this process, which saves starting a JVM for each call."""

    def call(*words):
        capsys.readouterr()
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real test data, which may not be redistributed, is not in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def demo():
    from girsys import Index

    return Index.demo()


@pytest.fixture(scope="session")
def index_of(tmp_path_factory):
    """Index a few documents, given as id=(date, text)."""
    from girsys import Index

    def build(**documents):
        records = [{"id": name, "date": date, "text": text} for name, (date, text) in documents.items()]
        return Index.build(records, tmp_path_factory.mktemp("index") / "index")

    return build
