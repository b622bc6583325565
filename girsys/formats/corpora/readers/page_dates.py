"""The day on which a web page was first published: what the page states, and rather no date than a guess."""

import datetime
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from girsys.formats.spelled_dates import read_date

# Names of <meta>, best first, as `field_key` spells them. None of them marks a later change.
_FIRST_PUBLISHED = (
    *("originalpublicationdate", "articlepublishedtime", "ogarticlepublishedtime", "datepublished", "articlepublished"),
    *("ogpublishedtime", "parselypubdate", "citationpublicationdate", "dcdateissued", "dctermsissued"),
    *("publishdate", "publisheddate", "publicationdate", "pubdate", "pdate"),
)
# These may also be the day of the last change, or of the request.
_UNSPECIFIC = ("dcdatecreated", "dctermscreated", "sailthrudate", "dcdate", "dctermsdate", "date")
_DATE_IN_NAME = re.compile(r"(?<!\d)((?:1[89]|20)\d\d)([-_/]?)(\d\d|(?<=/)[a-z]{3})\2(\d\d)(?!\d)")
_LINKED_DATE = re.compile(r'"datePublished"\s*+:\s*+"([^"]{4,40})"')
_NOT_THE_PAGE = re.compile("Comment|Image|Video|Audio|Person|Organization|WebSite|Breadcrumb|ItemList")
_MARKED_TIMES = "//*[@itemprop='datePublished' or self::time[@pubdate or contains(@class, 'published')]]"
_ELSEWHERE = (
    "//aside | //nav | //footer[not(ancestor::article)] | //script[not(contains(@type, 'json'))]"
    " | //*[@id='comments' or @id='sidebar' or contains(@class, 'comment-list') or contains(@class, 'commentlist')"
    " or contains(@class, 'related') or contains(@class, 'teaser')][not(self::body or self::html or .//h1)]"
)


def date_in_name(name: str) -> str:
    """From 2004-12-26-quake.txt, 20041226.txt, 2004/12/26/quake.html or 2004/dec/26/quake."""
    for year, _, month, day in reversed(_DATE_IN_NAME.findall(name)):
        if len(date := _day(f"{year}-{month}-{day}")) == 10:
            return date
    return ""


def linked_articles(root: Any) -> list[dict[str, Any]]:
    """The page's own objects in JSON-LD, articles first; not its images, its comments or its lists of other stories."""
    found: list[Any] = []
    for script in root.xpath("//script[contains(@type, 'ld+json')]/text()"):
        try:
            value = json.loads(script, strict=False)
        except (ValueError, RecursionError):
            value = [{"datePublished": date} for date in _LINKED_DATE.findall(script)[:1]]
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, dict):
                graph = item.get("@graph")
                found += [item, item.get("mainEntity"), *(graph if isinstance(graph, list) else [graph])]
    own = [item for item in found if isinstance(item, dict) and not _NOT_THE_PAGE.search(str(item.get("@type")))]
    return sorted(own, key=lambda item: not re.search("Article|Posting", str(item.get("@type"))))


def publication_date(root: Any, stated: dict[str, str], articles: list[dict[str, Any]], named: str) -> str:
    """`stated` holds the page's <meta>, and `named` the date in its URL or its file's name."""
    days = [day for text in _statements(root, stated, articles) if (day := _day(text))]
    if first := next((day for day in days if len(day) == 10), ""):
        # A timestamp in UTC can fall on the day after the publisher's own, which the URL has.
        return named if named and abs(_ordinal(first) - _ordinal(named)) == 1 else first
    days += [day for name in _UNSPECIFIC if (day := _day(stated.get(name, "")))]
    return named or next((day for day in days if len(day) == 10), "") or _visible_date(root) or "".join(days[:1])


def _statements(root: Any, stated: dict[str, str], articles: list[dict[str, Any]]) -> Iterator[str]:
    yield from (stated.get(name, "") for name in _FIRST_PUBLISHED[:3])
    yield from (str(article.get("datePublished", "")) for article in articles)
    yield from (stated.get(name, "") for name in _FIRST_PUBLISHED[3:])
    elsewhere = set(root.xpath(_ELSEWHERE))
    for element in root.xpath(_MARKED_TIMES)[:10]:
        if elsewhere.isdisjoint(element.iterancestors()):
            yield element.get("datetime") or element.get("content") or element.text_content()


def _visible_date(root: Any) -> str:
    """htmldate reads bylines. It is not shown the dates of comments and teasers, nor let search scripts and prose."""
    from copy import deepcopy

    from htmldate import find_date

    root = deepcopy(root)
    for element in root.xpath(_ELSEWHERE):
        element.drop_tree()
    with suppress(ValueError, OverflowError, RecursionError):
        return find_date(root, extensive_search=False, original_date=True, min_date="1850-01-01") or ""
    return ""


def _ordinal(day: str) -> int:
    return datetime.date.fromisoformat(day).toordinal()


def _day(text: str) -> str:
    """Nothing for what is unreadable, in another calendar, or a placeholder, so that the next statement is tried."""
    with suppress(ValueError):
        date = read_date(text[:10] if re.match(r"\d{4}-\d\d-\d\d", text) else text) if text.strip() else ""
        return date if "1800" <= date < "2100" and date != "1970-01-01" else ""
    return ""
