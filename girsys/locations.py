"""Where the files that ship with girsys, and those that it caches, are kept."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).parent


def bundled(name: str) -> Path:
    """A shipped file such as `configs/default.toml`: inside a wheel, or at the top of a checkout."""
    packed = _PACKAGE / "bundled"
    return (packed if packed.is_dir() else _PACKAGE.parent) / name


def cache_folder() -> Path:
    """The platform's cache folder for girsys, unless GIRSYS_CACHE names another. It may not exist yet."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("GIRSYS_CACHE") or user_cache_path("girsys", appauthor=False))
