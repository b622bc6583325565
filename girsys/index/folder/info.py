"""What `gir info` says of an index."""

from collections import Counter
from datetime import date
from typing import Any

import numpy as np

from girsys.index.folder.contents import Contents
from girsys.index.folder.manifest import FORMAT_VERSION, Manifest
from girsys.records.forward_index import SCOPE

_TOP_PLACES = 10
_CHUNK = 100_000


def describe(manifest: Manifest, contents: Contents) -> dict[str, Any]:
    dated = contents.heads[contents.heads["first"] > 0]
    days = (dated["first"].min(), dated["last"].max()) if len(dated) else (0, 0)
    first, last = (date.fromordinal(day).isoformat() if day else None for day in days)
    sizes: Counter[str] = Counter()
    for name, file in manifest.files.items():
        sizes[name.partition("/")[0]] += file["bytes"]
    return {
        "format_version": FORMAT_VERSION,
        "created": manifest.created,
        **manifest.counts,
        "dated": len(dated),
        "first_date": first,
        "last_date": last,
        "place_mentions": int(np.count_nonzero(contents.parts["places"].rows["use"] != SCOPE)),
        "date_mentions": len(contents.parts["dates"].rows),
        "top_places": _top_places(contents),
        "bytes": {**sizes, "total": sizes.total()},
        "settings": manifest.settings,
        "versions": manifest.versions,
    }


def _top_places(contents: Contents) -> list[dict[str, Any]]:
    """By the number of documents that name them."""
    documents: Counter[int] = Counter()
    size = len(contents.heads)
    for start in range(0, size, _CHUNK):
        places = contents.parts["places"].take(np.arange(start, min(start + _CHUNK, size)))
        # Sorting is many times quicker here than the hashing that np.unique does when not asked for counts.
        pairs, _ = np.unique(places.rows["id"].astype(np.int64) * _CHUNK + places.owners(), return_counts=True)
        ids, counts = np.unique(pairs // _CHUNK, return_counts=True)
        documents.update(dict(zip(ids.tolist(), counts.tolist(), strict=True)))
    top = [(contents.places.place(place_id), count) for place_id, count in documents.most_common(_TOP_PLACES)]
    return [{"id": place.id, "name": place.label, "documents": count} for place, count in top]
