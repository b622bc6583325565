"""Building an index, adding to it and deleting from it."""

import time
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import Any

import numpy as np

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.errors import InputError, UsageError
from girsys.formats.corpora.corpus import Tally
from girsys.index.folder.revision import Revision
from girsys.index.folder.store import FolderStore
from girsys.index.folder.transaction import Transaction
from girsys.index.ingest.options import BuildOptions
from girsys.index.ingest.stream import BatchStream
from girsys.index.ingest.summary import Summary
from girsys.index.locate import Location, is_cluster
from girsys.records.document import Document


def build_index(sources: Any, location: Location, **options: Any) -> Summary:
    """Index whatever `read_corpus` reads, with `BuildOptions`. Until this returns, readers see the index as it was."""
    if is_cluster(location):
        from girsys.index.cluster.load import load_cluster

        return load_cluster(sources, str(location), BuildOptions(**options))
    return _build_folder(sources, location, BuildOptions(**options))


def _build_folder(sources: Any, location: Location, options: BuildOptions) -> Summary:
    started, tally = time.monotonic(), Tally()
    documents = options.documents(sources, tally)
    with Transaction(location) as transaction:
        if transaction.has_index and not (options.append or options.overwrite):
            raise UsageError(
                f"{location} already holds an index: pass --append to add to it or --overwrite to replace it"
            )
        previous = transaction.open_previous() if options.append and transaction.has_index else None
        chosen = _choose_gazetteer(options, previous)
        stream = BatchStream(chosen, filters=options.filters, workers=options.workers, journal=transaction.journal)
        revision = Revision(transaction, chosen, previous)
        if options.filters is None:
            documents = revision.without_unchanged(documents)
        with closing(stream.batches(_at_least_one(documents, revision, tally))) as batches:
            revision.add(batches)
        size = revision.commit(imported=stream.imported > 0)
    indexed = stream.documents + revision.unchanged
    return Summary(
        location=str(location),
        read=indexed + len(tally.skipped) if options.part else tally.read,
        indexed=indexed,
        skipped=tuple(tally.skipped),
        empty=tuple(stream.empty),
        annotated=stream.annotated,
        reused=stream.resumed + revision.unchanged,
        imported=stream.imported,
        replaced=revision.replaced,
        size=size,
        seconds=time.monotonic() - started,
    )


def delete_documents(location: Location, ids: Iterable[str]) -> int:
    """Remove the documents with these ids, and return how many there were."""
    wanted = [ids] if isinstance(ids, str) else list(dict.fromkeys(map(str, ids)))
    if is_cluster(location):
        from girsys.index.cluster.load import delete_from_cluster

        return delete_from_cluster(str(location), wanted)
    # Where there is no index, say so before a transaction makes a folder for one.
    FolderStore(location).close()
    with Transaction(location) as transaction:
        previous = transaction.open_previous()
        numbers = previous.numbers(wanted)
        found = int(np.count_nonzero(numbers >= 0))
        if found == previous.size:
            raise UsageError(f"that would delete every document in {location}: remove the folder instead")
        if found:
            revision = Revision(transaction, previous.gazetteer, previous)
            revision.remove(numbers)
            revision.add([])
            revision.commit(imported=False)
    return found


def _choose_gazetteer(options: BuildOptions, previous: FolderStore | None) -> Gazetteer:
    if previous and options.gazetteer is None:
        return previous.gazetteer
    gazetteer = options.open_gazetteer()
    if previous and gazetteer.fingerprint != previous.gazetteer.fingerprint:
        raise UsageError(
            f"{previous.location} was built with another gazetteer: "
            "leave out --gazetteer to keep that one, or index everything again with --overwrite"
        )
    return gazetteer


def _at_least_one(documents: Iterable[Document], revision: Revision, tally: Tally) -> Iterator[Document]:
    document = None
    for document in documents:
        yield document
    if document is None and revision.previous is None:
        cause = (
            f"all {len(tally.skipped):,} records are bad, the first being {tally.skipped[0]}" if tally.skipped else ""
        )
        raise InputError(f"there is no document to index{cause and ': '}{cause}")
