"""A search's results as HTML, for a notebook."""

from collections.abc import Sequence
from html import escape

from girsys.answer.shapes import in_words
from girsys.records.answer import Answer, Evidence
from girsys.search.hits import Hit, link_of
from girsys.search.showing import VERDICTS, distinct

_HEADINGS = ("rank", "id", "score", "date", "source", "title", "snippet", "places")


def results_html(answer: Answer, hits: Sequence[Hit], caption: str) -> str:
    lines = [f"<p><strong>{VERDICTS[answer.verdict]}.</strong> {escape(answer.remark)}</p>"] if answer.remark else []
    if answer.figure:
        lines.append(f"<p>{_stated(answer.figure, answer)}</p>")
    if answer.sentence:
        lines.append(f"<p>{_stated(answer.sentence.sentence, answer)} {_origin(answer.sentence)}</p>")
    for event in () if answer.sentence else answer.events:
        quotes = "".join(f"<br>{escape(one.sentence)} {_origin(one)}" for one in distinct(event.evidence))
        lines.append(
            f"<p>{_stated(in_words(event), answer)} <small>confidence {event.confidence:.0%}</small>{quotes}</p>"
        )
    rows = [_row("th", _HEADINGS), *(_row("td", _cells(hit)) for hit in hits)]
    # Jupyter would read the text between two dollar signs as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore">{"".join(lines)}'
        f"<p>{escape(caption)}</p><table>{''.join(rows)}</table></div>"
    )


def _stated(text: str, answer: Answer) -> str:
    return f"Nearest: {escape(text)}" if answer.remark else f"<strong>{escape(text)}</strong>"


def _origin(evidence: Evidence) -> str:
    return f"<small>{_linked(', '.join(filter(None, (evidence.source, evidence.document))), evidence.url)}</small>"


def _cells(hit: Hit) -> list[str]:
    places = "; ".join(place.name for place in hit.places)
    texts = (f"{hit.score:.4f}", hit.date or "", hit.source, hit.title, hit.snippet, places)
    return [str(hit.rank), _linked(hit.id, hit.url), *map(escape, texts)]


def _linked(text: str, url: str) -> str:
    link = link_of(url)
    return f'<a href="{escape(link)}" target="_blank" rel="noreferrer">{escape(text)}</a>' if link else escape(text)


def _row(tag: str, cells: Sequence[str]) -> str:
    return "<tr>" + "".join(f'<{tag} style="text-align: left">{cell}</{tag}>' for cell in cells) + "</tr>"
