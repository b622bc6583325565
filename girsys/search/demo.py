"""The demo's index, built in the cache on first use."""

import hashlib
import logging
import shutil
from pathlib import Path

from girsys.index.folder.manifest import FORMAT_VERSION
from girsys.locations import bundled, cache_folder

logger = logging.getLogger(__name__)


def demo_folder() -> Path:
    from filelock import FileLock

    documents = bundled("demo/documents.jsonl")
    folder = cache_folder() / "demo" / _edition(documents)
    if not (folder / "manifest.json").exists():
        from girsys.index.build import build_index

        folder.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.parent / "building.lock"):
            if not (folder / "manifest.json").exists():
                logger.info("Indexing the demo, once.")
                build_index(documents, folder)
                _keep_newest(folder.parent)
    return folder


def _edition(documents: Path) -> str:
    """Changes with the articles, the annotators and the index's format, so that an upgrade shows nothing stale."""
    annotators = sorted(path for path in (Path(__file__).parents[1] / "annotate").rglob("*.*") if path.suffix != ".pyc")
    digest = hashlib.sha256(f"format {FORMAT_VERSION}".encode())
    for path in (documents, *annotators):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def _keep_newest(parent: Path, editions: int = 20) -> None:
    """Several are kept because another installed version may be using one."""
    folders = sorted((path for path in parent.iterdir() if path.is_dir()), key=lambda path: -path.stat().st_mtime)
    for stale in folders[editions:]:
        shutil.rmtree(stale, ignore_errors=True)
