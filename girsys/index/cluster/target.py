"""Which of the cluster's indexes a load fills, and when searches are turned to it."""

import hashlib
import logging
from contextlib import suppress
from typing import Any

from girsys.errors import ServiceError, UsageError
from girsys.index.cluster import generation
from girsys.index.cluster.bulk import Action, write_all
from girsys.index.cluster.connection import Connection
from girsys.index.cluster.generation import Generation
from girsys.index.cluster.layout import note
from girsys.index.cluster.upgrade import upgraded

log = logging.getLogger(__name__)

_PARTS_NAMED = 10


class Target:
    """A whole build is `private`: it gets an index of its own. Appends and parts share theirs with other machines.

    `live` is what the name stands for now, and `kept` is the same unless it is to be replaced.
    """

    def __init__(self, connection: Connection, append: bool, overwrite: bool, part: str | None):
        self._connection, self._overwrite = connection, overwrite
        self._part, self._parts = map(int, str(part).split("/")) if part else (0, 0)
        self.private = not (append or part)
        self.live = generation.current(connection)
        self.kept = None if overwrite else self.live
        if self.kept and self.private:
            raise UsageError(
                f"{connection.address} already holds an index: pass --append to add to it or --overwrite to replace it"
            )
        if self.kept:
            self.kept.check_version(connection)

    def open(self, gazetteer: dict[str, Any], vector_model: str) -> Generation:
        """An index of an older format is upgraded before it is added to."""
        if self.kept:
            self.live = self.kept = upgraded(self._connection, self.kept)
            return self.kept
        filled = generation.create(self._connection, self._new_name(), gazetteer, vector_model)
        if filled.vector_model != vector_model:
            raise UsageError(f"{filled.index} was begun with other --vectors: give every part the same ones")
        return filled

    def finish(self, filled: Generation) -> Generation | None:
        """Returns the index that the name stands for afterwards."""
        if self._part and (waiting := self._other_parts(filled)):
            state = "stays as it was" if self._overwrite else "lacks their documents"
            address = self._connection.address
            log.warning(
                "Parts still to be loaded into %s: %s. %s %s until then.", filled.index, waiting, address, state
            )
            if self._overwrite:
                return self.live
        if not self.kept:
            generation.publish(self._connection, filled, self.live)
            with suppress(ServiceError):
                generation.remove_abandoned(self._connection, filled)
        return filled

    def _new_name(self) -> str:
        """Machines that share an index each work its name out, from what they all see."""
        name = self._connection.address.name
        if self.private:
            return generation.private_name(self._connection)
        if self._overwrite:
            replaced = self.live.index if self.live else ""
            return f"{name}-{self._parts}-parts-{hashlib.sha256(replaced.encode()).hexdigest()[:8]}"
        return f"{name}-first-load"

    def _other_parts(self, filled: Generation) -> str:
        """Those not done yet. Each part leaves a note before it looks, so the last to finish always knows it."""
        keys = [f"part {number}/{self._parts}" for number in range(1, self._parts + 1)]
        write_all(self._connection, filled, [Action("create", keys[self._part - 1], note("done"))])
        waiting = [str(n) for n, done in enumerate(self._connection.get(filled.index, keys), 1) if not done]
        return ", ".join(waiting[:_PARTS_NAMED]) + (" and more" if len(waiting) > _PARTS_NAMED else "")
