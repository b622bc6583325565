"""Calls into Java that are safe across threads.

pyjnius keeps a method's receiver on the method, which all instances of the class share, so two threads can
call each other's objects. Short calls therefore take turns under `in_java`, and a long one gets a method of
its own from `LongCall`, and runs with neither that lock nor the GIL.
"""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

from girsys.engines.java import refuse_forked_child, start_java
from girsys.errors import SetupError, StorageError

_turn = threading.RLock()
_thread = threading.local()


class _Attachment:
    """Java keeps a record of every thread that has called it, until the thread says that it is ending."""

    def __init__(self) -> None:
        from jnius import detach

        self._detach, self._current, self._owner = detach, threading.get_ident, threading.get_ident()

    def __del__(self) -> None:
        if self._current() == self._owner:
            self._detach()


def _attach() -> None:
    refuse_forked_child()
    if not hasattr(_thread, "attachment"):
        start_java()
        _thread.attachment = None if threading.current_thread() is threading.main_thread() else _Attachment()


def in_java() -> AbstractContextManager[object]:
    _attach()
    return _turn


def java_class(name: str) -> Any:
    """Call this, and whatever it returns, under `in_java`."""
    from pyserini.pyclass import autoclass

    return autoclass(name)


class LongCall:
    """One method of one object, by its JNI signature, to be called outside `in_java`."""

    def __init__(self, receiver: Any, name: str, signature: str):
        self._receiver, self._name, self._signature = receiver, name, signature
        self._thread = threading.local()

    def __call__(self, *arguments: Any) -> Any:
        refuse_forked_child()
        if not hasattr(self._thread, "method"):
            with in_java():
                self._thread.method = self._bind()
        return self._thread.method(*arguments)

    def _bind(self) -> Any:
        from jnius import JavaClass, JavaMethod, MetaJavaClass, cast

        returned = self._signature.rpartition(")")[2]
        if returned.startswith("L"):  # reflected now, while it is our turn
            java_class(returned[1:-1].replace("/", "."))
        members = {"__javaclass__": self._receiver.__javaclass__, self._name: JavaMethod(self._signature)}
        # `classparams` keeps this class from replacing the full one in pyjnius's register.
        private = MetaJavaClass.__new__(MetaJavaClass, "LongCall", (JavaClass,), members, classparams=("girsys",))
        return getattr(cast(private, self._receiver), self._name)


def reading(folder: Path) -> AbstractContextManager[None]:
    return _storage_errors("the index is damaged or unreadable", folder, "restore it from a copy, or build it again")


def writing(folder: Path) -> AbstractContextManager[None]:
    return _storage_errors("cannot write the index", folder, "check that the disk has room and may be written to")


@contextmanager
def _storage_errors(problem: str, folder: Path, remedy: str) -> Iterator[None]:
    """Turn what Java throws into one line."""
    _attach()
    from jnius import JavaException

    try:
        yield
    except JavaException as error:
        if error.classname is None:  # pyjnius's complaint about a call: our mistake, not the disk's
            raise
        causes = [line for line in error.stacktrace or () if line and not line.endswith(")")]
        cause = error.innermessage or (causes[-1] if causes else error.classname)
        if any("OutOfMemoryError" in line for line in causes):
            raise SetupError("Java ran out of memory: give it more, as with JAVA_TOOL_OPTIONS=-Xmx4g") from error
        if "InvalidPathException" in error.classname and not str(folder).isascii():
            raise SetupError(
                f"{folder}: Java cannot spell this path in this locale. Set LC_ALL=C.UTF-8, or use an ASCII path"
            ) from error
        raise StorageError(f"{folder}: {problem} ({cause.splitlines()[0][:200]}): {remedy}") from error
    except OSError as error:
        raise StorageError(f"{folder}: {problem} ({error.strerror or error}): {remedy}") from error


class Visits:
    """Counts the searches under way, as closing an index under one would crash the process."""

    def __init__(self, folder: Path):
        self._folder, self._count, self._closed = folder, 0, False
        self._changed = threading.Condition()

    def __enter__(self) -> None:
        with self._changed:
            if self._closed:
                raise StorageError(f"{self._folder}: the index is closed: open it again")
            self._count += 1

    def __exit__(self, *_: object) -> None:
        with self._changed:
            self._count -= 1
            self._changed.notify_all()

    def close(self) -> bool:
        """Refuse new searches and wait for the others. False if it was closed already."""
        with self._changed:
            was_open, self._closed = not self._closed, True
            self._changed.wait_for(lambda: not self._count)
            return was_open
