"""Where things are: the files that ship with girsys, those that it caches, and an index as it may be shown."""

import os
import re
from pathlib import Path

_PACKAGE = Path(__file__).parent
# Scheme, login, rest. Path() leaves one slash of the two. A password runs to the last @, and may hold one.
CLUSTER_URL = re.compile(r"(https?):[/\\]+(?:(.*)@)?(.*)", re.IGNORECASE | re.DOTALL)


def bundled(name: str) -> Path:
    """A shipped file such as `configs/default.toml`: inside a wheel, or at the top of a checkout."""
    packed = _PACKAGE / "bundled"
    return (packed if packed.is_dir() else _PACKAGE.parent) / name


def cache_folder() -> Path:
    """The platform's cache folder for girsys, unless GIRSYS_CACHE names another. It may not exist yet."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("GIRSYS_CACHE") or user_cache_path("girsys", appauthor=False))


def without_secrets(location: str) -> str:
    """A folder as it is, and a URL without its user, password and query, whether or not it is well formed."""
    match = CLUSTER_URL.fullmatch(location.strip())
    return f"{match[1]}://{re.split('[?#]', match[3])[0]}" if match else location
