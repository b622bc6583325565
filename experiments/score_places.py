"""Score the place tagger on LGL and GeoVirus: `python -m experiments.score_places`.

A found span that overlaps a marked span is right, each used once. Among those pairs, acc@161 is the share within
161 km of the marked point or with the same GeoNames id; a mark with no point cannot be judged and is left out.
The rules were worked out on the even-numbered documents, so the odd half is the fairer figure.
"""

import argparse
import json
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from geopy.distance import geodesic

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.places.tagger import PlaceTagger
from girsys.annotate.text import Text
from girsys.records.filter import PlaceMention

# Whether each set marks adjectives.
SETS = {"lgl": True, "geovirus": False}
HALVES = {"all": (0, 1), "even": (0,), "odd": (1,)}
WITHIN_KM = 161


def judge(found: Sequence[PlaceMention], marks: list[dict]) -> Iterator[tuple[str, int, int, str]]:
    """A verdict, a span and a remark for each pair, and for whatever is left over on either side."""
    left = sorted(marks, key=lambda mark: mark["start"])
    for mention in found:
        mark = next((mark for mark in left if mark["start"] < mention.end and mention.start < mark["end"]), None)
        verdict, remark = "spurious", mention.place.label
        if mark is not None:
            left.remove(mark)
            verdict = "unlocated"
            if mark.get("lat") is not None:
                km = geodesic((mark["lat"], mark["lon"]), (mention.place.lat, mention.place.lon)).km
                verdict = "near" if km <= WITHIN_KM or mark.get("geonames_id") == mention.place.id else "far"
                remark += f", {km:.0f} km off"
        yield verdict, mention.start, mention.end, remark
    for mark in left:
        yield "missed", mark["start"], mark["end"], ""


def measures(counts: Counter[str]) -> tuple[float, float, float, float]:
    """Precision, recall, F1 and acc@161."""
    right = counts["near"] + counts["far"] + counts["unlocated"]
    found, marked = right + counts["spurious"], right + counts["missed"]
    accuracy = counts["near"] / max(counts["near"] + counts["far"], 1)
    return right / max(found, 1), right / max(marked, 1), 2 * right / max(found + marked, 1), accuracy


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--gazetteer", type=Path, help="one built with gir gazetteer")
    parser.add_argument("--errors", choices=SETS, help="also list the errors in the even half of this set")
    args = parser.parse_args()
    tagger = PlaceTagger(Gazetteer.open(args.gazetteer))
    print("set\thalf\tprecision\trecall\tF1\tacc@161")
    for name, adjectives in SETS.items():
        counts: list[Counter[str]] = [Counter(), Counter()]
        for number, line in enumerate((args.data / "places" / f"{name}.jsonl").read_bytes().splitlines()):
            document = json.loads(line)
            text = document["text"]
            found = [mention for mention in tagger.tag(Text(text)) if adjectives or mention.use != "adjectival"]
            for verdict, start, end, remark in judge(found, document["gold_places"]):
                counts[number % 2][verdict] += 1
                if args.errors == name and number % 2 == 0 and verdict in ("spurious", "missed", "far"):
                    context = f"{text[max(start - 30, 0) : start]}[{text[start:end]}]{text[end : end + 25]}"
                    print(verdict, document["id"], " ".join(context.split()), remark, sep="\t")
        for half, parities in HALVES.items():
            total = sum((counts[parity] for parity in parities), Counter())
            print(name, half, *(f"{value:.3f}" for value in measures(total)), sep="\t")


if __name__ == "__main__":
    main()
