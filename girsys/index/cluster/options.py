"""How to reach a cluster and lay an index out on it: from the URL, else the environment, else a file."""

import os
import re
import tomllib
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from platformdirs import user_config_path

from girsys.errors import InputError, UsageError
from girsys.formats.decoding import read_text
from girsys.index.cluster.address import Address

_PREFIX = "GIRSYS_ES_"
_LOGIN = ("api_key", "user", "password")
_TRUST = {"ca_certs", "fingerprint"}
# Each number's type and least value.
_NUMBERS = {"shards": (int, 1), "replicas": (int, 0), "timeout": (float, 0.001), "patience": (float, 0)}
_LARGEST = 1_000_000


@dataclass(frozen=True, slots=True)
class Options:
    """`timeout` is the seconds allowed to one request, and `patience` those for which a failing one is repeated."""

    api_key: str | None = field(default=None, repr=False)
    user: str | None = field(default=None, repr=False)
    password: str | None = field(default=None, repr=False)
    ca_certs: str | None = None
    fingerprint: str | None = None
    shards: int | None = None
    replicas: int | None = None
    timeout: float = 90.0
    patience: float = 300.0


_NAMES = tuple(option.name for option in fields(Options))


def options_for(address: Address) -> Options:
    in_url = {name: value for name in ("user", "password") if (value := getattr(address, name)) is not None}
    values: dict[str, Any] = {}
    for source in (_from_file(address), _from_environment(), in_url):
        # A nearer source's way of logging in wins, though it may leave the password to a farther one.
        if "api_key" in source:
            values = {name: value for name, value in values.items() if name not in _LOGIN}
        elif "user" in source:
            values.pop("api_key", None)
        if source.keys() & _TRUST:
            values = {name: value for name, value in values.items() if name not in _TRUST}
        values |= source
    if values.keys() >= _TRUST:
        raise UsageError(f"give one of ca_certs and fingerprint ({_PREFIX}CA_CERTS, {_PREFIX}FINGERPRINT), not both")
    if "api_key" not in values and ("user" in values) != ("password" in values):
        raise UsageError(f"a user and a password go together: set both {_PREFIX}USER and {_PREFIX}PASSWORD")
    return Options(**values)


def config_file() -> Path:
    named = os.environ.get(f"{_PREFIX}CONFIG")
    return Path(named).expanduser() if named else user_config_path("girsys", appauthor=False) / "clusters.toml"


def _from_environment() -> dict[str, Any]:
    values = {}
    for name in _NAMES:
        if text := os.environ.get(variable := _PREFIX + name.upper()):
            try:
                values[name] = _checked(name, text, Path())
            except ValueError as error:
                raise UsageError(f"{variable} {error}") from None
    return values


def _from_file(address: Address) -> dict[str, Any]:
    """The first table whose heading names one of the address's nodes."""
    path = config_file()
    if not path.exists() and not os.environ.get(f"{_PREFIX}CONFIG"):
        return {}
    try:
        tables = tomllib.loads(read_text(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        # The parser's own words may quote a password.
        where = str(error).rpartition(" (at ")[2].rstrip(")") if " (at " in str(error) else "a nested value"
        raise InputError(f'this is not TOML at {where}. Put text in quotes, as in user = "ana"', path) from None
    chosen = None
    for heading, table in tables.items():
        try:
            urls = Address.parse(f"{heading.rstrip('/')}/any").node_urls if isinstance(table, dict) else []
        except UsageError:
            urls = []
        if not urls:
            raise InputError('each setting goes under the URL of its cluster, as in ["https://host:9200"]', path)
        if chosen is None and set(urls) & set(address.node_urls):
            chosen = table
    values = {}
    for name, value in (chosen or {}).items():
        try:
            values[name] = _checked(name, value, path.parent)
        except ValueError as error:
            raise InputError(f"{name} {error}", path) from None
    return values


def _checked(name: str, value: Any, folder: Path) -> Any:
    if name not in _NAMES:
        raise ValueError(f"is not a setting: choose from {', '.join(_NAMES)}")
    if name in _NUMBERS:
        kind, least = _NUMBERS[name]
        try:
            if least <= (number := kind(str(value))) <= _LARGEST:
                return number
        except ValueError:
            pass
        raise ValueError(f"must be a {'whole ' * (kind is int)}number from {least} to {_LARGEST:,}")
    if not isinstance(value, str):
        raise ValueError("must be text in quotes")
    if name == "ca_certs":
        if not (path := folder / Path(value).expanduser()).exists():
            raise ValueError(f"names {path}, which does not exist")
        return str(path)
    if name == "fingerprint":
        if not re.fullmatch(r"[0-9a-f]{64}", digits := value.strip().replace(":", "").lower()):
            raise ValueError("must be a certificate's SHA-256 fingerprint: 64 hexadecimal digits, colons optional")
        return digits
    if name == "api_key":
        # Anything else would break the header, and the HTTP library's complaint would quote it.
        if not (value.strip().isascii() and value.strip().isprintable()):
            raise ValueError("must be the key's encoded form, on one line")
        return value.strip()
    return value
