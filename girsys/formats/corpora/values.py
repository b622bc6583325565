"""A record's values as text, as a date, or as metadata, whatever their types."""

import ast
import datetime
import re
import warnings
from collections.abc import Mapping
from typing import Any

from girsys import limits
from girsys.formats.corpora.html_text import has_markup, html_text
from girsys.formats.markup import unescape
from girsys.formats.rows import shown

# Blocks of an article that are not its prose, by their `type` in the Washington Post's and Arc's JSON.
_NOT_PROSE = frozenset({"kicker", "title", "byline", "date", "author_info", "image", "video", "gallery", "instagram"})
_BLOCK_TEXT = ("content", "text", "bodyTextSummary", "bodyHtml", "value", "paragraph", "paragraphs", "html")
_ITEM_NAMES = ("value", "webTitle", "name", "term", "label", "title", "text", "original")
# pandas writes a list or a dict into a CSV cell as Python prints it.
_PRINTED = re.compile(r"""\[\]|\[['"]|\[?\{'\w+': """)
_LONGEST_PRINTED = 1_000_000
_MOST_ITEMS = 200


def flat(record: Mapping[Any, Any], depth: int = 3) -> dict[str, Any]:
    """Nested fields under dotted names."""
    fields = {}
    for key, value in record.items():
        if isinstance(value, dict) and value and depth:
            fields.update({f"{key}.{inner}": item for inner, item in flat(value, depth - 1).items()})
        else:
            fields[str(key)] = value
    return fields


def absent(value: object) -> bool:
    """None, or one of pandas' ways to say it."""
    return (
        value is None or (isinstance(value, float) and value != value) or type(value).__name__ in ("NAType", "NaTType")
    )


def structured(value: Any) -> Any:
    """A list for a tuple or an array, and a list or a dict for a printed one; else the value."""
    if not isinstance(value, str):
        return list(value) if isinstance(value, tuple) else value.tolist() if getattr(value, "ndim", 0) else value
    if value[-1:] not in ("]", "}") or len(value) > _LONGEST_PRINTED or not _PRINTED.match(value):
        return value
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.literal_eval(value)
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        return value


def text_of(value: Any, name: str) -> str:
    """Markup goes, and a list of paragraphs or sections is joined."""
    if type(value) is str and "<" not in value and "&" not in value and value[-1:] not in ("]", "}"):
        return value
    given, value = value, structured(value)
    if isinstance(value, dict):
        value = next((value[key] for key in ("main", "rendered") if key in value), given)
    elif isinstance(given, str) and not (isinstance(value, list) and all(isinstance(v, str | dict) for v in value)):
        value = given
    if isinstance(value, str):
        if has_markup(value):
            return html_text(value)
        # A field called `text` is plain by its name, and others' offsets into it must hold.
        return value if name in ("text", "contents") else unescape(value)
    if absent(value) or value == {}:
        return ""
    if isinstance(value, list) and not any(isinstance(part, int | float) for part in value):
        return "\n\n".join(text for part in value if (text := _block(part, name).strip()))
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number(value)
    if isinstance(value, bytes) and len(value) <= 4 * limits.DOCUMENT_CHARACTERS:
        return text_of(value.decode("utf-8", "surrogateescape"), name)
    raise ValueError(f"the field {shown(name)} holds {shown(value)}, not text")


def _block(part: Any, name: str) -> str:
    part = part._asdict() if hasattr(part, "_asdict") else part
    if not isinstance(part, dict):
        return text_of(part, name)
    if str(part.get("type")) in _NOT_PROSE:
        return ""
    content = next((part[key] for key in _BLOCK_TEXT if part.get(key)), None)
    content = [content] if isinstance(content, dict) else content
    parts = (part.get("title") or part.get("heading"), content)
    return "\n\n".join(text for item in parts if isinstance(item, str | list) and (text := text_of(item, "block")))


def date_of(value: object) -> str:
    if isinstance(value, str):
        return value
    return "" if absent(value) else value.isoformat()[:10] if isinstance(value, datetime.date) else str(value)


def date_in_blocks(value: object) -> str:
    """The later Washington Post records have their date among their paragraphs."""
    blocks = (part for part in value if isinstance(part, dict)) if isinstance(value, list) else ()
    return next((date_of(block.get("content")) for block in blocks if block.get("type") == "date"), "")


def label_of(value: Any) -> str | list[str]:
    """A value as metadata. A list of objects gives their names; vectors, bytes and unnamed objects give nothing."""
    value = structured(value)
    if isinstance(value, list):
        if len(value) > _MOST_ITEMS and not isinstance(value[0], str | dict):
            return ""
        return [text for item in value[:_MOST_ITEMS] if (text := _scalar(item))]
    return _scalar(value)


def _scalar(value: Any) -> str:
    if isinstance(value, dict):
        value = next((value[key] for key in _ITEM_NAMES if isinstance(value.get(key), str)), None)
    if isinstance(value, str):
        try:
            return html_text(value) if has_markup(value) else value
        except ValueError:
            return value
    if absent(value) or isinstance(value, bytes | list | tuple):
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    return _number(value) if isinstance(value, float) else str(value)


def _number(value: float) -> str:
    """Spreadsheets, and pandas' columns with gaps, hold whole numbers as floats."""
    return str(int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value)
