"""Reading one state of a cluster's index. What has been fetched is kept, so a search makes few round trips."""

import base64
import logging
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.errors import ServiceError, StorageError
from girsys.index.cluster import gazetteer_copy
from girsys.index.cluster.connection import Connection
from girsys.index.cluster.generation import Generation, require_current
from girsys.index.cluster.layout import IS_DOCUMENT, Record, number_of, place_key, read_note
from girsys.index.cluster.stored import STORED_FIELDS, Stored
from girsys.index.matching.listed import by_month
from girsys.index.packed.place_table import PlaceTable
from girsys.records.forward_index import term_key
from girsys.records.period import Period
from girsys.records.place import Place

log = logging.getLogger(__name__)

# The most hits that a cluster returns at once, by default.
PAGE = 10_000
# A cluster allows 1,024 clauses at the least.
CLAUSES = 500
_RECORDS_AT_ONCE = 1000
_CACHED_BYTES = 200_000_000
_STORED_BYTES = 200_000_000
_CACHED_TERMS = 500_000
_BYTES_AN_ENTRY = 300

Item = TypeVar("Item")


class Changed(ServiceError):
    """The index is no longer as it was when the search began."""


class Totals(NamedTuple):
    """Over the documents that are there now, unlike the cluster's own statistics, which count deleted ones too."""

    documents: int
    with_terms: int
    terms: int
    check: int
    shards: int

    @classmethod
    def of(cls, connection: Connection, generation: Generation) -> "Totals":
        """Each shard keeps its answer until it changes, so asking again costs next to nothing."""
        sums = {name: {"stats": {"field": name}} for name in ("check", "length")}
        found = connection.search(generation.index, size=0, aggs=sums, track_total_hits=False)
        check, length = (found["aggregations"][name] for name in sums)
        return cls(check["count"], length["count"], int(length["sum"]), int(check["sum"]), found["_shards"]["total"])


class Candidate(NamedTuple):
    """What ranking needs of a document. It lies in columns, so the cluster unpacks no stored text to send it."""

    id: str
    check: int
    forward: bytes


class Contents:
    """Threads may share it without a lock: caches only grow or are replaced whole, and a race costs one more fetch."""

    def __init__(self, connection: Connection, generation: Generation, totals: Totals):
        self.connection, self.generation, self.totals = connection, generation, totals
        self._candidates: dict[int, Candidate] = {}
        self._stored: dict[int, Stored] = {}
        self._cached_bytes = self._stored_bytes = 0
        self._frequencies: dict[str, int] = {}
        self._spelled: dict[int, str] = {}
        self._places, self._made = PlaceTable(), dict[int, Place]()
        self._has_estimated = False

    @classmethod
    def current(cls, connection: Connection) -> "Contents":
        generation = require_current(connection)
        return cls(connection, generation, Totals.of(connection, generation))

    @property
    def state(self) -> tuple[Generation, Totals]:
        return self.generation, self.totals

    @cached_property
    def gazetteer(self) -> Gazetteer:
        return gazetteer_copy.download(self.connection, self.generation)

    @cached_property
    def period(self) -> Period | None:
        ends = {"first": {"min": {"field": "first_day"}}, "last": {"max": {"field": "last_day"}}}
        days = [end["value"] for end in map(self.search(size=0, aggs=ends)["aggregations"].get, ends)]
        return Period.between(*(Period.of_day(date.fromordinal(int(day))) for day in days)) if days[0] else None

    @cached_property
    def months(self) -> dict[int, int]:
        """How many documents were published in each."""
        return self.months_of(IS_DOCUMENT)

    def months_of(self, query: dict[str, Any]) -> dict[int, int]:
        rows = [(*days, count) for days, count in self.distinct(query, "first_day", "last_day")]
        return by_month(*np.array(rows, np.int64).reshape(-1, 3).T)

    def search(self, **body: Any) -> dict[str, Any]:
        return self.connection.search(self.generation.index, **{"track_total_hits": False, **body})

    def distinct(self, query: dict[str, Any], *fields: str) -> Iterator[tuple[list[Any], int]]:
        """Every combination of these fields' values among the query's documents, with its number of documents."""
        paging: dict[str, Any] = {"size": PAGE, "sources": [{field: {"terms": {"field": field}}} for field in fields]}
        while True:
            found = self.search(query=query, size=0, aggs={"all": {"composite": paging}})["aggregations"]["all"]
            yield from (
                ([bucket["key"][field] for field in fields], bucket["doc_count"]) for bucket in found["buckets"]
            )
            if len(found["buckets"]) < PAGE:
                return
            paging["after"] = found["after_key"]

    def numbers(self, ids: Sequence[str]) -> list[int]:
        """-1 for an id that the index lacks."""
        numbers = list(map(number_of, ids))
        held = self._held(numbers)
        return [n if n in held and held[n].id == id else -1 for id, n in zip(ids, numbers, strict=True)]

    def candidates(self, numbers: Sequence[int]) -> list[Candidate]:
        return self._each(self._held(numbers), numbers)

    def records(self, numbers: Sequence[int], fields: list[str]) -> list[Record]:
        """These of each document's stored fields."""
        cached, found = self._candidates, {}
        for chunk in chunks(numbers, _RECORDS_AT_ONCE):
            for hit in self._hits(chunk, source=[*fields, "check"]):
                number, record = int(hit["_id"]), hit["_source"]
                if number not in cached or cached[number].check == record["check"]:
                    found[number] = record
        return self._each(found, numbers)

    def stored(self, numbers: Sequence[int]) -> list[Stored]:
        """Documents with their filters. Each is fetched once, so its passages then cost only by their own length."""
        if self._stored_bytes > _STORED_BYTES:
            self._stored, self._stored_bytes = {}, 0
        held = self._stored
        missing = [number for number in dict.fromkeys(numbers) if number not in held]
        for number, record in zip(missing, self.records(missing, STORED_FIELDS), strict=True):
            held[number] = Stored(record)
            self._stored_bytes += held[number].size
        return [held[number] for number in numbers]

    def scan(self, fields: list[str] | bool) -> Iterator[list[Record]]:
        """Every document, a page at a time. A scroll would be lost with the node that held it."""
        after: dict[str, Any] = {}
        query = {"query": IS_DOCUMENT, "sort": ["number"], "size": _RECORDS_AT_ONCE, "source": fields}
        while hits := self.search(**query, **after)["hits"]["hits"]:
            yield [hit["_source"] for hit in hits]
            after = {"search_after": hits[-1]["sort"]}

    def places(self, ids: Iterable[int]) -> PlaceTable:
        """A table that has these places and the areas that enclose them."""
        for chunk in chunks(sorted({id for id in ids if id not in self._places}), PAGE):
            rows: dict[int, list] = {}
            for record in self.connection.get(self.generation.index, list(map(place_key, chunk))):
                if not record:
                    raise self.damaged("a place that its documents mention is missing")
                rows.update((row[0], row) for row in read_note(record))
            self._places.merge(PlaceTable.from_lists(rows.values()))
        return self._places

    def place(self, place_id: int) -> Place:
        if place_id not in self._made:
            self._made[place_id] = self.places([place_id])[place_id].to_place(place_id, self.place)
        return self._made[place_id]

    def spell(self, keys: Sequence[int], numbers: Sequence[int]) -> list[str]:
        """The terms behind the keys, from these documents if they have not been seen before."""
        if len(self._spelled) > _CACHED_TERMS:
            self._spelled = {}
        known = self._spelled
        if not known.keys() >= set(keys):
            terms = {term for record in self.records(numbers, ["terms"]) for term in record["terms"].split()}
            known.update({term_key(term): term for term in sorted(terms)})
        return [known[key] for key in keys]

    def document_frequencies(self, terms: Sequence[str]) -> list[int]:
        if len(self._frequencies) > _CACHED_TERMS:
            self._frequencies = {}
        known = self._frequencies
        for chunk in chunks(sorted({term for term in terms if term not in known}), CLAUSES):
            counting = {"filters": {"filters": [{"term": {"terms": term}} for term in chunk]}}
            buckets = self.search(size=0, aggs={"terms": counting})["aggregations"]["terms"]["buckets"]
            known.update({term: bucket["doc_count"] for term, bucket in zip(chunk, buckets, strict=True)})
        return [known[term] for term in terms]

    def collection_frequencies(self, terms: Sequence[str]) -> list[int]:
        """Term vectors count one shard at a time, deleted documents included. Their share is taken out by estimate."""
        occurrences, documents = dict.fromkeys(terms, 0), dict.fromkeys(terms, 0)
        for shard in range(self.totals.shards if terms else 0):
            for term, counts in self._term_statistics(terms, shard).items():
                occurrences[term] = occurrences.get(term, 0) + counts.get("ttf", 0)
                documents[term] = documents.get(term, 0) + counts.get("doc_freq", 0)
        live = list(zip(terms, self.document_frequencies(terms), strict=True))
        if not self._has_estimated and any(0 < count < documents[term] for term, count in live):
            self._has_estimated = True
            log.warning(
                "%s still holds deleted documents, so Bo1's term counts are estimates: gir index --compact ends that.",
                self.connection.address,
            )
        return [round(occurrences[term] * count / max(documents[term], 1)) for term, count in live]

    def similar_terms(self, term: str) -> list[tuple[str, int]]:
        """The cluster's suggestions, less those that only deleted documents have."""
        near: dict[str, Any] = {"field": "terms", "size": CLAUSES, "max_edits": 2, "suggest_mode": "always"}
        near |= {"prefix_length": 0, "min_word_length": 1, "accuracy": 0, "max_term_freq": 2**30}
        found = self.search(size=0, suggest={"near": {"text": term, "term": near}})["suggest"]["near"]
        others = sorted({option["text"] for entry in found for option in entry["options"]} - {term})
        return [pair for pair in zip(others, self.document_frequencies(others), strict=True) if pair[1]]

    def damaged(self, cause: str) -> StorageError:
        remedy = "Restore it from a snapshot, or build it again with `gir index --overwrite`"
        return StorageError(f"the index {self.connection.address} is damaged: {cause}. {remedy}")

    def _term_statistics(self, terms: Sequence[str], shard: int) -> dict[str, dict[str, int]]:
        wanted: dict[str, Any] = {"doc": {"terms": " ".join(terms)}, "fields": ["terms"], "term_statistics": True}
        wanted |= dict.fromkeys(("realtime", "positions", "offsets", "payloads", "field_statistics"), False)
        index, preference = self.generation.index, f"_shards:{shard}"
        found = self.connection.call(lambda es: es.termvectors(index=index, preference=preference, **wanted))
        return found.get("term_vectors", {}).get("terms", {}).get("terms", {})

    def _held(self, numbers: Sequence[int]) -> dict[int, Candidate]:
        """Has each of these that the index holds."""
        if self._cached_bytes > _CACHED_BYTES:
            self._candidates, self._cached_bytes = {}, 0
        held = self._candidates
        columns = {"stored_fields": "_none_", "docvalue_fields": ["number", "id", "check", "facts"]}
        for chunk in chunks([number for number in dict.fromkeys(numbers) if number not in held], PAGE):
            for hit in self._hits(chunk, **columns):
                fields = hit["fields"]
                # These come without the padding that base64 usually has.
                forward = base64.b64decode(fields["facts"][0] + "==")
                held[fields["number"][0]] = Candidate(fields["id"][0], fields["check"][0], forward)
                self._cached_bytes += len(forward) + _BYTES_AN_ENTRY
        return held

    def _hits(self, numbers: Sequence[int], **wanted: Any) -> list[dict[str, Any]]:
        query = {"ids": {"values": list(map(str, numbers))}}
        return self.search(query=query, size=len(numbers), **wanted)["hits"]["hits"]

    def _each(self, found: dict[int, Item], numbers: Sequence[int]) -> list[Item]:
        try:
            return [found[number] for number in numbers]
        except KeyError:
            raise Changed(f"{self.connection.address} was changed in the middle of a search: search again") from None


def chunks(items: Sequence[Item], size: int) -> Iterator[Sequence[Item]]:
    return (items[start : start + size] for start in range(0, len(items), size))
