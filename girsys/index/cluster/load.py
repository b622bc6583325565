"""Building an index in a cluster, adding to it and deleting from it."""

import hashlib
import logging
import secrets
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.errors import GirError, InputError, ServiceError, UsageError
from girsys.formats.corpus import CorpusOptions, Tally, read_corpus
from girsys.index.cluster import gazetteer_copy, generation
from girsys.index.cluster.bulk import Action, write_all
from girsys.index.cluster.connection import Connection
from girsys.index.cluster.contents import Contents, Totals
from girsys.index.cluster.generation import Generation
from girsys.index.cluster.layout import note
from girsys.index.cluster.loader import Loader
from girsys.index.stream import BatchStream, select_part
from girsys.index.summary import Summary

log = logging.getLogger(__name__)

_DELETED_AT_ONCE = 5000
_PARTS_NAMED = 10


def load_cluster(
    sources: Any,
    url: str,
    *,
    corpus: CorpusOptions,
    append: bool = False,
    overwrite: bool = False,
    gazetteer: Gazetteer | str | Path | None = None,
    filters: str | Path | None = None,
    workers: int | None = None,
    part: str | None = None,
) -> Summary:
    """A whole build goes to an index of its own. Appends and parts go to one that other machines may be filling."""
    started, tally = time.monotonic(), Tally()
    documents = iter(select_part(read_corpus(sources, corpus, tally), part))
    share = _Share(part) if part else None
    with closing(Connection(url, writing=True)) as connection:
        live = generation.current(connection)
        if live and not (append or overwrite or share):
            raise UsageError(
                f"{connection.address} already holds an index: pass --append to add to it or --overwrite to replace it"
            )
        kept = None if overwrite else live
        chosen = _choose_gazetteer(connection, gazetteer, kept)
        stream = BatchStream(chosen, filters=filters, workers=workers)
        first = list(islice(documents, 1))
        if not (first or kept or (share and tally.read > len(tally.skipped))):
            cause = (
                f": all {len(tally.skipped):,} records are bad, the first being {tally.skipped[0]}"
                if tally.skipped
                else ""
            )
            raise InputError(f"there is no document to index{cause}")
        documents = chain(first, documents)
        private = not (kept or share or append)
        target = kept or generation.create(
            connection,
            _new_name(connection, live, share if overwrite else None, private),
            gazetteer_copy.describe(chosen),
        )
        loader = Loader(connection, target, imported=filters is not None)
        with _tidying(connection, target, private):
            gazetteer_copy.require_same(connection, target, chosen)
            gazetteer_copy.upload(connection, target, chosen)
            if not private and filters is None:
                documents = loader.without_unchanged(documents)
            with closing(stream.batches(documents)) as batches:
                loader.add(batches)
            loader.verify()
            size = Totals.of(connection, target).documents
            if loader.failures and not (corpus.skip_bad and size):
                raise _failed(connection, loader.failures, private)
        waiting = share.finish(connection, target) if share else ""
        if waiting:
            state = "stays as it was until then" if overwrite else "lacks their documents until then"
            log.warning(
                "Parts still to be loaded into %s: %s. %s %s.", target.index, waiting, connection.address, state
            )
        if not kept and not (waiting and overwrite):
            generation.publish(connection, target, live)
            with suppress(ServiceError):
                generation.remove_abandoned(connection, target)
        elif not kept:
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
        with _tidying(connection, contents.generation, private=False):
            for start in range(0, len(numbers), _DELETED_AT_ONCE):
                actions = [Action("delete", str(number)) for number in numbers[start : start + _DELETED_AT_ONCE]]
                write_all(connection, contents.generation, actions)
        generation.refresh(connection, contents.generation)
    return len(numbers)


class _Share:
    """One part of a corpus. Each leaves a note when it is done, so the last to finish knows that it is the last."""

    def __init__(self, part: str):
        self.number, self.count = map(int, str(part).split("/"))

    def finish(self, connection: Connection, target: Generation) -> str:
        """The parts that are not done yet, for people."""
        keys = [f"part {number}/{self.count}" for number in range(1, self.count + 1)]
        write_all(connection, target, [Action("create", keys[self.number - 1], note("done"))])
        waiting = [str(n) for n, done in enumerate(connection.get(target.index, keys), 1) if not done]
        return ", ".join(waiting[:_PARTS_NAMED]) + (" and more" if len(waiting) > _PARTS_NAMED else "")


def _new_name(connection: Connection, live: Generation | None, rebuilding: _Share | None, private: bool) -> str:
    """Machines that share an index each work its name out, from what they all see."""
    name = connection.address.name
    if private:
        return f"{name}-{time.strftime('%Y%m%d-%H%M%S', time.gmtime())}-{secrets.token_hex(3)}"
    if rebuilding:
        return f"{name}-{rebuilding.count}-parts-{hashlib.sha256(repr(live and live.index).encode()).hexdigest()[:8]}"
    return f"{name}-first-load"


def _choose_gazetteer(
    connection: Connection, wanted: Gazetteer | str | Path | None, kept: Generation | None
) -> Gazetteer:
    if kept:
        kept.check_version(connection)
        if wanted is None:
            return gazetteer_copy.download(connection, kept)
    return wanted if isinstance(wanted, Gazetteer) else Gazetteer.open(wanted)


@contextmanager
def _tidying(connection: Connection, target: Generation, private: bool) -> Iterator[None]:
    """After a failure, delete an index that nobody else uses, or make all copies of a shared one show the same."""
    try:
        yield
    except BaseException:
        connection.stop_retrying()
        with suppress(GirError):
            (generation.remove if private else generation.refresh)(connection, target)
        raise


def _failed(connection: Connection, failures: list[InputError], private: bool) -> ServiceError:
    state = f"{connection.address} is as it was" if private else "The others were loaded"
    count = f"{len(failures):,} documents failed, each named above. First, " if len(failures) > 1 else ""
    return ServiceError(f"{count}{failures[0]}. {state}; pass --skip-bad to do without such documents")
