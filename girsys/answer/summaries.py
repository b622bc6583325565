"""Features of how well a sentence tells what happened on one day of a story."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from girsys.answer.extract.attachment import cover_of
from girsys.answer.extract.dates import stated_dates
from girsys.answer.extract.excerpts import quote
from girsys.answer.extract.factuality import factuality
from girsys.answer.extract.roles import statements_of
from girsys.answer.extract.sentences import Sentence, split_sentences
from girsys.answer.logit import Features
from girsys.answer.question import Question
from girsys.bm25 import idf
from girsys.query.grammar.words import is_a
from girsys.rank.candidates import Candidates
from girsys.rank.frames import lexicon
from girsys.rank.passages import span_of
from girsys.records.answer import Evidence
from girsys.records.period import Period

# A sentence of about this many words says one whole thing.
_WORDS = 30


class Telling(NamedTuple):
    evidence: Evidence
    terms: frozenset[str]
    features: Features


def summary_options(
    question: Question, reports: Candidates, chosen: Sequence[tuple[int, int]], day: Period
) -> list[Telling]:
    """`chosen` are reports with the numbers of their sentences. One that states only other days is left out."""
    store, spans = reports.store, [span_of(reports, report, number, number) for report, number in chosen]
    headers = store.headers(np.array([span[0] for span in spans], np.int64))
    found = []
    for (_, number), span, text, record, header in zip(
        chosen, spans, store.texts(spans), store.mentions(spans), headers, strict=True
    ):
        (sentence,) = split_sentences(text, {number: span[1]}, record, question.credits)
        days = {it.period for it in stated_dates(sentence, record.published) if it.period and it.period.days == 1}
        terms = frozenset(term for term in sentence.terms if term and not term[0].isdigit())
        if terms and (day in days or (not days and record.published == day)):
            age = (record.published.first - day.first).days if record.published else 0
            found.append(Telling(quote(header, sentence), terms, _features(question, sentence, len(days), age)))
    return _with_centrality(question, found)


def _features(question: Question, sentence: Sentence, days: int, age: int) -> Features:
    words, mood = sentence.words, factuality(question, sentence, statements_of(question, sentence), True)
    length = math.log(len(words) / _WORDS)
    return {
        "names_day": float(days > 0),
        "other_days": float(days > 1),
        "opening": 1 / (1 + sentence.number),
        "cover": cover_of(question, sentence.held(len(question.slots))),
        "too_short": max(-length, 0.0),
        "too_long": max(length, 0.0),
        "foretold": float(age < 0),
        "recalled": float(age > 1),
        "pronoun": float(is_a(words[0], "pronoun") or words[0] in ("but", "and")),
        "quoted": float(not {'"', "“", "i", "we"}.isdisjoint(words)),
        "hedged": mood["hedged"],
        "has_event": float(not lexicon().predicates.isdisjoint(sentence.entries)),
        "capitals": sum(word[0].isupper() for word in sentence.typed) / len(words),
    }


def _with_centrality(question: Question, found: Sequence[Telling]) -> list[Telling]:
    """What the day's other reports also say is its news: the cosine with their sum, by idf."""
    counts = Counter(term for telling in found for term in telling.terms)
    if not counts:
        return []
    rarity = dict(zip(counts, idf(question.store.document_frequencies(list(counts)), question.store.size), strict=True))
    shared = [
        sum((counts[term] - 1) * rarity[term] for term in telling.terms) / math.sqrt(len(telling.terms))
        for telling in found
    ]
    plain = [sum(counts[term] - 1 for term in telling.terms) / (len(telling.terms) + 5) for telling in found]
    return [
        telling._replace(
            features=telling.features | {"central": a / (max(shared) or 1), "typical": b / (max(plain) or 1)}
        )
        for telling, a, b in zip(found, shared, plain, strict=True)
    ]
