"""Bringing an index of format 1 to the current one, from what the cluster holds."""

import logging
from contextlib import suppress

from girsys.annotate.tags import Tags
from girsys.errors import GirError, ServiceError
from girsys.index.cluster import gazetteer_copy, generation
from girsys.index.cluster.bulk import Action, write_all
from girsys.index.cluster.connection import Connection
from girsys.index.cluster.contents import Contents, Totals
from girsys.index.cluster.generation import Generation
from girsys.index.cluster.layout import FORMAT_VERSION, counted_by, place_key, place_note
from girsys.index.packed.labels import labels_of
from girsys.index.packed.packing import filter_from_bytes

log = logging.getLogger(__name__)


def upgraded(connection: Connection, old: Generation) -> Generation:
    """The records are copied into a new index, and the name moves to it in one step once they are all there."""
    if old.version == FORMAT_VERSION:
        return old
    log.warning("Upgrading %s to format %d, which an older girsys cannot open.", connection.address, FORMAT_VERSION)
    new = generation.create(connection, generation.private_name(connection), old.about["gazetteer"], like=old)
    try:
        _copy(connection, old, new)
        generation.publish(connection, new, old)
    except BaseException as error:
        live = None
        with suppress(GirError):
            if (live := generation.current(connection)) != new:
                generation.remove(connection, new)
        # Several parts may begin an append at once, and then the first to finish upgrading serves them all.
        if isinstance(error, GirError) and live and live.version == FORMAT_VERSION:
            return live
        raise
    with suppress(ServiceError):
        generation.remove_abandoned(connection, new)
    return new


def _copy(connection: Connection, old: Generation, new: Generation) -> None:
    generation.refresh(connection, old)
    contents, noted = Contents(connection, old, Totals.of(connection, old)), set[int]()
    gazetteer_copy.upload(connection, new, contents.gazetteer)
    for records in contents.scan(True):
        table = contents.places(int(id) for record in records for id in record["named_places"])
        actions = [Action("create", place_key(id), place_note(id, table)) for id in table.keys() - noted]
        noted.update(table)
        for record in records:
            tags = Tags.of(filter_from_bytes(record["id"], record["filter"].encode(), contents.place))
            counted = counted_by(labels_of("", tags), record["first_day"], record["last_day"])
            actions.append(Action("create", str(record["number"]), record | counted))
        write_all(connection, new, actions)
    for each in (old, new):
        generation.refresh(connection, each)
    if len({Totals.of(connection, each)._replace(shards=0) for each in (old, new)}) > 1:
        raise ServiceError(f"{connection.address} was changed while it was being upgraded, and is as it was: try again")
