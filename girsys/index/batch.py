"""Some hundreds of documents, annotated and packed: the unit in which any kind of index is filled."""

import json
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from girsys.engines.engine import Entry
from girsys.index.packing import facts_from_bytes, facts_to_bytes, frame, unframe
from girsys.index.place_table import PlaceTable
from girsys.records.facts import Facts


@dataclass(frozen=True, slots=True)
class Batch:
    """`documents` and `filters` are as `packing` writes them; `terms` has each document's, joined by spaces."""

    ids: list[str]
    documents: list[bytes]
    terms: list[str]
    filters: list[bytes]
    facts: Facts
    places: PlaceTable

    @classmethod
    def of(cls, ids: list[str], documents: list[bytes], annotations: bytes) -> "Batch":
        """Join documents to what `annotations()` gave for them."""
        terms, filters, facts, places = unframe(annotations)
        table = PlaceTable.from_lists(json.loads(places))
        return cls(ids, documents, terms.decode().split("\n"), unframe(filters), facts_from_bytes([facts]), table)

    def annotations(self) -> bytes:
        """Everything that annotating adds to the documents."""
        places = json.dumps(self.places.to_lists()).encode()
        return frame(["\n".join(self.terms).encode(), frame(self.filters), facts_to_bytes(self.facts), places])

    def __len__(self) -> int:
        return len(self.ids)

    def empty_ids(self) -> list[str]:
        return [self.ids[i] for i in np.flatnonzero(self.facts.terms.counts == 0)]

    def entries(self) -> list[Entry]:
        """What the engines keep of each document."""
        facts = self.facts
        chains = {place_id: (place_id, *row.within) for place_id, row in self.places.items()}
        points = {place_id: (row.lat, row.lon) for place_id, row in self.places.items()}
        place_ids = facts.places.rows["id"].tolist()
        periods = facts.dates.rows[["first", "last"]].tolist()
        entries = []
        for terms, published, (a, b), (c, d) in zip(
            self.terms,
            facts.heads[["first", "last"]].tolist(),
            pairwise(facts.places.bounds.tolist()),
            pairwise(facts.dates.bounds.tolist()),
            strict=True,
        ):
            mentioned = set(place_ids[a:b])
            areas = tuple({area for place_id in mentioned for area in chains[place_id]})
            days = {published, *periods[c:d]} if published[0] else set(periods[c:d])
            entries.append(Entry(terms, areas, tuple(map(points.__getitem__, mentioned)), tuple(days)))
        return entries
