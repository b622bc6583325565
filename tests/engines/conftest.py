from contextlib import ExitStack, closing

import pytest

from girsys.engines.registry import ENGINES, open_engine, open_writer


@pytest.fixture(scope="session")
def write(tmp_path_factory):
    """write(name, entries) gives the folder of a new index, built in two batches."""

    def build(name, entries):
        folder = tmp_path_factory.mktemp(name)
        writer = open_writer(name, folder)
        writer.add(entries[:2])
        writer.add(entries[2:])
        writer.finish()
        return folder

    return build


@pytest.fixture(scope="session")
def builder(write):
    """builder(name) gives a function from entries to an open engine. Another kind of engine joins here."""
    with ExitStack() as opened:
        yield lambda name: lambda entries: opened.enter_context(closing(open_engine(name, write(name, entries))))


@pytest.fixture(scope="module", params=ENGINES)
def build(request, builder):
    """Every engine."""
    return builder(request.param)


@pytest.fixture(scope="module", params=["lucene"])
def build_geotemporal(request, builder):
    """Every engine that knows places and periods."""
    return builder(request.param)
