"""Tags and entities in SGML and in XML that is not well formed.

Nothing here reads a DTD, so no entity is expanded or fetched, and each pattern stops at the next angle bracket.
"""

import re
from collections.abc import Iterator
from functools import cache
from html import unescape as _html_unescape
from html.entities import html5

TAG = re.compile(r"<(/?)([A-Za-z][\w.:-]*+)((?:\s[^<>]*+)?)/?>")
_ATTRIBUTE = re.compile(r"""(?<![\w:.-])([\w:.-]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|([^\s"']++))""")
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,31});")
_SPECIAL = re.compile(r"<!--|<!\[CDATA\[")
_TREC_ENTITIES = {"hyph": "-", "blank": " "}


def _character(match: re.Match[str]) -> str:
    name = match[1]
    if name.startswith("#"):
        return _html_unescape(match[0])
    return _TREC_ENTITIES.get(name) or html5.get(f"{name};", match[0])


def unescape(text: str) -> str:
    """Unlike HTML, this wants the semicolon, so a bare ampersand ("R&notes") stays as it is."""
    return _ENTITY.sub(_character, text) if "&" in text else text


def attributes(text: str) -> dict[str, str]:
    """By their names in lower case, in the order written."""
    return {name.lower(): unescape("".join(value)).strip() for name, *value in _ATTRIBUTE.findall(text)}


def without_comments(text: str) -> str:
    """Comments go, but for their newlines, and CDATA becomes escaped text."""
    parts, start = [], 0
    while opening := _SPECIAL.search(text, start):
        comment = opening[0] == "<!--"
        end = text.find("-->" if comment else "]]>", opening.end())
        if end < 0:
            break
        inner = text[opening.end() : end]
        kept = "\n" * inner.count("\n") if comment else inner.replace("&", "&amp;").replace("<", "&lt;")
        parts += [text[start : opening.start()], kept]
        start = end + 3
    return "".join([*parts, text[start:]])


@cache
def _tags(names: str) -> re.Pattern[str]:
    return re.compile(rf"<(/?)({names})(?:\s[^<>]*+)?>", re.I)


def elements(text: str, names: str) -> Iterator[str]:
    """The content of each outermost element with one of `names`, joined by |. An unclosed one runs to the end."""
    name, start = "", 0
    for tag in _tags(names).finditer(text):
        if not name and not tag[1] and not tag[0].endswith("/>"):
            name, start = tag[2].lower(), tag.end()
        elif tag[1] and tag[2].lower() == name:
            yield text[start : tag.start()]
            name = ""
    if name:
        yield text[start:]


def one_line(markup: str) -> str:
    return " ".join(unescape(TAG.sub(" ", markup)).split())
