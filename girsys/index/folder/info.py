"""What `gir info` says of an index."""

from collections import Counter
from typing import Any

import numpy as np

from girsys.index.folder.contents import Contents
from girsys.index.folder.lexicon import Lexicon
from girsys.index.folder.manifest import Manifest
from girsys.records.forward_index import SCOPE
from girsys.records.period import Period

_TOP_PLACES = 10
_CHUNK = 20_000


def describe(manifest: Manifest, contents: Contents, lexicon: Lexicon, period: Period | None) -> dict[str, Any]:
    live, stored = lexicon.totals
    return {
        "format_version": manifest.format_version,
        "created": manifest.created,
        "documents": live.documents,
        "empty": live.documents - live.with_terms,
        "terms": live.terms,
        "distinct_terms": lexicon.distinct(),
        "dated": int(np.count_nonzero(contents.live & (contents.heads["first"] > 0))),
        "first_date": period and period.first.isoformat(),
        "last_date": period and period.last.isoformat(),
        **_mentions(contents),
        "segments": len(contents.segments),
        "deleted": stored.documents - live.documents,
        "engines": _engine_folders(manifest, contents),
        "bytes": _sizes(manifest),
        "settings": manifest.settings,
        "versions": manifest.versions,
    }


def _mentions(contents: Contents) -> dict[str, Any]:
    """The top places go by the number of documents that name them."""
    documents: Counter[int] = Counter()
    numbers, place_mentions, date_mentions = np.flatnonzero(contents.live), 0, 0
    for start in range(0, len(numbers), _CHUNK):
        places = contents.part("places", numbers[start : start + _CHUNK])
        place_mentions += int(np.count_nonzero(places.rows["use"] != SCOPE))
        # Sorting is many times quicker here than the hashing that np.unique does when not asked for counts.
        pairs, _ = np.unique(places.rows["id"].astype(np.int64) * _CHUNK + places.owners(), return_counts=True)
        ids, counts = np.unique(pairs // _CHUNK, return_counts=True)
        documents.update(dict(zip(ids.tolist(), counts.tolist(), strict=True)))
    for segment in contents.segments:
        date_mentions += int(np.diff(segment.parts["dates"].bounds)[segment.live()].sum())
    named = np.fromiter(documents, np.int32, len(documents))
    top = sorted(documents.items(), key=lambda item: (-item[1], item[0]))[:_TOP_PLACES]
    return {
        "distinct_places": int(np.count_nonzero(np.union1d(named, contents.place_rows(named).within))),
        "place_mentions": place_mentions,
        "date_mentions": date_mentions,
        "top_places": [{"id": id, "name": contents.place(id).label, "documents": count} for id, count in top],
    }


def _engine_folders(manifest: Manifest, contents: Contents) -> dict[str, str] | None:
    """For other tools, which know nothing of segments and tombstones, and need the ids that format 1 lacks."""
    first, *others = contents.segments
    if others or contents.has_deletions or first.entry.is_format_1:
        return None
    return {name: str(first.folder / name) for name in manifest.settings["engines"]}


def _sizes(manifest: Manifest) -> dict[str, int]:
    sizes: Counter[str] = Counter()
    for name, file in manifest.files.items():
        sizes[name.split("/")[1].partition(".")[0]] += file["bytes"]
    return {**dict(sorted(sizes.items())), "total": sizes.total()}
