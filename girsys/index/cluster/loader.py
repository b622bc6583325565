"""Sending documents to one index, and accounting for every one of them."""

import logging
import secrets
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice

from girsys.errors import InputError, ServiceError
from girsys.index.cluster.bulk import EXISTS, Action, write, write_all
from girsys.index.cluster.connection import Connection
from girsys.index.cluster.generation import Generation, refresh
from girsys.index.cluster.layout import Record, digest_of, number_of, place_key, place_note, records_of
from girsys.index.packed.batch import Batch
from girsys.index.packed.packing import document_to_bytes
from girsys.records.document import Document

log = logging.getLogger(__name__)

_IN_FLIGHT = 3
_COMPARED_AT_ONCE = 1000

Outcome = tuple[Counter[str], list[InputError]]


class Loader:
    """A document is created, never blindly overwritten. So sending it twice leaves no deleted copy behind.

    `counts` has those that were "added", "replaced", "skipped" unannotated, or found "unchanged" on arrival.
    """

    def __init__(self, connection: Connection, generation: Generation, imported: bool):
        self._connection, self._generation, self._imported = connection, generation, imported
        self._load = secrets.token_hex(8)
        self._places_sent: set[int] = set()
        self.counts: Counter[str] = Counter()
        self.failures: list[InputError] = []

    def without_unchanged(self, documents: Iterable[Document]) -> Iterator[Document]:
        """Leave out those that the index holds as they are, so that an interrupted load goes on where it stopped."""
        documents = iter(documents)
        while chunk := list(islice(documents, _COMPARED_AT_ONCE)):
            for document, held in zip(chunk, self._held([number_of(d.id) for d in chunk]), strict=True):
                if held and (held["id"], held["digest"]) == (document.id, digest_of(document_to_bytes(document))):
                    self.counts["skipped"] += 1
                else:
                    yield document

    def add(self, batches: Iterable[Batch]) -> None:
        sent: deque[Future[Outcome]] = deque()
        threads = ThreadPoolExecutor(_IN_FLIGHT, "girsys-bulk")
        try:
            for batch in batches:
                # Places go first: no document may be found whose places cannot be.
                write_all(self._connection, self._generation, self._new_places(batch))
                sent.append(threads.submit(self._send, list(records_of(batch, self._load, self._imported))))
                while sent and (len(sent) >= _IN_FLIGHT or sent[0].done()):
                    self._count(*sent.popleft().result())
            while sent:
                self._count(*sent.popleft().result())
        except BaseException:
            self._connection.stop_retrying()
            raise
        finally:
            threads.shutdown(cancel_futures=True)

    def verify(self) -> None:
        """Make the documents searchable, and count them."""
        refresh(self._connection, self._generation)
        own = {"term": {"load": self._load}}
        found = self._connection.search(self._generation.index, query=own, size=0, track_total_hits=True)
        held, written = found["hits"]["total"]["value"], self.counts["added"] + self.counts["replaced"]
        if held != written:
            raise ServiceError(
                f"{self._connection.address} accepted {written:,} documents but holds {held:,} of them: "
                "check the cluster's health and that nothing else is changing them, then run the command again"
            )

    def _new_places(self, batch: Batch) -> list[Action]:
        new = batch.places.keys() - self._places_sent
        self._places_sent |= new
        return [Action("create", place_key(id), place_note(id, batch.places)) for id in new]

    def _send(self, records: list[Record]) -> Outcome:
        counts: Counter[str] = Counter()
        failures: list[InputError] = []

        def fail(record: Record, reason: str) -> None:
            failures.append(InputError(f"the document {record['id']} was not indexed: {reason}"))

        def put(actions: list[Action], outcome: str) -> list[Record]:
            existing = []
            for action, verdict in zip(actions, write(self._connection, self._generation, actions), strict=True):
                assert action.record
                if verdict.status == EXISTS:
                    existing.append(action.record)
                elif verdict.reason:
                    fail(action.record, verdict.reason)
                else:
                    counts[outcome] += 1
            return existing

        existing = put([Action("create", str(record["number"]), record) for record in records], "added")
        changed = []
        for record, held in zip(existing, self._held([record["number"] for record in existing]), strict=True):
            if held and held["id"] != record["id"]:
                fail(record, f"its id has the same hash as {held['id']}; give it another")
            elif held and held["load"] == self._load:
                counts["added"] += 1  # by an attempt whose answer was lost
            elif held and held["digest"] == record["digest"]:
                counts["unchanged"] += 1
            else:
                changed.append(Action("index", str(record["number"]), record))
        for record in put(changed, "replaced"):
            fail(record, "another load was changing it")
        return counts, failures

    def _held(self, numbers: list[int]) -> list[Record | None]:
        return self._connection.get(self._generation.index, list(map(str, numbers)), ["id", "digest", "load"])

    def _count(self, counts: Counter[str], failures: list[InputError]) -> None:
        self.counts += counts
        self.failures += failures
        for failure in failures:
            log.warning("%s", failure)
