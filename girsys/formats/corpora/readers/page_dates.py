"""The day on which a web page was first published: what the page states, and rather no date than a guess."""

import datetime
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from itertools import takewhile
from typing import Any

from girsys.formats.rows import field_key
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
_SPELLED_DATE = re.compile(
    r"\b(?:(\d\d?\.\d\d?\.\d{4})|\d\d?/\d\d?/\d{4}|\d{4}-\d\d-\d\d|[A-Za-z]{3,9}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}"
    r"|\d\d?(?:st|nd|rd|th|er|\.)? (?:de )?[^\W\d]{3,10}\.?(?: de)?,? \d{4})\b"
)
_SEEN = "text()[normalize-space()][not(ancestor::script or ancestor::style or ancestor::figure or ancestor::nav)]"
_PUBLISHED = re.compile("published|posted|veröffentlicht|publié|publicad", re.I)
_SENTENCE = re.compile(r"(?: [a-z]++){3} [^.]{0,80}+\.\s*+$")
_UPDATED = re.compile("update|modifi|aktualis|actualiz|mis à jour", re.I)
# Lengths in characters: a byline is shorter than the first, and the article has begun with a text of the second.
_BYLINE, _PARAGRAPH = 90, 400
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


def publication_date(root: Any, stated: dict[str, str], articles: list[dict[str, Any]], title: str, named: str) -> str:
    """`stated` holds the page's <meta>, and `named` the date in its URL or its file's name."""
    days = [day for text in _statements(stated, articles) if (day := _day(text))]
    if first := next((day for day in days if len(day) == 10), ""):
        # A timestamp in UTC can fall on the day after the publisher's own, which the URL has.
        return named if named and abs(_ordinal(first) - _ordinal(named)) == 1 else first
    if date := named or _byline_date(root, title) or _marked_date(root):
        return date
    scripts = _LINKED_DATE.findall("".join(root.xpath("//script[not(contains(@type, 'ld+json'))]/text()")))
    days += [day for text in (*scripts[:1], *(stated.get(name, "") for name in _UNSPECIFIC)) if (day := _day(text))]
    return next((day for day in days if len(day) == 10), "") or _date_elsewhere(root) or "".join(days[:1])


def _statements(stated: dict[str, str], articles: list[dict[str, Any]]) -> Iterator[str]:
    yield from (stated.get(name, "") for name in _FIRST_PUBLISHED[:3])
    yield from (str(article.get("datePublished", "")) for article in articles)
    yield from (stated.get(name, "") for name in _FIRST_PUBLISHED[3:])


def _marked_date(root: Any) -> str:
    """One that markup, or a word beside it, calls the day of publication. Comments may be marked so too."""
    elsewhere = set(root.xpath(_ELSEWHERE))
    for element in root.xpath(_MARKED_TIMES)[:10]:
        day = _day(element.get("datetime") or element.get("content") or element.text_content())
        if len(day) == 10 and elsewhere.isdisjoint(element.iterancestors()):
            return day
    for text in root.xpath(f"//body//{_SEEN}[string-length(normalize-space()) < {_BYLINE + 30}]"):
        found = _PUBLISHED.search(text) and not _UPDATED.search(text) and _SPELLED_DATE.search(text)
        if found and elsewhere.isdisjoint(text.getparent().iterancestors()):
            return _day(found[0], "dmy" if found[1] else None)
    return ""


def _byline_date(root: Any, title: str) -> str:
    """The first date in the short lines that stand around the headline, unless it is that of an update."""
    letters = field_key(title)
    headings = (
        h for h in root.iter("h1", "h2") if len(text := field_key(h.text_content()[:500])) > 8 and text[:20] in letters
    )
    if (headline := next(headings, None)) is None:
        return ""
    after = takewhile(
        lambda text: len(text.strip()) < _PARAGRAPH, headline.xpath(f"(following::{_SEEN})[position() <= 20]")
    )
    before = headline.xpath(f"(ancestor::*[position() <= 2]//{_SEEN})[position() <= 4]")
    previous, elsewhere = "", set(root.xpath(_ELSEWHERE)) - set(headline.iterancestors())
    for text in (*after, *before):
        if _SENTENCE.search(text) or not elsewhere.isdisjoint(text.getparent().iterancestors()):
            continue
        parent, found = text.getparent(), _SPELLED_DATE.search(text) if len(text.strip()) < _BYLINE else None
        marked = parent.get("datetime", "") if parent.tag == "time" and text.is_text else ""
        day = _day(marked) or (_day(found[0], "dmy" if found[1] else None) if found else "")
        labels = "" if "publish" in (labels := f"{parent.get('class')} {parent.get('itemprop')}").lower() else labels
        if len(day) == 10 and not _UPDATED.search(
            f"{labels} {previous[-20:]} {text[: found.start() if found else 20]}"
        ):
            return day
        previous = "" if day else text.strip()
    return ""


def _date_elsewhere(root: Any) -> str:
    """htmldate knows many sites' markup. It is not shown comments and teasers, nor let guess from scripts and prose."""
    from htmldate import find_date

    root = deepcopy(root)
    for element in root.xpath(_ELSEWHERE):
        element.drop_tree()
    with suppress(ValueError, OverflowError, RecursionError):
        return find_date(root, extensive_search=False, original_date=True, min_date="1850-01-01") or ""
    return ""


def _ordinal(day: str) -> int:
    return datetime.date.fromisoformat(day).toordinal()


def _day(text: str, order: str | None = None) -> str:
    """Nothing for what is unreadable, in another calendar, or a placeholder, so that the next statement is tried."""
    with suppress(ValueError):
        date = read_date(text[:10] if re.match(r"\d{4}-\d\d-\d\d", text) else text, order) if text.strip() else ""
        return date if "1800" <= date < "2100" and date != "1970-01-01" else ""
    return ""
