"""An index that a released girsys really built, kept as JSON and put back record for record.

To keep another release's: index `CORPUS` with that release, under the name `kept`, and call `save`.
"""

import json
from pathlib import Path

from tests.search.browse.test_browse import STORIES

CORPUS = [{"id": id, "date": date, "text": text} for id, (date, _, text) in STORIES.items()]
_SETTINGS = ("number_of_shards", "number_of_replicas", "refresh_interval", "similarity")


def save(cluster):
    ((index, about),) = cluster.ask("GET", "/kept").items()
    about["settings"] = {name: about["settings"]["index"][name] for name in _SETTINGS}
    records = {hit["_id"]: hit["_source"] for hit in cluster.ask("GET", f"/{index}/_search?size=1000")["hits"]["hits"]}
    lines = [json.dumps(line) for line in ([index, about], *sorted(records.items()))]
    _path(about["mappings"]["_meta"]["girsys"]["format_version"]).write_text("\n".join(lines) + "\n")


def restore(cluster, version, name):
    """Returns the index behind the name."""
    head, *records = _path(version).read_text().splitlines()
    index, about = json.loads(head.replace('"kept', f'"{name}'))
    cluster.ask("PUT", f"/{index}", about)
    for key, record in map(json.loads, records):
        cluster.ask("PUT", f"/{index}/_doc/{key.replace(' ', '%20')}", record)
    cluster.ask("POST", f"/{index}/_refresh")
    return index


def _path(version):
    return Path(__file__).with_name(f"format{version}.jsonl")
