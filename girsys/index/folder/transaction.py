"""The sole right to change an index's folder, and the tidying up however that ends."""

import errno
import shutil
from contextlib import ExitStack, closing, suppress
from os import PathLike
from pathlib import Path
from types import TracebackType

from filelock import FileLock, Timeout

from girsys.errors import StorageError, UsageError
from girsys.index.folder import layout
from girsys.index.folder.manifest import Manifest, has_manifest
from girsys.index.folder.store import FolderStore

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
# What file managers and file systems leave in a folder that its owner would call empty.
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep", "lost+found")


class Transaction:
    """Nothing is ever removed but what `layout` names. Until `commit`, the manifest and its parts stay."""

    def __init__(self, location: str | PathLike[str]):
        self._location = location
        self.root = Path(location).expanduser().absolute()
        self.journal = self.root / layout.JOURNAL
        self.has_index = False
        self._made = [folder for folder in (self.root, *self.root.parents) if not folder.exists()]
        self._lock = FileLock(self.root / layout.WRITER_LOCK, timeout=0)
        self._drafts: list[Path] = []
        self._readers = ExitStack()

    def __enter__(self) -> "Transaction":
        self._refuse_foreign()
        try:
            self.root.mkdir(parents=True, exist_ok=True)
            self._lock.acquire()
        except Timeout:
            raise StorageError(f"another writer is changing the index {self._location}: wait for it to end") from None
        except OSError as error:
            raise StorageError(f"cannot write to {self._location}: {error.strerror}") from None
        self.has_index = has_manifest(self.root)
        return self

    def open_previous(self) -> FolderStore:
        return self._readers.enter_context(closing(FolderStore(self._location)))

    def new_part(self, kind: str) -> Path:
        if not self._drafts:
            # What a killed writer left may be just the space that this one needs.
            self._sweep()
        self._drafts.append(layout.new_part(self.root, kind))
        return self._drafts[-1]

    def commit(self, manifest: Manifest) -> None:
        # From here on only the manifest on disk can say whether its parts are wanted.
        self._drafts = [draft for draft in self._drafts if draft.name not in manifest.parts]
        manifest.write(self.root)
        shutil.rmtree(self.journal, ignore_errors=True)

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        try:
            self._readers.close()
            while self._drafts:
                shutil.rmtree(self._drafts.pop(), ignore_errors=True)
            self._sweep()
        finally:
            self._lock.release()
        self._remove_if_unused()
        if isinstance(error, OSError) and self._is_failed_write(error):
            state = "The index is as it was. " if self.has_index else ""
            remedy = "Free some space or mend the cause, and run the same command to resume"
            raise StorageError(f"cannot write to {self._location}: {error.strerror}. {state}{remedy}") from error

    def _is_failed_write(self, error: OSError) -> bool:
        """Other errors come from reading the corpus, or from the caller's own generator of documents."""
        names = [Path(str(name)) for name in (error.filename, error.filename2) if name]
        return error.errno in _NO_ROOM or any(self.root in name.parents for name in names)

    def _refuse_foreign(self) -> None:
        if not self.root.exists():
            return
        if not self.root.is_dir():
            raise UsageError(f"{self._location} is a file, not an index: name a new or empty folder")
        paths = [path for path in self.root.iterdir() if path.name not in _LITTER]
        if paths and not has_manifest(self.root) and not any(map(layout.is_own, paths)):
            raise UsageError(f"{self._location} is not an index and is not empty: name a new or empty folder")

    def _sweep(self) -> None:
        """Remove the parts that neither the manifest nor a reader wants."""
        try:
            current = Manifest.read(self.root).parts if has_manifest(self.root) else []
        except StorageError:
            # A damaged or newer index may be of use to its owner until it is replaced.
            return
        with suppress(OSError):
            (self.root / layout.NEXT_MANIFEST).unlink()
        for part in layout.parts(self.root):
            if part.name not in current and part not in self._drafts:
                layout.remove_unless_pinned(part)

    def _remove_if_unused(self) -> None:
        """A first build that fails with nothing to resume from leaves nothing."""
        with suppress(OSError):
            if not any(path.name not in (layout.WRITER_LOCK, *_LITTER) for path in self.root.iterdir()):
                (self.root / layout.WRITER_LOCK).unlink(missing_ok=True)
                for folder in self._made:
                    folder.rmdir()
