"""An index's filters as XML files, which `gir index --filters` reads back."""

from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path

from girsys.errors import UsageError
from girsys.formats.filters.filter_xml import write_filters
from girsys.formats.writing import replacing, safe_file_name
from girsys.index.ingest.stream import progress_bar
from girsys.index.store import Store
from girsys.records.filter import Filter


def export_filters(store: Store, path: str | PathLike[str], split: bool = False) -> None:
    """Write one file or, with `split`, a folder with a file a document."""
    path = Path(path)
    filters = _with_progress(store.all_filters(), store.size)
    if split:
        _write_each(filters, path)
    elif path.is_dir():
        raise UsageError(f"{path} is a folder: name a file, or pass --split for one file a document")
    else:
        with replacing(path) as stream:
            write_filters(filters, stream)


def _write_each(filters: Iterable[Filter], folder: Path) -> None:
    # Files left from another export would pass for part of this one.
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise UsageError(f"{folder} is in use: name a new or empty folder")
    folder.mkdir(parents=True, exist_ok=True)
    for record in filters:
        name, copy = safe_file_name(record.id), 1
        # Some file systems take A and a for one name. The id that counts is inside the file.
        while (file := folder / f"{name}{f'~{copy}' if copy > 1 else ''}.xml").exists():
            copy += 1
        with file.open("x", encoding="utf-8", newline="\n") as stream:
            write_filters([record], stream)


def _with_progress(filters: Iterable[Filter], total: int) -> Iterator[Filter]:
    with progress_bar("Exporting", total) as bar:
        for record in filters:
            yield record
            bar.update()
