"""A tile server that the user names, and that the browser then asks for the map's pictures."""

import re
from dataclasses import dataclass

from girsys.errors import UsageError

_URL = re.compile(r"(https?://)(\{s\}\.)?([a-z0-9.-]+)(:\d{1,5})?/\S*", re.IGNORECASE)
_FIELD = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True, slots=True)
class TileServer:
    """`origin` is what the page's content security policy must allow."""

    url: str
    credit: str
    origin: str

    @classmethod
    def of(cls, url: str | None, credit: str | None) -> "TileServer | None":
        if url is None:
            if credit is not None:
                raise UsageError("--tiles-credit is the credit for a tile server: give --tiles URL too")
            return None
        match, fields = _URL.fullmatch(url), {field.replace("-y", "y") for field in _FIELD.findall(url)}
        if not match or fields - {"s", "r"} != {"z", "x", "y"}:
            raise UsageError(
                "--tiles needs an http or https address with {z}, {x} and {y}, and no password: "
                "https://tiles.example.org/{z}/{x}/{y}.png"
            )
        scheme, subdomain, host, port = match.groups("")
        return cls(url, credit or f"Tiles from {host}", f"{scheme}{subdomain and '*.'}{host}{port}")
