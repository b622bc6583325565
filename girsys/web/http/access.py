"""Who may use the server: the names that it answers to, and its token."""

import hmac
import re
import socket
from collections.abc import Iterable
from dataclasses import dataclass, field
from ipaddress import IPv4Address, IPv6Address, ip_address

from starlette.requests import HTTPConnection

from girsys.errors import UsageError

_SHORTEST_TOKEN = 8
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+?)\.?)(?::\d+)?")


@dataclass(frozen=True, slots=True)
class Access:
    """Another site can point its own name at this machine, but the Host header then has that name and is refused.

    No site can do so with a bare address, so a `shared` server answers to any. Ports are ignored: tunnels change them.
    """

    names: frozenset[str] = frozenset(("localhost", "127.0.0.1", "::1"))
    shared: bool = False
    token: str = field(default="", repr=False)

    @classmethod
    def of(cls, host: str, address: str, token: str | None, no_token: bool, names: Iterable[str] = ()) -> "Access":
        """For a server that was told to listen on `host`, and does so at `address`."""
        shared = not ip_address(address).is_loopback
        if token is not None and no_token:
            raise UsageError("there is both a token and --no-token: keep one")
        if shared and token is None and not no_token:
            raise UsageError(
                f"other machines can reach {host}, so it needs a token: set GIRSYS_TOKEN or give --token. "
                "To let everyone who can reach it read the index, give --no-token"
            )
        if token is not None and not re.fullmatch(rf"[!-~]{{{_SHORTEST_TOKEN},}}", token):
            raise UsageError(
                f"a token is {_SHORTEST_TOKEN} or more ASCII characters with no space: `openssl rand -hex 16` makes one"
            )
        allowed = {host.lower(), address, *cls().names}
        for name in names:
            if not (plain := _name_in(name)):
                raise UsageError(f"--allow-host {name!r} is not a host's name: write it as news.example.org")
            allowed.add(plain)
        return cls(frozenset(allowed | {socket.gethostname().lower()} if shared else allowed), shared, token or "")

    def answers_to(self, host_header: str) -> bool:
        name = _name_in(host_header)
        return name in self.names or (self.shared and _address(name) is not None)

    def admits(self, request: HTTPConnection) -> bool:
        if not self.token:
            return True
        scheme, _, given = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return hmac.compare_digest(given.strip().encode(), self.token.encode())
        name, value = self.cookie
        return hmac.compare_digest(request.cookies.get(name, "").encode(), value.encode())

    @property
    def cookie(self) -> tuple[str, str]:
        """A browser's proof that it had the token. Cookies ignore ports, so servers on one machine need two names."""
        digest = hmac.new(self.token.encode(), b"girsys session", "sha256").hexdigest()
        return f"girsys_{digest[:6]}", digest[6:]


def _name_in(host_header: str) -> str:
    match = _HOST.fullmatch(host_header.lower())
    return match[1] or match[2] if match else ""


def _address(name: str) -> IPv4Address | IPv6Address | None:
    try:
        return ip_address(name)
    except ValueError:
        return None
