"""Files that are one document each: plain text and HTML."""

import re
from contextlib import suppress

from girsys.formats.encodings import REMEDY
from girsys.formats.rows import field_key
from girsys.formats.spelled_dates import read_date

_UNSEEN = ("head", "script", "style", "noscript", "template", "svg", "nav", "footer", "aside", "button", "select")
_BLOCKS = (
    *("p", "div", "li", "tr", "dt", "dd", "pre", "blockquote", "figcaption", "section", "article", "header"),
    *("h1", "h2", "h3", "h4", "h5", "h6", "table", "ul", "ol"),
)
_DATE_NAMES = ("articlepublishedtime", "datepublished", "dcdateissued", "dcdate", "dctermsissued", "pubdate", "date")
_DATE_IN_NAME = re.compile(r"(?<!\d)((?:1[89]|20)\d\d)([-_/]?)(\d\d)\2(\d\d)(?!\d)")
_LINKED_DATE = re.compile(r'"datePublished"\s*+:\s*+"([^"]{4,40})"')
_BREAK = "\ue000"


def date_in_name(name: str) -> str:
    """From 2004-12-26-quake.txt, 20041226.txt or 2004/12/26/quake.html."""
    for year, _, month, day in reversed(_DATE_IN_NAME.findall(name)):
        with suppress(ValueError):
            return read_date(f"{year}-{month}-{day}")
    return ""


def read_html(markup: str) -> tuple[str, str, str]:
    """The text that a reader sees, less menus and footers, then the date and the title."""
    from lxml import etree

    if re.search("[\udc80-\udcff]", markup):
        raise ValueError(f"some bytes are not in the encoding of the rest of the page. {REMEDY}")
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True, huge_tree=True)
    root = etree.fromstring(markup.encode("utf-8").replace(b"\0", b""), parser)
    if any(error.level_name == "FATAL" for error in parser.error_log):
        raise ValueError("the page is nested too deeply to be read whole; save its text instead")
    if root is None:
        return "", "", ""
    stated = {
        field_key(meta.get("property") or meta.get("name") or meta.get("itemprop")): meta.get("content", "").strip()
        for meta in root.iter("meta")
    }
    dates = [*(stated.get(name) for name in _DATE_NAMES), *_LINKED_DATE.findall(markup)]
    # Other time elements may mark any date that the story mentions.
    dates += root.xpath("//time[@pubdate or @itemprop='datePublished' or ancestor::header]/@datetime")
    title = stated.get("ogtitle") or root.xpath("string(//head/title)") or root.xpath("string(//h1)")
    etree.strip_elements(root, *_UNSEEN, with_tail=False)
    pieces = []
    for event, element in etree.iterwalk(root, ("start", "end")):
        gap = _BREAK if element.tag in _BLOCKS else " " if element.tag in ("br", "td", "th") else ""
        pieces += [gap, (element.text if event == "start" else element.tail) or ""]
    title = " ".join(title.split())
    paragraphs = [text for part in "".join(pieces).split(_BREAK) if (text := " ".join(part.split()))]
    text = "\n\n".join(paragraphs[1:] if paragraphs[:1] == [title] else paragraphs)
    return text, str(next(filter(None, dates), "")), title
