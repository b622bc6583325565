"""A cluster's URL taken apart. No message here quotes it, as a mistyped one may hold a password anywhere."""

import re
from dataclasses import dataclass, field
from urllib.parse import unquote

from girsys.errors import UsageError
from girsys.locations import CLUSTER_URL

_NODE = re.compile(r"([a-z0-9_-]+(?:\.[a-z0-9_-]+)*\.?|\[[0-9a-f:.]+\])(?::([0-9]{1,5}))?")
_PREFIX = re.compile(r"[\w.~-]+", re.ASCII)
_NAME = re.compile(r"[a-z0-9][a-z0-9._-]{0,199}")
_EXAMPLE = "as in https://host:9200/news, or https://one:9200,two:9200/news for several nodes"


@dataclass(frozen=True, slots=True)
class Address:
    """`nodes` are host:port, `prefix` is the path of a proxy, and `name` is the alias that users search."""

    scheme: str
    nodes: tuple[str, ...]
    prefix: str
    name: str
    user: str | None = field(default=None, repr=False)
    password: str | None = field(default=None, repr=False)

    @classmethod
    def parse(cls, url: str) -> "Address":
        match = CLUSTER_URL.fullmatch(url.strip())
        if not match:
            raise UsageError(f"a cluster's URL starts with http:// or https://, {_EXAMPLE}")
        scheme, login, rest = match[1].lower(), match[2], match[3]
        if "?" in rest or "#" in rest:
            raise UsageError("a cluster's URL takes nothing after the index's name; put a key in GIRSYS_ES_API_KEY")
        hosts, *path = rest.replace("\\", "/").rstrip("/").split("/")
        nodes = tuple(dict.fromkeys(_node(host, scheme) for host in hosts.lower().split(",")))
        if not path:
            raise UsageError(f"the cluster's URL must end with the name of an index, {_EXAMPLE}")
        if not _NAME.fullmatch(path[-1]) or not all(map(_PREFIX.fullmatch, path[:-1])):
            raise UsageError(
                "the name of an index in a cluster is up to 200 lower-case letters, digits, dots, dashes and "
                f"underscores, and starts with a letter or a digit, {_EXAMPLE}"
            )
        user, colon, password = (login or "").partition(":")
        prefix = "".join(f"/{step}" for step in path[:-1])
        return cls(scheme, nodes, prefix, path[-1], unquote(user) or None, unquote(password) if colon else None)

    @property
    def node_urls(self) -> list[str]:
        return [f"{self.scheme}://{node}{self.prefix}" for node in self.nodes]

    @property
    def cluster(self) -> str:
        return f"{self.scheme}://{','.join(self.nodes)}{self.prefix}"

    def __str__(self) -> str:
        return f"{self.cluster}/{self.name}"


def _node(host: str, scheme: str) -> str:
    match = _NODE.fullmatch(host)
    port = int(match[2] or (443 if scheme == "https" else 80)) if match else 0
    if not match or not 0 < port < 2**16:
        raise UsageError(f"the cluster's URL has no valid host and port: write it {_EXAMPLE}")
    return f"{match[1]}:{port}"
