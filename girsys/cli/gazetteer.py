"""gir gazetteer: look a place up, or build a larger gazetteer."""

import argparse
import json
import logging
from pathlib import Path

from girsys.errors import UsageError
from girsys.records.place import Place

log = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="*", metavar="NAME", help='a name such as "Athens, Georgia", or id:4180386')
    parser.add_argument("-k", type=int, default=10, metavar="N", help="the most places to show (default: 10)")
    parser.add_argument("--json", action="store_true", help="print one JSON object a place")
    parser.add_argument("--gazetteer", type=Path, metavar="FILE", help="use or extend this one, not the standard one")
    building = parser.add_argument_group("building")
    building.add_argument(
        "--add",
        nargs="+",
        action="extend",
        type=Path,
        metavar="FILE",
        help="GeoNames dumps, tables with the columns name, lat and lon, or folders of them",
    )
    building.add_argument("-o", "--output", type=Path, metavar="FILE", help="where to write the new gazetteer")
    building.add_argument("--encoding", help="of the added files, if it is misjudged")


def run(args: argparse.Namespace) -> int:
    from girsys.annotate.gazetteer.lookup import Gazetteer

    name = " ".join(args.name).strip()
    if bool(args.add) != bool(args.output):
        raise UsageError("--add and -o go together, as in: gir gazetteer --add NL.zip -o netherlands.gazetteer")
    if not (name or args.add):
        raise UsageError(
            'give a name to look up, as in: gir gazetteer "Athens, Georgia"; or --add to build a gazetteer'
        )
    if args.k < 1:
        raise UsageError(f"-k is {args.k}; give 1 or more")
    gazetteer = Gazetteer.open(args.gazetteer)
    if args.add:
        from girsys.annotate.gazetteer.extend import extend_gazetteer

        gained = extend_gazetteer(gazetteer, args.add, args.output, args.encoding)
        log.info("Wrote %s, with %s more places. Pass it to gir index as --gazetteer.", args.output, f"{gained:,}")
        gazetteer = Gazetteer.open(args.output)
    if not name:
        return 0

    id = name.removeprefix("id:")
    try:
        places = [gazetteer.place(int(id))] if id != name else gazetteer.lookup(name)
    except (KeyError, ValueError):
        places = []
    if not places:
        log.warning("The gazetteer has no place called %r. --add builds one with more places.", name)
        return 1
    for place in places[: args.k]:
        print(_as_json(place) if args.json else _as_text(place))
    if len(places) > args.k:
        log.info("%d more; -k %d shows all.", len(places) - args.k, len(places))
    return 0


def _as_text(place: Place) -> str:
    forward = f"{place.kind} at {place.lat:.4f}, {place.lon:.4f}, radius {place.radius_km:,.0f} km"
    if place.population:
        forward += f", population {place.population:,}"
    lines = [f"{place.label}  (id:{place.id})", forward]
    if place.within:
        lines.append("within " + ", ".join(area.name for area in place.within))
    return "\n    ".join(lines)


def _as_json(place: Place) -> str:
    from girsys.formats.records_json import place_json

    within = [{"id": area.id, "name": area.name, "kind": area.kind} for area in place.within]
    more = {"population": place.population, "radius_km": place.radius_km, "within": within}
    return json.dumps(place_json(place) | more, ensure_ascii=False)
