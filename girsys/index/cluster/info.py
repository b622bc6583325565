"""What `gir info` says of an index in a cluster."""

from contextlib import suppress
from datetime import date
from typing import Any

from girsys.index.cluster.connection import Refusal
from girsys.index.cluster.contents import Contents
from girsys.index.cluster.layout import DOCUMENT_FIELDS, is_intact

_TOP_PLACES = 10
_NAMED = 10


def describe(contents: Contents) -> dict[str, Any]:
    about, totals = contents.generation.about, contents.totals
    columns = ("first_day", "last_day", "place_mentions", "date_mentions")
    aggregations: dict[str, Any] = {name: {"stats": {"field": name}} for name in columns}
    aggregations["imported"] = {"filter": {"term": {"imported": True}}}
    aggregations["places"] = {"terms": {"field": "named_places", "size": _TOP_PLACES, "shard_size": 1000}}
    found = contents.search(size=0, aggs=aggregations)["aggregations"]
    days = (found["first_day"]["min"], found["last_day"]["max"])
    first, last = (date.fromordinal(int(day)).isoformat() if day else None for day in days)
    top = {int(bucket["key"]): bucket["doc_count"] for bucket in found["places"]["buckets"]}
    places = contents.places(top)
    monitored = _monitored(contents)
    return {
        "format_version": about["format_version"],
        "created": about["created"][:19] + "+00:00",
        "documents": totals.documents,
        "empty": totals.documents - totals.with_terms,
        "terms": totals.terms,
        "distinct_terms": None,
        "dated": found["first_day"]["count"],
        "first_date": first,
        "last_date": last,
        "place_mentions": int(found["place_mentions"]["sum"]),
        "date_mentions": int(found["date_mentions"]["sum"]),
        "top_places": [{"id": id, "name": places.place(id).label, "documents": count} for id, count in top.items()],
        "bytes": monitored["bytes"],
        "settings": {
            "engines": ["elasticsearch"],
            "vectors": contents.generation.vector_model,
            "gazetteer": about["gazetteer"]["fingerprint"],
            "filters": "imported" if found["imported"]["doc_count"] else "girsys",
        },
        "versions": {"girsys": about["girsys"], **monitored["versions"]},
        "cluster": f"index {contents.generation.index}, primary shards {totals.shards}{monitored['health']}",
    }


def verify_documents(contents: Contents) -> None:
    pages = contents.scan([*DOCUMENT_FIELDS, "filter", "check"])
    wrong = [record["id"] for records in pages for record in records if not is_intact(record)]
    if wrong:
        more = f" and {len(wrong) - _NAMED:,} more" if len(wrong) > _NAMED else ""
        raise contents.damaged(f"the checksum is wrong for {', '.join(wrong[:_NAMED])}{more}")


def _monitored(contents: Contents) -> dict[str, Any]:
    """What needs the monitor privilege, which a searcher may lack."""
    call, index = contents.connection.call, contents.generation.index
    found: dict[str, Any] = {"bytes": {}, "versions": {}, "health": ""}
    with suppress(Refusal):
        sizes = call(lambda es: es.indices.stats(index=index, metric="store"))["_all"]
        primaries, total = (sizes[copies].get("store", {}).get("size_in_bytes", 0) for copies in ("primaries", "total"))
        found["bytes"] = {"primaries": primaries, "replicas": total - primaries, "total": total}
    with suppress(Refusal):
        health = call(lambda es: es.cluster.health(index=index))
        replicas = health["active_shards"] - health["active_primary_shards"]
        found["health"] = f", replica shards {replicas}, nodes {health['number_of_nodes']}, health {health['status']}"
        nodes = call(lambda es: es.nodes.info(filter_path="nodes.*.version"))["nodes"]
        found["versions"] = {"elasticsearch": ", ".join(sorted({node["version"] for node in nodes.values()}))}
    return found
