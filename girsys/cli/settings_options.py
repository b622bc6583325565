"""--config, and a flag for each setting."""

import argparse
from typing import Any

from girsys.cli.notices import note_ignored_settings
from girsys.settings import FIELDS, NAMED_CONFIGS, Settings, load_settings, public_name


def add_settings_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("settings", "A flag overrides the config.")
    group.add_argument(
        "--config", default="default", metavar="NAME|FILE", help=f"{', '.join(NAMED_CONFIGS)}, or a TOML file"
    )
    for name, setting in FIELDS.items():
        choices = setting.metadata["choices"]
        form: dict[str, Any]
        if isinstance(setting.default, bool):
            form = {"action": argparse.BooleanOptionalAction}
        elif choices:
            form = {"metavar": ("," if isinstance(setting.default, tuple) else "|").join(choices)}
        else:
            form = {"metavar": setting.metadata["names"]}
        flag = "--" + public_name(name).replace("_", "-")
        group.add_argument(flag, dest=name, help=setting.metadata["meaning"], **form)


def settings(args: argparse.Namespace) -> Settings:
    given = {name: getattr(args, name) for name in FIELDS}
    chosen = load_settings(args.config, **{name: value for name, value in given.items() if value is not None})
    note_ignored_settings(args, [chosen])
    return chosen
