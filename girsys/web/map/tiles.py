"""The offline map, a square at a time. The page paints it, in its own colours."""

from functools import cached_property

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.formats.records_json import Json
from girsys.web.map.projection import UNITS, Square
from girsys.web.map.settlements import Settlements
from girsys.web.map.shapes import shapes

# GSHHG's level 5 is Antarctica.
_LAND, _LAKES, _LAKE_ISLANDS = (1, 5), (2,), (3,)
_PROVINCES_FROM, _RIVERS_FROM = 4, 5


class Tiles:
    def __init__(self, gazetteer: Gazetteer):
        self._gazetteer = gazetteer

    def tile(self, zoom: int, x: int, y: int) -> Json:
        square, detail = Square(zoom, x, y), "c" if zoom < 2 else "l" if zoom < 4 else "i"
        shores, has_provinces = shapes("gshhs", detail), zoom >= _PROVINCES_FROM
        return {
            "units": UNITS,
            "land": shores.inside(square, _LAND),
            "lakes": shores.inside(square, _LAKES, smallest=12),
            "islands": shores.inside(square, _LAKE_ISLANDS, smallest=12),
            "rivers": shapes("rivers", "i").inside(square, smallest=1) if zoom >= _RIVERS_FROM else [],
            "borders": shapes("countries", detail).inside(square, smallest=1),
            "provinces": shapes("states", detail).inside(square, smallest=1) if zoom >= _PROVINCES_FROM - 1 else [],
            "estimated_provinces": self._settlements.province_lines(square) if has_provinces else [],
            "names": self._settlements.names(square),
        }

    @cached_property
    def _settlements(self) -> Settlements:
        return Settlements(self._gazetteer)
