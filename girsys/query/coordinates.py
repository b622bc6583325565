"""Points given by latitude and longitude."""

import re
from collections.abc import Iterator

from girsys.formats.points import point_place
from girsys.records.filter import PlaceMention
from girsys.records.place import Place

_ANGLE = (
    r"[-−+]?\d{1,3}(?:\.\d{1,15})?"
    r"(?: ?(?:[°º]|degrees?\b)(?: ?\d{1,2}(?:\.\d{1,9})? ?['′’](?: ?\d{1,2}(?:\.\d{1,9})? ?(?:[\"″”]|''))?)?)?"
)
_LAT = rf"(?P<lat>{_ANGLE})(?: ?(?P<ns>north|south|[ns])(?![a-z]))?"
_LON = rf"(?P<lon>{_ANGLE})(?: ?(?P<ew>east|west|[ew])(?![a-z]))?"
_POINT = re.compile(
    rf"(?<![\w.,])(?P<named>lat(?:itude)?\b[.:= ]{{0,3}})?{_LAT}(?: latitude)?(?:[,;/ ]{{1,3}}(?:and )?|(?<=[ns]))"
    rf"(?(named)(?:lon(?:g|gitude)?|lng)\b[.:= ]{{0,3}}){_LON}(?: longitude)?(?!\w|\.\d)",
    re.IGNORECASE,
)
_CUE = re.compile(r"(?:\b(?:near|at|around|of|coordinates)[: (]{1,3}|^\(?)$", re.IGNORECASE)
_FIGURE = re.compile(r"\d+(?:\.\d+)?")
_DIGIT = re.compile(r"\d")


def read_point(string: str) -> Place | None:
    """The point that the whole string gives, or None. Raises ValueError if it is off the globe."""
    match = _POINT.fullmatch(string.strip())
    return _place(match) if match else None


def find_points(string: str) -> Iterator[PlaceMention]:
    if not _DIGIT.search(string):
        return
    for match in _POINT.finditer(string):
        if _is_meant_as_point(match):
            try:
                yield PlaceMention(match.start(), match.end(), match[0], _place(match))
            except ValueError:
                continue


def _is_meant_as_point(match: re.Match[str]) -> bool:
    """Two bare numbers may as well be magnitudes or prices: they need a cue before them, or many decimals."""
    if match["named"] or (match["ns"] and match["ew"]):
        return True
    decimals = min(len(match[part].partition(".")[2]) for part in ("lat", "lon"))
    cued = _CUE.search(match.string[max(0, match.start() - 16) : match.start()])
    return decimals >= 3 or bool(cued and decimals >= (2 if cued[0].lower().startswith("of") else 1))


def _place(match: re.Match[str]) -> Place:
    return point_place(_degrees(match["lat"], match["ns"]), _degrees(match["lon"], match["ew"]))


def _degrees(angle: str, side: str | None) -> float:
    size = sum(float(figure) / 60**i for i, figure in enumerate(_FIGURE.findall(angle)))
    return round(-size if angle[0] in "-−" or (side and side[0] in "sSwW") else size, 6)
