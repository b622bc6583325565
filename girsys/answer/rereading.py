"""The reader's score for single sentences of the reports, against the bare subject of the question.

Asked "when", the reader favours any passage with a date in it, and asked for "the first", any that says "first".
"""

import re
from collections.abc import Sequence

from girsys.annotate.terms import term_of
from girsys.answer.reports import Report
from girsys.rank.availability import reader_for
from girsys.rank.features.reading import question_to_read
from girsys.rank.reader_cache import read
from girsys.rank.scoring import Scoring
from girsys.records.query import Query

_WORD = re.compile(r"\w+")
# Limits on the work done: the reports whose other sentences are read, and the characters read of each sentence.
_CLOSELY, _CHARACTERS = 6, 500


def reread(reports: Sequence[Report], scoring: Scoring) -> None:
    """Gives a logit to each report's best sentence and, in the best reports, to those with a place or a date."""
    reader = reader_for(scoring.settings) if scoring.readings else None
    if reader is None:
        return
    sentences = [
        sentence
        for rank, report in enumerate(reports)
        for sentence in report.sentences.values()
        if sentence is report.best or (rank < _CLOSELY and (sentence.places or sentence.dates))
    ]
    texts = [" ".join(sentence.text[:_CHARACTERS].split()) for sentence in sentences]
    for sentence, logit in zip(sentences, read(reader, bare_subject(scoring.query), texts).tolist(), strict=True):
        sentence.logit = logit


def bare_subject(query: Query) -> str:
    """The question from its first searched word to its last, without its order: "Rudd become prime minister"."""
    question = question_to_read(query)
    if query.order:
        question = re.sub(rf"(?<!\w){re.escape(query.order.text)}(?!\w)", "", question, count=1, flags=re.IGNORECASE)
    terms = set(query.description.terms)
    words = [word for word in _WORD.finditer(question) if term_of(word[0]) in terms]
    if not words:
        return query.asked
    # One more word is mostly a verb's particle: "blown up".
    rest = _WORD.findall(question, words[-1].end())
    return " ".join((*question[words[0].start() : words[-1].end()].split(), *rest * (len(rest) == 1)))
