"""One exception tree, split by what the caller should do next."""

from os import PathLike


class GirError(Exception):
    """A problem that the user can mend. The message gives the cause and the remedy."""


class UsageError(GirError, ValueError):
    """An argument or a setting is wrong: change the call."""


class InputError(GirError, ValueError):
    """A file is wrong: mend it, or pass the option that the message names."""

    def __init__(self, problem: str, path: str | PathLike[str] | None = None, line: int | None = None):
        self.problem, self.path, self.line = problem, path, line
        where = "" if path is None else f"{path}: " if line is None else f"{path}, line {line}: "
        super().__init__(where + problem)


class StorageError(GirError):
    """An index is missing, busy, damaged or too new, or cannot be written: wait, free space or rebuild."""


class SetupError(GirError):
    """Java, a jar, a model or the gazetteer is not usable: `gir doctor` says how to mend it."""


class ModelUnavailable(SetupError):
    """A model is not on this machine and cannot be fetched: go on without it, or fetch it where there is a network."""


class ServiceError(GirError):
    """A cluster or a geocoder failed or refused: check it and try again."""
