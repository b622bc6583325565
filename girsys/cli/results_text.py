"""A search's results for a terminal: the answer, the question as understood, then the hits."""

import re
import shutil
import textwrap
from collections.abc import Iterator

from girsys.answer.shapes import in_words
from girsys.query.describe import describe
from girsys.records.answer import Answer
from girsys.search.hits import Hit
from girsys.search.results import Results

# A document must not be able to send the terminal a command.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_PLACES_SHOWN = 5


def results_text(results: Results, explain: bool) -> str:
    lines = [*_answer(results.answer), "", "Understood as"]
    lines += [_wrapped(f"{heading:<7}{text}", 2, 9) for heading, text in describe(results.query)]
    if explain and results.query.expansion:
        added = ", ".join(f"{term} {weight:.2f}" for term, weight in results.query.expansion)
        lines.append(_wrapped(f"added  {added}", 2, 9))
    for hit in results.hits:
        lines += ["", *_hit(hit)]
        if explain:
            lines += [_wrapped(line, 4, 8) for line in results.explain(hit)]
    return "\n".join(lines)


def _answer(answer: Answer) -> Iterator[str]:
    yield "Answer" if len(answer.events) < 2 else f"Answer: {len(answer.events)} events"
    if answer.remark:
        yield _wrapped(answer.remark, 2, 2)
    for event in answer.events:
        yield _wrapped(in_words(event), 2, 2)
        for evidence in event.evidence[: 1 if len(answer.events) > 2 else None]:
            source = ", ".join(filter(None, (evidence.document, evidence.published)))
            yield _wrapped(f"“{textwrap.shorten(evidence.sentence, 400, placeholder=' …')}” [{source}]", 4, 5)


def _hit(hit: Hit) -> Iterator[str]:
    yield _wrapped(f"{hit.rank:>2}. {hit.date or 'undated'}  {' '.join(hit.title.split())}".rstrip(), 0, 4)
    places = ", ".join(place.name for place in hit.places[:_PLACES_SHOWN])
    yield _wrapped(" · ".join(filter(None, (hit.id, f"score {hit.score:.4f}", places))), 4, 4)
    if hit.snippet:
        yield _wrapped(hit.snippet, 4, 4)


def _wrapped(text: str, first: int, rest: int) -> str:
    width = max(min(shutil.get_terminal_size((100, 24)).columns, 100), 40)
    return textwrap.fill(
        _CONTROL.sub(" ", text), width, initial_indent=" " * first, subsequent_indent=" " * rest, break_on_hyphens=False
    )
