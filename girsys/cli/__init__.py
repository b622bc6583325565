"""The gir command: one module a subcommand, each a thin shell over the Python API."""
