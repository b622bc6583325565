"""A segment's table of places, as columns in order of id."""

from collections.abc import Sequence

import numpy as np
import orjson
from numpy.typing import NDArray

from girsys.index.folder.columns import ColumnWriter, MappedFiles, RaggedColumn
from girsys.index.packed.place_table import PlaceRow, PlaceTable
from girsys.records.forward_index import PlaceRows
from girsys.records.place import Place

# The fields of PlaceRows, in order.
_FIELDS = {"ids": "<i4", "kinds": "u1", "lat": "<f4", "lon": "<f4", "radius_km": "<f4", "within": "<i4"}


def write_places(table: PlaceTable, columns: ColumnWriter) -> None:
    ids = sorted(table)
    rows = table.rows(ids)
    for name, dtype in _FIELDS.items():
        columns.add(f"place.{name}", getattr(rows, name).astype(dtype).tobytes())
    columns.add_records("place.records", [orjson.dumps(tuple(table[place_id])) for place_id in ids])


class PlaceColumns:
    def __init__(self, files: MappedFiles):
        *self._arrays, within = (files.array(f"place.{name}", dtype) for name, dtype in _FIELDS.items())
        self._ids = self._arrays[0]
        self._arrays.append(within.reshape(len(self._ids), -1 if len(self._ids) else 1))
        self.depth: int = self._arrays[-1].shape[1]
        self._records = RaggedColumn(files, "place.records")
        self._rows: dict[int, PlaceRow] = {}
        self._places: dict[int, Place] = {}

    def has(self, ids: NDArray[np.int32]) -> NDArray[np.bool_]:
        if not len(self._ids):
            return np.zeros(len(ids), bool)
        return self._ids.take(self._ids.searchsorted(ids), mode="clip") == ids

    def rows(self, ids: NDArray[np.int32]) -> PlaceRows:
        slots = self._slots(np.asarray(ids, np.int32))
        return PlaceRows(*(array.take(slots, axis=0) for array in self._arrays))

    def place(self, place_id: int) -> Place:
        if place_id not in self._places:
            self._places[place_id] = self.row(place_id).to_place(int(place_id), self.place)
        return self._places[place_id]

    def row(self, place_id: int) -> PlaceRow:
        if place_id not in self._rows:
            (record,) = self._records.records(self._slots(np.array([place_id], np.int32)))
            self._rows[place_id] = PlaceRow._make(orjson.loads(record))
        return self._rows[place_id]

    def _slots(self, ids: NDArray[np.int32]) -> NDArray[np.intp]:
        slots = self._ids.searchsorted(ids)
        if len(ids) and not (len(self._ids) and np.array_equal(self._ids.take(slots, mode="clip"), ids)):
            raise KeyError(int(np.setdiff1d(ids, self._ids)[0]))
        return slots


def rows_from(tables: Sequence[PlaceColumns], ids: NDArray[np.int32]) -> PlaceRows:
    """Each place's row from the first table that has it."""
    if len(tables) == 1:
        return tables[0].rows(ids)
    depth, missing = max(table.depth for table in tables), np.arange(len(ids))
    whole = {
        name: np.zeros((len(ids), depth) if name == "within" else len(ids), dtype) for name, dtype in _FIELDS.items()
    }
    for table in tables:
        has = table.has(ids[missing])
        at, missing = missing[has], missing[~has]
        found = table.rows(ids[at])
        for name, column in whole.items():
            (column[:, : table.depth] if name == "within" else column)[at] = getattr(found, name)
        if not len(missing):
            return PlaceRows(**whole)
    raise KeyError(int(ids[missing[0]]))
