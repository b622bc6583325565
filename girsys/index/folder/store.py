"""An index in a folder, open for reading."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from datetime import date
from functools import cached_property, wraps
from os import PathLike
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np
import orjson
from numpy.typing import NDArray

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.engines.engine import Engine
from girsys.engines.registry import open_engine
from girsys.errors import UsageError
from girsys.index.folder.contents import Contents
from girsys.index.folder.info import describe
from girsys.index.folder.layout import COLUMNS, GAZETTEER, READERS_LOCK, Pin
from girsys.index.folder.manifest import Manifest, checksum_of, damaged
from girsys.index.packed.packing import document_from_bytes, filter_from_bytes, filter_from_lists, filter_within
from girsys.index.store import Span
from girsys.records.document import Document
from girsys.records.filter import Filter
from girsys.records.forward_index import ForwardIndex, PlaceRows
from girsys.records.period import Period
from girsys.records.place import Place
from girsys.records.request import Request, Scored

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _reads(
    method: Callable[Concatenate["FolderStore", Arguments], Result],
) -> Callable[Concatenate["FolderStore", Arguments], Result]:
    """Changed bytes can fail in any way. So on a failure the checksums decide whether damage is the cause."""

    @wraps(method)
    def checked(store: "FolderStore", /, *arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        try:
            return method(store, *arguments, **named)
        except UsageError:
            raise
        except Exception:
            store.verify()
            raise

    return checked


class FolderStore:
    """The generation that was current when it was opened, whatever writers do afterwards."""

    def __init__(self, location: str | PathLike[str]):
        self.location = str(location)
        self._root = Path(location).expanduser().absolute()
        self.manifest, self._pin = _pin_current(self._root)
        self.manifest.check(self._root)
        self.generation = self._root / self.manifest.generation
        self.size = self.manifest.counts["documents"]
        self.mean_length = self.manifest.counts["terms"] / self.size
        self._contents: Contents | None = Contents(self.generation / COLUMNS)
        self._engines: dict[str, Engine] = {}
        self._opening = {name: threading.Lock() for name in self.manifest.settings["engines"]}
        self._threads = ThreadPoolExecutor(thread_name_prefix="girsys-search")
        self._verified = False

    @property
    def contents(self) -> Contents:
        if self._contents is None:
            raise UsageError(f"the index {self.location} has been closed: open it again")
        return self._contents

    @cached_property
    def fingerprint(self) -> str:
        # The engines' files hold times and random ids, and follow from the rest.
        columns = {name: file for name, file in self.manifest.files.items() if name.startswith(COLUMNS)}
        return checksum_of([columns, self.manifest.settings["gazetteer"]])[:32]

    @cached_property
    @_reads
    def gazetteer(self) -> Gazetteer:
        return Gazetteer.open(self.generation / GAZETTEER)

    @_reads
    def retrieve(self, requests: Sequence[tuple[str, Request]]) -> list[Scored]:
        if not requests or not self.contents:
            return []
        others = [self._threads.submit(self._search, *request) for request in requests[1:]]
        try:
            return [self._search(*requests[0]), *(other.result() for other in others)]
        except Exception:
            wait(others)
            raise

    @_reads
    def ids(self, numbers: NDArray[np.int64]) -> list[str]:
        return self.contents.ids.lines(_array(numbers))

    @_reads
    def numbers(self, ids: Sequence[str]) -> NDArray[np.int64]:
        return self.contents.ids.find(ids)

    @_reads
    def forward(self, numbers: NDArray[np.int64]) -> ForwardIndex:
        return self.contents.forward(_array(numbers))

    @_reads
    def documents(self, numbers: NDArray[np.int64]) -> list[Document]:
        return list(map(document_from_bytes, self.ids(numbers), self.contents.documents.records(_array(numbers))))

    @_reads
    def filters(self, numbers: NDArray[np.int64]) -> list[Filter]:
        place_of = self.contents.places.place
        records = zip(self.ids(numbers), self.contents.filters.records(_array(numbers)), strict=True)
        return [filter_from_bytes(document_id, data, place_of) for document_id, data in records]

    vector_model = ""

    @cached_property
    def period(self) -> Period | None:
        dated = self.contents.heads[self.contents.heads["first"] > 0]
        days = (
            [Period.of_day(date.fromordinal(day)) for day in (dated["first"].min(), dated["last"].max())]
            if len(dated)
            else []
        )
        return Period.between(*days) if days else None

    def refreshed(self) -> "FolderStore":
        return self if Manifest.read(self._root) == self.manifest else FolderStore(self.location)

    def headers(self, numbers: NDArray[np.int64]) -> list[Document]:
        return [replace(document, text="") for document in self.documents(numbers)]

    def texts(self, spans: Sequence[Span]) -> list[str]:
        documents = self.documents(_array([span[0] for span in spans]))
        return [document.content[start:end] for document, (_, start, end) in zip(documents, spans, strict=True)]

    def mentions(self, spans: Sequence[Span]) -> list[Filter]:
        numbers = _array([span[0] for span in spans])
        records = zip(self.ids(numbers), self.contents.filters.records(numbers), spans, strict=True)
        return [
            filter_from_lists(id, filter_within(orjson.loads(data), *span[1:]), self.place)
            for id, data, span in records
        ]

    def similar_terms(self, term: str) -> list[tuple[str, int]]:
        from rapidfuzz import distance, process

        found = process.extract(term, self._terms, scorer=distance.OSA.distance, score_cutoff=2, limit=None)
        terms = sorted(other for other, _, _ in found if other != term)
        return list(zip(terms, self.document_frequencies(terms).tolist(), strict=True))

    @cached_property
    def _terms(self) -> list[str]:
        return self.contents.vocabulary._terms.rows.tobytes().decode().split()

    def all_filters(self) -> Iterator[Filter]:
        for chunk in self.contents.chunks(np.arange(self.size)):
            yield from self.filters(chunk)

    @_reads
    def place_rows(self, ids: NDArray[np.int32]) -> PlaceRows:
        return self.contents.places.rows(ids)

    @_reads
    def place(self, place_id: int) -> Place:
        return self.contents.places.place(place_id)

    @_reads
    def document_frequencies(self, terms: Sequence[str]) -> NDArray[np.int64]:
        return self.contents.vocabulary.frequencies(terms)["documents"]

    @_reads
    def collection_frequencies(self, terms: Sequence[str]) -> NDArray[np.int64]:
        return self.contents.vocabulary.frequencies(terms)["collection"]

    @_reads
    def spell(self, keys: NDArray[np.uint32], numbers: NDArray[np.int64]) -> list[str]:
        spelled = self.contents.spelled
        return self.contents.vocabulary.spell(keys, lambda: set(" ".join(spelled.lines(_array(numbers))).split()))

    @_reads
    def info(self, verify: bool = False) -> dict[str, Any]:
        if verify:
            self.manifest.verify(self._root)
        about = describe(self.manifest, self.contents)
        return {"location": self.location, "fingerprint": self.fingerprint, **about, "verified": verify}

    def verify(self) -> None:
        """Raise if the files are damaged. Once they are found whole, they are not read again."""
        if not self._verified:
            self.manifest.verify(self._root)
            self._verified = True

    def close(self) -> None:
        self._contents = None
        self._threads.shutdown()
        while self._engines:
            self._engines.popitem()[1].close()
        self._pin.release()

    def _search(self, name: str, request: Request) -> Scored:
        if name not in self._engines:
            if name not in self._opening:
                raise UsageError(f"there is no engine {name!r}: choose from {', '.join(self._opening)}")
            with self._opening[name]:
                if name not in self._engines:
                    self._engines[name] = open_engine(name, self.generation / name)
        return self._engines[name].search(request)


def _array(numbers: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.asarray(numbers, np.int64)


def _pin_current(root: Path) -> tuple[Manifest, Pin]:
    manifest = Manifest.read(root)
    while True:
        try:
            return manifest, Pin(root / manifest.generation)
        except FileNotFoundError:
            # A writer may have replaced the generation since the manifest was read.
            stale, manifest = manifest, Manifest.read(root)
            if stale.generation == manifest.generation:
                raise damaged(root, f"{manifest.generation}/{READERS_LOCK} is missing") from None
