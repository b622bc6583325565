"""Words that share a term with a word of the question, and nothing else: "quite" for "quit"."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from girsys.annotate.tables import table
from girsys.annotate.terms import term_of
from girsys.annotate.text import split_words
from girsys.rank.candidates import Candidates
from girsys.records.forward_index import Ragged, term_key
from girsys.records.query import Statement

# One wrong word matters only in a short subject, and each check reads a sentence.
_MOST_TERMS = 3
_MOST_SENTENCES = 300


@cache
def _false_friends() -> dict[str, frozenset[str]]:
    rows = ([column.split() for column in row] for row in table("false_friends.tsv", Path(__file__).parent / "data"))
    return {
        word: frozenset(other for others in meanings if others is not words for other in others)
        for meanings in rows
        for words in meanings
        for word in words
    }


def without_false_friends(candidates: Candidates, statement: Statement) -> Candidates:
    """The candidates with a subject's term blanked in each sentence that has it only as an unrelated word."""
    typed = {word.lower() for word in statement.words}
    doubtful = sorted(word for word in typed.intersection(_false_friends()) if term_of(word) in statement.what)
    if not doubtful or len(statement.what) > _MOST_TERMS or not len(candidates):
        return candidates
    forward = candidates.forward
    terms, sentences, owners = forward.terms.rows.copy(), forward.sentences.rows, forward.sentences.owners()
    starts = forward.terms.bounds[owners] + sentences["position"]
    for word in doubtful:
        term, unrelated = term_of(word), _false_friends()[word] - typed
        at = np.flatnonzero(terms == term_key(term))
        within = np.searchsorted(starts, at, side="right") - 1
        rows = np.unique(within)[:_MOST_SENTENCES]
        columns = candidates.numbers[owners[rows]], sentences["start"][rows], sentences["end"][rows]
        texts = candidates.store.texts(list(zip(*(column.tolist() for column in columns), strict=True)))
        forms = ({it.lower() for it in split_words(text) if term_of(it) == term} for text in texts)
        wrong = [row for row, found in zip(rows, forms, strict=True) if found <= unrelated]
        terms[at[np.isin(within, wrong)]] = 0
    return Candidates(candidates.store, candidates.numbers, replace(forward, terms=Ragged(terms, forward.terms.bounds)))
