"""A search's results as HTML, for a notebook."""

from collections.abc import Sequence
from html import escape

from girsys.answer.shapes import in_words
from girsys.records.answer import Answer, Event
from girsys.search.hits import Hit, link_of

_HEADINGS = ("rank", "id", "score", "date", "source", "title", "snippet", "places")


def results_html(answer: Answer, hits: Sequence[Hit], caption: str) -> str:
    lines = [f"<p><em>{escape(answer.remark)}</em></p>"] if answer.remark else []
    lines += [_event(event, sure=not answer.remark) for event in answer.events]
    rows = [_row("th", _HEADINGS), *(_row("td", _cells(hit)) for hit in hits)]
    # Jupyter would read the text between two dollar signs as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore">{"".join(lines)}'
        f"<p>{escape(caption)}</p><table>{''.join(rows)}</table></div>"
    )


def _event(event: Event, sure: bool) -> str:
    summary = f"<strong>{escape(in_words(event))}</strong>" if sure else f"Nearest: {escape(in_words(event))}"
    quotes = [
        f"<br>{escape(e.sentence)} <small>{_linked(', '.join(filter(None, (e.source, e.document))), e.url)}</small>"
        for e in event.evidence
    ]
    return f"<p>{summary} <small>confidence {event.confidence:.0%}</small>{''.join(quotes)}</p>"


def _cells(hit: Hit) -> list[str]:
    places = "; ".join(place.name for place in hit.places)
    texts = (f"{hit.score:.4f}", hit.date or "", hit.source, hit.title, hit.snippet, places)
    return [str(hit.rank), _linked(hit.id, hit.url), *map(escape, texts)]


def _linked(text: str, url: str) -> str:
    link = link_of(url)
    return f'<a href="{escape(link)}" target="_blank" rel="noreferrer">{escape(text)}</a>' if link else escape(text)


def _row(tag: str, cells: Sequence[str]) -> str:
    return "<tr>" + "".join(f'<{tag} style="text-align: left">{cell}</{tag}>' for cell in cells) + "</tr>"
