"""The modules that an install compiles to machine code, and the importing of them in that form.

They are plain Python and give the same results either way. What `hatch_build.py` compiles lies in a folder of its own,
and is used only while the sources are as they were, so that an edit in a checkout always takes effect.
"""

import os
import sys
import zlib
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from pathlib import Path

PACKAGE = Path(__file__).parent
FOLDER = PACKAGE / "_compiled"
STAMP = "sources.crc32"
# mypyc puts all the code in one library, which it names after this.
GROUP = "girsys_annotate"
LIBRARY = f"{GROUP}__mypyc"

_HOT = {
    "annotate": "credits dateline neighbours spellings stems tags text",
    "annotate.dates": (
        "days fiscal holidays lists month_or_name months nth numeric offsets ranges scan stretches tagger tense units "
        "vocabulary year_or_number year_parts years"
    ),
    "annotate.entities": "capitalised caseless kinds tagger vocabulary",
    "annotate.gazetteer": "names",
    "annotate.places": (
        "american bearings evidence homonyms lexicon matches namesakes phrases resolve respelling scope short_forms "
        "tagger teams"
    ),
    "answer": "logit tokens",
    "answer.cluster": "clustering consensus days links sites",
    "answer.extract": (
        "arguments attachment clauses dates factuality localities match mentions namesakes places quantities roles "
        "sentences tolls"
    ),
    "answer.score": "choice features relevance",
    "index.packed": "forward_builder labels packing pages",
    "rank": "frames",
}
MODULES = tuple(f"girsys.{package}.{name}" for package, names in _HOT.items() for name in names.split())


def source_of(module: str) -> Path:
    return PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py")


def binary_of(module: str) -> Path:
    return FOLDER / f"{module}{EXTENSION_SUFFIXES[0]}"


def stamp() -> str:
    """Covers the stages that they import too, since their types and constants go into the machine code."""
    around = [path for stage in ("records", "annotate", "rank") for path in (PACKAGE / stage).rglob("*.py")]
    sources = sorted({*around, *map(source_of, MODULES)})
    return f"{zlib.crc32(b''.join(map(Path.read_bytes, sources))):08x}"


def is_switched_off() -> bool:
    return os.environ.get("GIRSYS_COMPILE") == "0"


def is_current() -> bool:
    try:
        whole = all(binary_of(name).is_file() for name in (LIBRARY, *MODULES))
        return whole and (FOLDER / STAMP).read_text("ascii") == stamp()
    except (OSError, ValueError):
        return False


@cache
def in_use() -> bool:
    """Decided once, as compiled and interpreted modules cannot share their classes."""
    return not is_switched_off() and is_current()


class _Finder:
    @staticmethod
    def find_spec(name: str, *_: object) -> ModuleSpec | None:
        if (name != LIBRARY and name not in MODULES) or not in_use():
            return None
        from importlib.util import spec_from_file_location

        return spec_from_file_location(name, binary_of(name))


def prefer_compiled() -> None:
    sys.meta_path.insert(0, _Finder)
