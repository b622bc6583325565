"""Building an index in a cluster, adding to it and deleting from it."""

import time
from collections.abc import Sequence
from contextlib import closing
from itertools import chain, islice
from typing import Any

from girsys.errors import InputError, ServiceError, UsageError
from girsys.formats.corpora.corpus import Tally
from girsys.index.cluster import gazetteer_copy, generation
from girsys.index.cluster.bulk import Action, write_all
from girsys.index.cluster.connection import Connection
from girsys.index.cluster.contents import Contents, Totals
from girsys.index.cluster.loader import Loader
from girsys.index.cluster.target import Target, tidying
from girsys.index.ingest.options import BuildOptions
from girsys.index.ingest.stream import BatchStream
from girsys.index.ingest.summary import Summary

_DELETED_AT_ONCE = 5000


def load_cluster(sources: Any, url: str, options: BuildOptions) -> Summary:
    """`build_index` for a URL."""
    started, tally = time.monotonic(), Tally()
    documents = iter(options.documents(sources, tally))
    with closing(Connection(url, writing=True)) as connection:
        target = Target(connection, options.append, options.overwrite, options.part)
        if target.kept and options.gazetteer is None:
            chosen = gazetteer_copy.download(connection, target.kept)
        else:
            chosen = options.open_gazetteer()
        stream = BatchStream(chosen, filters=options.filters, workers=options.workers)
        # A source that is missing or empty shows here, before anything is made in the cluster.
        documents = chain(list(islice(documents, 1)), documents)
        if tally.read == len(tally.skipped) and not target.kept:
            cause = f": every record is bad, the first being {tally.skipped[0]}" if tally.skipped else ""
            raise InputError(f"there is no document to index{cause}")
        filled = target.open(gazetteer_copy.describe(chosen))
        loader = Loader(connection, filled, imported=options.filters is not None)
        with tidying(connection, filled, target.private):
            gazetteer_copy.require_same(connection, filled, chosen)
            gazetteer_copy.upload(connection, filled, chosen)
            if not target.private and options.filters is None:
                documents = loader.without_unchanged(documents)
            with closing(stream.batches(documents)) as batches:
                loader.add(batches)
            loader.verify()
            if loader.failures and not (options.corpus.skip_bad and loader.counts.total()):
                raise _failed(connection, loader.failures, target.private)
        live = target.finish(filled)
        size = Totals.of(connection, live).documents if live else 0
    counts = loader.counts
    return Summary(
        location=str(connection.address),
        read=counts.total() + len(loader.failures) + len(tally.skipped),
        indexed=counts.total(),
        skipped=(*tally.skipped, *loader.failures),
        empty=tuple(stream.empty),
        annotated=max(counts.total() - counts["skipped"] - stream.imported, 0),
        reused=counts["skipped"],
        imported=stream.imported,
        replaced=counts.total() - counts["added"],
        size=size,
        seconds=time.monotonic() - started,
    )


def delete_from_cluster(url: str, ids: Sequence[str]) -> int:
    """Remove the documents with these ids, and return how many there were."""
    with closing(Connection(url, writing=True)) as connection:
        contents = Contents.current(connection)
        numbers = sorted({number for number in contents.numbers(ids) if number >= 0})
        if numbers and len(numbers) == contents.totals.documents:
            raise UsageError(
                f"that would delete every document in {connection.address}: "
                f"delete the cluster's index {contents.generation.index} instead"
            )
        with tidying(connection, contents.generation, private=False):
            for start in range(0, len(numbers), _DELETED_AT_ONCE):
                actions = [Action("delete", str(number)) for number in numbers[start : start + _DELETED_AT_ONCE]]
                write_all(connection, contents.generation, actions)
        generation.refresh(connection, contents.generation)
    return len(numbers)


def _failed(connection: Connection, failures: list[InputError], private: bool) -> ServiceError:
    state = f"{connection.address} is as it was" if private else "The others were loaded"
    count = f"{len(failures):,} documents failed, each named above. First, " if len(failures) > 1 else ""
    return ServiceError(f"{count}{failures[0]}. {state}; pass --skip-bad to do without such documents")
