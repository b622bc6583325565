"""Example questions that the index can answer."""

import re
from pathlib import Path

from girsys.annotate.tables import word_list
from girsys.annotate.terms import term_of
from girsys.formats.experiments.topics import read_topics
from girsys.locations import bundled
from girsys.search.index import Index

_EXAMPLES = 6
_TRIED = 12
_TAKES_THE = re.compile(r"^United |^[^,]*(Republic|lands|Philippines|Union|Sea|Ocean)\b")


def demo_examples() -> list[str]:
    """Topics from all through the demo's file, which groups them by subject."""
    questions = [topic.description for topic in read_topics(bundled("topics/demo.xml"))]
    return [questions[i * (len(questions) + 1) // _EXAMPLES] for i in range(_EXAMPLES)]


def examples_from(index: Index) -> list[str]:
    """The index's commonest kinds of event, each in a year and, if it can be, another country; then its top places."""
    subjects = sorted(word_list("subjects.txt", Path(__file__).parent / "data"))
    counts = dict(zip(subjects, index.store.document_frequencies(list(map(term_of, subjects))).tolist(), strict=True))
    examples: list[str] = []
    used: set[str] = set()
    for subject in sorted(filter(counts.get, subjects), key=lambda subject: -counts[subject])[:_TRIED]:
        events = index.search(subject, "fast", k=0, depth=100).answer.events
        placed = [(event.place.country or event.place.name, event.period) for event in events if event.place]
        if placed:
            country, period = min(placed, key=lambda pair: pair[0] in used)
            used.add(country)
            examples.append(f"{subject.capitalize()} {_in(country)}" + (f" in {period.first.year}" if period else ""))
        if len(examples) == _EXAMPLES:
            return examples
    top_places = [place["name"] for place in index.info()["top_places"]]
    return [*examples, *(f"What happened {_in(place)}?" for place in top_places)][:_EXAMPLES]


def _in(place: str) -> str:
    return f"in the {place}" if _TAKES_THE.search(place) else f"in {place}"
