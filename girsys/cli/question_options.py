"""The flags that state or correct a question's constraints."""

import argparse
import re

from girsys.query.constraints import Constraints


def add_question_options(parser: argparse.ArgumentParser) -> None:
    # Before Python 3.14, argparse takes the value in "--bbox -10,36,4,44" for an unknown flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    group = parser.add_argument_group("place and time", "state a constraint, or correct one that was misread")
    add = group.add_argument
    add("--place", action="append", metavar="NAME", help='in this place: "Athens, Georgia" or id:4180386; repeatable')
    add("--near", action="append", metavar="PLACE[,DIST]", help='"Lima", "Lima,30km" or LAT,LON[,DIST]; repeatable')
    add("--bbox", metavar="W,S,E,N", help="inside this box, in degrees")
    add("--from", dest="start", metavar="DATE", help="on or after this day, month or year")
    add("--to", dest="end", metavar="DATE", help="on or before this day, month or year")
    add("--now", metavar="DATE", help='the day that "last year" counts from (default: today)')
    add("--drop", action="append", metavar="TEXT", help="read these words as subject, not place or time; repeatable")
    add(
        "--geocoder",
        metavar="SERVICE",
        help="send places that the gazetteer lacks to this service: nominatim, photon or a Nominatim server's address",
    )


def constraints(args: argparse.Namespace) -> Constraints:
    return Constraints(args.place, args.near, args.bbox, args.start, args.end, args.now, args.geocoder, args.drop)
