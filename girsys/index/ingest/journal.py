"""Annotations kept on disk while an index is written, so that an interrupted build need not make them again."""

import hashlib
import zlib
from functools import cache
from pathlib import Path

from girsys.index.ingest.job import Job

_PACKAGE = Path(__file__).parents[2]


@cache
def annotator_fingerprint() -> str:
    """Changes with any code or table that annotation runs on, which a release number would not in a checkout."""
    digest = hashlib.sha256()
    for stage in ("records", "annotate", "index"):
        for path in sorted((_PACKAGE / stage).rglob("*")):
            if path.is_file() and path.parent.name != "__pycache__":
                digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


class Journal:
    """A file a job, named by the job's every byte, the gazetteer and the taggers: stale work is never found."""

    def __init__(self, folder: Path, gazetteer_fingerprint: str):
        self._folder = folder
        self._maker = hashlib.sha256(f"{gazetteer_fingerprint} {annotator_fingerprint()}".encode()).hexdigest()[:16]

    def file_of(self, job: Job, vector_model: str = "") -> Path:
        """For its annotations or, given a model, for its vectors."""
        model = vector_model and f"-{hashlib.sha256(vector_model.encode()).hexdigest()[:16]}"
        return self._folder / f"{self._maker}-{job.digest()}{model}"


def recall(file: Path) -> bytes | None:
    """None if the file is missing, or was cut short by a kill, a full disk or a power cut."""
    try:
        data = file.read_bytes()
    except FileNotFoundError:
        return None
    annotations = data[4:]
    return annotations if annotations and data[:4] == _check(annotations) else None


def remember(file: Path, annotations: bytes) -> None:
    file.parent.mkdir(exist_ok=True)
    file.write_bytes(_check(annotations) + annotations)


def _check(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4, "little")
