"""The jars that hold the engines: Pyserini ships Lucene's, and Terrier's are fetched once."""

import logging
import os
import shutil
import tempfile
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from girsys.errors import SetupError
from girsys.locations import without_secrets

logger = logging.getLogger(__name__)

LUCENE_VERSION = "9.9.1"
_GROUP = "org/terrier"
_SILENT_SECONDS = 20


def reinstall(requirement: str) -> str:
    return (
        f"Run: pip install --force-reinstall --no-deps {requirement}. With no network, get it on a machine of the "
        f"same kind with pip download --no-deps {requirement}, and install that file"
    )


PYSERINI_REMEDY = reinstall("pyserini==1.6.0")


@dataclass(frozen=True, slots=True)
class Jar:
    """A pinned Maven artifact, kept where PyTerrier keeps it so that the two share one copy."""

    name: str
    version: str
    kind: str
    size: int
    sha256: str

    @property
    def path(self) -> Path:
        home = Path(os.environ.get("PYTERRIER_HOME") or Path.home() / ".pyterrier").absolute()
        return home / f"{self.name}-{self.version}{'' if self.kind == 'jar' else '-' + self.kind}.jar"

    @property
    def remedy(self) -> str:
        return (
            "Set GIRSYS_MAVEN_MIRROR to a Maven mirror's URL. "
            f"With no network, run gir doctor on a machine that has one, and copy {TERRIER.path.name} and "
            f"{HELPER.path.name} from its ~/.pyterrier into {self.path.parent}, or set PYTERRIER_HOME to their folder"
        )

    def is_intact(self, path: Path) -> bool:
        import hashlib

        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest() == self.sha256

    def require(self) -> Path:
        """Its path, after fetching it if it is absent or cut short. Otherwise the network is never touched."""
        if not (self.path.is_file() and self.path.stat().st_size == self.size):
            self.fetch()
        return self.path

    def fetch(self) -> None:
        """From the user's own Maven repository if it is there, else from a mirror or the central one."""
        location = f"{_GROUP}/{self.name}/{self.version}/{self.path.name}"
        own = Path.home() / ".m2" / "repository" / location
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            # Fetched aside and renamed, as several processes may be at it.
            with tempfile.TemporaryDirectory(dir=self.path.parent) as aside:
                copy = Path(aside, "copy")
                if own.is_file() and self.is_intact(own):
                    shutil.copyfile(own, copy)
                else:
                    self._download(f"{_repository().rstrip('/')}/{location}", copy)
                if not self.is_intact(copy):
                    raise ValueError("its checksum is wrong")
                copy.replace(self.path)
        except (OSError, ValueError) as error:
            state = "damaged" if self.path.exists() else "missing"
            raise SetupError(f"{self.path.name} is {state} and cannot be fetched ({error}). {self.remedy}") from error

    def _download(self, url: str, target: Path) -> None:
        import requests
        from tqdm import tqdm

        logger.info("Fetching %s (%d MB, once only)", self.path.name, max(1, self.size // 10**6))
        # With None, the bar is shown only on a terminal.
        hidden = None if logger.isEnabledFor(logging.INFO) else True
        try:
            with (
                requests.get(url, stream=True, timeout=_SILENT_SECONDS, headers={"User-Agent": "girsys"}) as response,
                target.open("wb") as file,
                tqdm(total=self.size, unit="B", unit_scale=True, leave=False, disable=hidden) as bar,
            ):
                if not response.ok:
                    raise ValueError(f"{without_secrets(url)} answered {response.status_code}")
                for chunk in response.iter_content(1 << 20):
                    bar.update(file.write(chunk))
                    if file.tell() > self.size:
                        break
        # The library's own message would show a mirror's password.
        except requests.RequestException as error:
            raise ValueError(f"{without_secrets(url)}: {type(error).__name__}") from None


def _repository() -> str:
    if mirror := os.environ.get("GIRSYS_MAVEN_MIRROR"):
        return mirror
    from pyterrier.java.mavenresolver import MAVEN_BASE_URL

    return MAVEN_BASE_URL


TERRIER = Jar(
    "terrier-assemblies",
    "5.11",
    "jar-with-dependencies",
    104_445_177,
    "6bd866e152573c1cb7e7ffbd731f13b48992dc926c0c34806f72e8c80935554c",
)
HELPER = Jar(
    "terrier-python-helper",
    "0.0.8",
    "jar",
    37_524,
    "87a8040827f26bc352aeb76c46aedfb12226566853838222b0fbd790e6c9df4c",
)


def anserini_jar() -> Path:
    """Found without importing Pyserini's classes, which would start Java with the wrong options."""
    package = find_spec("pyserini")
    for folder in (package and package.submodule_search_locations) or ():
        for path in sorted(Path(folder, "resources", "jars").glob("anserini-*-fatjar.jar")):
            return path
    raise SetupError(f"Pyserini's jar is missing. {PYSERINI_REMEDY}")


def class_path() -> list[Path]:
    """Anserini comes first: it needs its own Jackson, and Terrier's is ten years older."""
    return [anserini_jar(), TERRIER.require(), HELPER.require()]
