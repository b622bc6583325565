"""Notices for what a command would otherwise do in silence."""

import argparse
import logging
from pathlib import Path
from typing import TYPE_CHECKING

from girsys.settings import NAMED_CONFIGS, Settings, field_name, public_name, read_toml

if TYPE_CHECKING:
    from girsys.search.index import Index

log = logging.getLogger(__name__)


def index_or_demo(location: str | None) -> "Index":
    from girsys.search.index import Index

    if location:
        return Index.open(location)
    log.info("No --index was given, so the demo index is used.")
    return Index.demo()


def note_ignored_weights(args: argparse.Namespace, settings: Settings) -> None:
    """Name each weight that a flag or the user's config sets, and that the chosen scheme does not have."""
    from girsys.rank.schemes import WEIGHTS

    written = () if args.config in NAMED_CONFIGS else read_toml(Path(args.config))[0]
    # A sweep's best.toml lists every setting, so a weight that is left at its default is no request.
    in_file = {field_name(name) for name in written if name.lower() != "base"}
    for name in dict.fromkeys(name for names in WEIGHTS.values() for name in names):
        flagged = getattr(args, name) is not None
        changed = name in in_file and getattr(settings, name) != getattr(Settings(), name)
        if (flagged or changed) and name not in WEIGHTS[settings.scheme]:
            log.warning(
                "%s is ignored under scheme %s. It applies with --scheme %s.",
                "--" + public_name(name).replace("_", "-") if flagged else f"{public_name(name)} in {args.config}",
                settings.scheme,
                " or ".join(scheme for scheme, names in WEIGHTS.items() if name in names),
            )
