"""Every setting that changes a ranking, and the TOML files that hold them."""

import math
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from difflib import get_close_matches
from functools import cache
from json import dumps
from os import PathLike
from pathlib import Path
from typing import Any

from girsys import limits
from girsys.errors import InputError, UsageError
from girsys.formats.decoding import read_text
from girsys.locations import bundled, without_secrets
from girsys.records.extra_feature import ExtraFeature, extra_features

NAMED_CONFIGS = ("default", "fast", "careful", "bm25", "lucene", "terrier", "paper-a", "paper-b")
_READER = "cross-encoder/ms-marco-MiniLM-L6-v2"
_TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def _setting(
    default: Any, meaning: str, *, choices: tuple[str, ...] = (), span: tuple[float, float] = (0, 1), names: str = "N"
) -> Any:
    """`names` says what a text names: an INDEX, a FILE or a MODEL."""
    return field(default=default, metadata={"meaning": meaning, "choices": choices, "span": span, "names": names})


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """Values are checked, and converted from text, when made. `load_settings` reads the named ones."""

    engines: tuple[str, ...] = _setting(("lucene",), "the engines to ask", choices=("lucene", "terrier"))
    k1: float = _setting(1.2, "BM25's saturation of term frequency", span=(0, 1000))
    b: float = _setting(0.75, "BM25's normalisation by length")
    depth: int = _setting(1000, "documents to return", span=(1, limits.DEPTH))
    fields: tuple[str, ...] = _setting(("desc",), "the parts of a topic to rank by", choices=("desc", "narr"))
    narrative_weight: float = _setting(0.3, "weight of the narrative's terms beside the description's")
    strict: bool = _setting(False, "leave out documents that miss the place or the time")
    expansion: str = _setting("none", "query expansion before the merge", choices=("none", "bo1"))
    expansion_documents: int = _setting(3, "documents that Bo1 reads", span=(1, 1000))
    expansion_terms: int = _setting(10, "terms that Bo1 adds", span=(1, 1000))
    qa_passages: int = _setting(30, "passages in which Q&A counts dates and places", span=(1, 100_000))
    qa_expansion: bool = _setting(False, "add Q&A's dates and places to Lucene's query")
    qa_weight: float = _setting(0.2, "weight of the terms that Q&A adds")
    qa_index: str = _setting("", "a second index for Q&A to read", names="INDEX")
    scheme: str = _setting("joint", "how text, place and time make a score", choices=("none", "a", "b", "joint"))
    lambda_: float = _setting(0.5, "λ, in schemes a and b: text against the filters")
    alpha: float = _setting(0.8, "α: the topic against Q&A (a); place and time against entities (b)")
    beta: float = _setting(0.5, "β: description against narrative (a); place against time (b)")
    place_weight: float = _setting(0.99, "joint: the share of its score that a document loses in the wrong place")
    time_weight: float = _setting(0.99, "joint: the share of its score that a document loses at the wrong time")
    whole_index: bool = _setting(True, "joint: put place and time into the engine's query")
    sentences: bool = _setting(True, "joint: prefer evidence that stands close to the subject")
    event_dates: bool = _setting(True, "joint: use the dates in the text, not the publication date alone")
    synonyms: bool = _setting(True, "joint: let a synonym count for part of a word, as quake for earthquake")
    feedback: bool = _setting(True, "joint: learn the subject's other words from the best documents")
    vectors: bool = _setting(True, "joint: take candidates from passage vectors too, where the index has them")
    weights: str = _setting("", "joint: a file from gir fit, in place of the shipped weights", names="FILE")
    extra_features: tuple[ExtraFeature, ...] = _setting(
        (), "joint: your own functions as features, which gir fit weighs", names="FILE.py:FUNCTION,..."
    )
    reader: str = _setting(_READER, "joint: the cross-encoder, on the hub or in a folder; or none", names="MODEL")
    reader_depth: int = _setting(24, "joint: the documents that the reader reads", span=(1, 1000))
    checker: str = _setting("", "joint: a larger model that checks the best events; or none", names="MODEL")
    require_models: bool = _setting(False, "stop, and do not go on without it, where a model cannot be had")
    min_confidence: float = _setting(0.6, "the confidence from which an event is given as the answer")

    def __post_init__(self) -> None:
        for name in SETTING_NAMES:
            object.__setattr__(self, name, _checked(name, getattr(self, name)))

    def to_dict(self) -> dict[str, Any]:
        """By the names that files and flags use, and with no password in a cluster's URL."""
        values = ((public_name(name), getattr(self, name)) for name in SETTING_NAMES)
        plain = {name: list(map(str, value)) if isinstance(value, tuple) else value for name, value in values}
        return plain | {"qa_index": without_secrets(self.qa_index)}

    def to_toml(self) -> str:
        values = {name: value for name, value in self.to_dict().items() if name != "extra_features"}
        return "".join(f"{name} = {dumps(value, ensure_ascii=False)}\n" for name, value in values.items())


FIELDS = {setting.name: setting for setting in fields(Settings)}
SETTING_NAMES = tuple(FIELDS)
Config = str | PathLike[str] | Settings


def public_name(name: str) -> str:
    """`lambda` is a keyword in Python only."""
    return name.rstrip("_")


def field_name(name: str) -> str:
    """The field behind a name as a user may spell it."""
    plain = name.strip().lower().replace("-", "_")
    for candidate in (plain, plain + "_"):
        if candidate in FIELDS:
            return candidate
    known = [public_name(name) for name in SETTING_NAMES]
    close = get_close_matches(plain, known, n=1)
    remedy = f"did you mean {close[0]}?" if close else f"the settings are {', '.join(known)}"
    raise UsageError(f"there is no setting {name!r}; {remedy}")


def load_settings(config: Config = "default", **overrides: Any) -> Settings:
    """A named config, a TOML file or ready settings, with any overrides. A file starts from its `base`, or default."""
    if isinstance(config, Settings):
        settings = config
    elif isinstance(config, str) and config in NAMED_CONFIGS:
        settings = _named(config)
    elif Path(config).is_file():
        settings = _read(Path(config), "default")
    else:
        raise UsageError(f"there is no config {str(config)!r}; give a TOML file or one of {', '.join(NAMED_CONFIGS)}")
    return _changed(settings, overrides) if overrides else settings


@cache
def _named(name: str) -> Settings:
    return _read(bundled(f"configs/{name}.toml"), None)


def _changed(settings: Settings, values: Mapping[str, Any]) -> Settings:
    return replace(settings, **{field_name(name): value for name, value in values.items()})


def read_toml(path: Path) -> tuple[dict[str, Any], str]:
    """A TOML file's values, and its text."""
    text = read_text(path)
    try:
        return tomllib.loads(text), text
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not TOML: {error}. Write one setting a line, as in k1 = 1.2", path) from None


def _read(path: Path, base: str | None) -> Settings:
    values, text = read_toml(path)
    if not values:
        raise InputError("this config sets nothing; write settings in it, or leave --config out", path)
    bases = [values.pop(name) for name in list(values) if name.lower() == "base"]
    if bases and str(bases[0]).lower() not in NAMED_CONFIGS:
        raise InputError(f"base must be one of {', '.join(NAMED_CONFIGS)}", path, line_of("base", text))
    base = str(bases[0]).lower() if bases else base
    settings, seen = _named(base) if base else Settings(), set()
    for name, value in values.items():
        try:
            if field_name(name) in seen:
                raise UsageError(f"{name} is set twice; keep one")
            refuse_code(name, value)
            seen.add(field_name(name))
            settings = _changed(settings, {name: value})
        except UsageError as error:
            raise InputError(str(error), path, line_of(name, text)) from None
    return settings


def refuse_code(name: str, value: Any) -> None:
    """For a value from a file, which may be someone else's."""
    if value and field_name(name) == "extra_features":
        raise UsageError("a file of settings may not run code; remove this line, and pass --extra-features")


def line_of(name: str, text: str) -> int | None:
    pattern = re.compile(rf"[\s\"'\[]*{re.escape(name)}\b", re.IGNORECASE)
    return next((number for number, line in enumerate(text.split("\n"), 1) if pattern.match(line)), None)


def _checked(name: str, value: Any) -> Any:
    if name == "extra_features":
        return extra_features(value)
    setting = FIELDS[name]
    kind: type = type(setting.default)
    choices, (low, high) = setting.metadata["choices"], setting.metadata["span"]
    if kind is tuple:
        items = value if isinstance(value, list | tuple) else str(value).split(",")
        given = {str(item).strip().lower() for item in items}
        if given and given <= set(choices):
            return tuple(choice for choice in choices if choice in given)
        expected = f"one or more of {', '.join(choices)}"
    elif kind is bool:
        if str(value).lower() in _TRUTHS:
            return _TRUTHS[str(value).lower()]
        expected = "true or false"
    elif choices:
        if str(value).lower() in choices:
            return str(value).lower()
        expected = f"one of {', '.join(choices)}"
    elif kind is str:
        if isinstance(value, str | PathLike):
            return "" if setting.metadata["names"] == "MODEL" and str(value).lower() == "none" else str(value)
        expected = "text"
    else:
        number = _number(value)
        if low <= number <= high and kind(number) == number:
            return kind(number)
        expected = f"a {'whole ' if kind is int else ''}number from {low:,} to {high:,}"
    raise UsageError(f"{public_name(name)} must be {expected}, not {value!r}")


def _number(value: Any) -> float:
    try:
        return math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
