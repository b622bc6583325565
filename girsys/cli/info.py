"""gir info: describe an index, and verify it."""

import argparse
import json
from contextlib import closing
from typing import Any


def configure(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("folder", nargs="?", metavar="DIR", help="the index's folder, or its URL in a cluster")
    where.add_argument("--index", metavar="DIR", help="the same, as the other commands name it")
    parser.add_argument("--verify", action="store_true", help="read every file and compare its checksum")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> None:
    from girsys.index.locate import open_store

    with closing(open_store(args.index or args.folder)) as store:
        info = store.info(verify=args.verify)
    if args.json:
        print(json.dumps(info, indent=2))
        return
    for label, text in _lines(info):
        print(f"{label:<12}{text}")


def _lines(info: dict[str, Any]) -> list[tuple[str, str]]:
    sizes = {name: f"{size / 1e6:,.1f} MB" for name, size in info["bytes"].items()}
    total = sizes.pop("total", "not known")
    parts = ", ".join(f"{name} {size}" for name, size in sizes.items())
    distinct = "" if info["distinct_terms"] is None else f", of which {info['distinct_terms']:,} distinct"
    dates = (
        f"{info['first_date']} to {info['last_date']}, on {info['dated']:,} documents" if info["dated"] else "no dates"
    )
    places = [f"{place['name']} ({place['documents']:,})" for place in info["top_places"]] or ["none"]
    tagger = "some or all imported" if info["settings"]["filters"] == "imported" else "made by girsys"
    return [
        ("Index", f"{info['location']}, format version {info['format_version']}, written {info['created']}"),
        ("Documents", f"{info['documents']:,}, of which {info['empty']:,} empty"),
        ("Terms", f"{info['terms']:,}{distinct}"),
        ("Published", dates),
        ("Filters", f"{info['place_mentions']:,} places and {info['date_mentions']:,} dates mentioned, {tagger}"),
        *(("" if rank else "Top places", place) for rank, place in enumerate(places)),
        *_layout(info),
        ("Size", f"{total} ({parts})" if parts else total),
        *([("Cluster", info["cluster"])] if "cluster" in info else []),
        ("Versions", ", ".join(f"{name} {version}" for name, version in info["versions"].items())),
        ("Checksums", "all verified" if info["verified"] else "not read; --verify does so"),
    ]


def _layout(info: dict[str, Any]) -> list[tuple[str, str]]:
    lines = [("Vectors", model)] if (model := info["settings"].get("vectors")) else []
    if "segments" in info:
        lines.append(("Segments", f"{info['segments']:,}, with {info['deleted']:,} deleted documents still stored"))
        folders = (
            list(info["engines"].values())
            if info["engines"]
            else ["other tools can open them after gir index --compact"]
        )
        lines += [("" if number else "Engines", folder) for number, folder in enumerate(folders)]
    return lines
