"""From a location to the store that is there."""

import re
from os import PathLike

from girsys.index.folder.store import FolderStore
from girsys.index.store import Store

Location = str | PathLike[str]


def is_cluster(location: Location) -> bool:
    """Whether this is a URL. Path() drops one of its slashes, which must not make a folder called `http:`."""
    return bool(re.match(r"https?:[/\\]", str(location), re.IGNORECASE))


def open_store(location: Location) -> Store:
    if is_cluster(location):
        from girsys.index.cluster.store import ClusterStore

        return ClusterStore(str(location))
    return FolderStore(location)
