"""The checks of `gir doctor`. Each says what it found, or raises an error that says how to mend it."""

import logging
import os
import re
import subprocess
import tempfile
import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from girsys.engines import class_archive, jars
from girsys.engines.engine import Entry
from girsys.engines.java import JAVA_REMEDY, java_home
from girsys.engines.registry import ENGINES, open_engine, open_writer, versions
from girsys.errors import SetupError
from girsys.records.period import Period
from girsys.records.request import Request

logger = logging.getLogger(__name__)


def check_java() -> str:
    """In a process of its own, as a Java that cannot start takes Python down with it."""
    home, is_chosen = java_home(), bool(os.environ.get("JVM_PATH"))
    remedy = "Unset JVM_PATH, which names this Java" if is_chosen else JAVA_REMEDY
    try:
        ran = subprocess.run([home / "bin" / "java", "-version"], capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise SetupError(f"it cannot be run ({error}). {remedy}") from error
    version = re.search(r'version "([^"]+)"', ran.stderr)
    if ran.returncode or not version:
        said = " ".join((ran.stderr + ran.stdout).split())[:300]
        remedy = "Mend or unset the variable that it names" if "Picked up" in said else remedy
        raise SetupError(f"it does not start ({said}). {remedy}")
    return f"{version[1]} in {home}" + (", which JVM_PATH names in place of the bundled Java" if is_chosen else "")


def check_lucene_jar() -> str:
    path = jars.anserini_jar()
    try:
        with zipfile.ZipFile(path) as jar:
            jar.read("org/apache/lucene/search/IndexSearcher.class")
    except (zipfile.BadZipFile, KeyError) as error:
        raise SetupError(f"{path} is damaged. {jars.PYSERINI_REMEDY}") from error
    return str(path)


def check_terrier_jars() -> str:
    pinned = (jars.TERRIER, jars.HELPER)
    for jar in pinned:
        if not (jar.path.is_file() and jar.is_intact(jar.path)):
            jar.fetch()
    return f"{' and '.join(jar.path.name for jar in pinned)} in {jars.TERRIER.path.parent}"


def check_engines() -> str:
    """Index and search in earnest, so that this also loads every class that the archive should hold."""
    day = Period.parse("2004-12-26").first.toordinal()
    entries = [Entry("flood"), Entry("quake wave", (1,), ((3.3, 95.9),), ((day, day),)), *[Entry("fire")] * 3]
    plain = Request({"quake": 1, "wave": 0.5})
    placed = replace(plain, places=(1, 2), periods=(Period.parse("2004"),), place_boost=2, time_boost=2, floor=0.1)
    with tempfile.TemporaryDirectory() as folder:
        for name in ENGINES:
            writer = open_writer(name, Path(folder, name))
            writer.add(entries)
            writer.finish()
            with closing(open_engine(name, Path(folder, name))) as engine:
                if any(engine.search(request).numbers.tolist() != [1] for request in (plain, placed)):
                    raise SetupError(f"{name} gives a wrong result: install girsys again in a new environment")
    return " and ".join(f"{name.title()} {version}" for name, version in versions().items()) + " index and search"


def check_class_archive() -> str:
    """Never fails, as Java only starts more slowly without it."""
    home, class_path = java_home(), jars.class_path()
    try:
        if not class_archive.is_usable(home, class_path):
            logger.info("Archiving Java's classes, so that searches start sooner (once only)")
            class_archive.write_archive(home, class_path)
    except OSError as error:
        return f"none, so Java starts more slowly ({error}). Set GIRSYS_CACHE to a folder with room"
    return str(class_archive.archive_path(home, class_path))
