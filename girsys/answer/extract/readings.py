"""The reader's scores for excerpts: for each anchor, and for the best excerpts' sentences with a date or a place."""

from collections.abc import Sequence
from dataclasses import replace
from heapq import nlargest

from girsys.answer.extract.attachment import cover_of
from girsys.answer.extract.dates import stated_dates
from girsys.answer.extract.excerpts import Excerpt
from girsys.answer.extract.sentences import Sentence
from girsys.answer.prompts import bare_subject
from girsys.answer.question import Question
from girsys.rank.availability import reader_for
from girsys.rank.reader_cache import read

# Limits on the work done: the characters read of a sentence, and the sentences of an excerpt beside its anchor.
_SENTENCE, _OTHERS = 400, 3


def with_logits(question: Question, excerpts: Sequence[Excerpt], closely: int = 0) -> list[Excerpt]:
    """The first `closely` have more than their anchor read."""
    reader = reader_for(question.settings)
    if reader is None or not excerpts:
        return list(excerpts)
    chosen = [[it.anchor, *(_others(question, it) if i < closely else ())] for i, it in enumerate(excerpts)]
    texts = [" ".join(sentence.text[:_SENTENCE].split()) for sentences in chosen for sentence in sentences]
    logits = iter(read(reader, bare_subject(question.query), texts).tolist())
    return [
        replace(excerpt, logits={sentence.number: next(logits) for sentence in sentences})
        for excerpt, sentences in zip(excerpts, chosen, strict=True)
    ]


def _others(question: Question, excerpt: Excerpt) -> list[Sentence]:
    def value(sentence: Sentence) -> float:
        held = sentence.held(len(question.slots))
        return min(cover_of(question, held) / best, 1.0) + (held[question.trigger] / 2 if question.trigger >= 0 else 0)

    best = cover_of(question, excerpt.anchor.held(len(question.slots))) or 1.0
    marked = [
        it
        for it in excerpt.sentences
        if it.hits and it not in (excerpt.anchor, excerpt.title) and (it.places or stated_dates(it, excerpt.published))
    ]
    return nlargest(_OTHERS, marked, value)
