"""How closely each sentence, and each mention in it, is tied to the question's subject."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from girsys.rank.terms import Matches

# What a sentence keeps of the relevance of the one beside it, and of the best one in its document.
NEXT_SENTENCE = 0.6
SAME_DOCUMENT = 0.3
PASSAGE_POWER = 1.0
# A word this many terms from a mention is half as near as one beside it; a sentence's end adds to the distance.
HALF_DISTANCE = 8.0
SENTENCE_END = 8.0
NEARNESS_POWER = 1.0
# Only so many occurrences of the subject's words are measured from, to bound the work on a huge document.
_MOST_OCCURRENCES = 200


class Tie(NamedTuple):
    """`inside` marks a mention that is one of the subject's words; `ahead`, one that most of them follow."""

    weight: float
    sentence: int
    inside: bool
    ahead: bool


def passage_relevance(matches: Matches) -> NDArray[np.float64]:
    """For each sentence. A question with no subject makes them all alike."""
    pool = matches.pool
    if not matches.terms.words:
        return np.ones(len(pool.sentence_owners))
    best = pool.highest(pool.sentence_owners, matches.cover)[pool.sentence_owners]
    return np.maximum(pool.spread(matches.cover, NEXT_SENTENCE), SAME_DOCUMENT * best)


def ties(matches: Matches, relevance: NDArray, document: int, mentions: NDArray) -> list[Tie]:
    """For rows of one document's places or dates."""
    pool, sentences = matches.pool, mentions["sentence"]
    opening = pool.forward.sentences.bounds[document]
    weights = np.where(sentences < 0, SAME_DOCUMENT, relevance[opening + np.maximum(sentences, 0)]) ** PASSAGE_POWER
    start, end = np.searchsorted(matches.owners, (document, document + 1))
    own = slice(start, min(end, start + _MOST_OCCURRENCES))
    inside = ahead = np.zeros(len(mentions), dtype=bool)
    if end > start and len(mentions):
        order = np.argsort(matches.which[own], kind="stable")
        terms, firsts, counts = np.unique(matches.which[own][order], return_index=True, return_counts=True)
        offsets = (matches.rows[own][order] - pool.forward.terms.bounds[document]) - mentions["position"][:, None]
        apart = np.abs(matches.sentences[own][order] - opening - sentences[:, None])
        nearness = np.maximum.reduceat(
            1 / (1 + (np.abs(offsets) + SENTENCE_END * apart) / HALF_DISTANCE), firsts, axis=1
        )
        # A name that runs through the story says less of where in it the event is told than a verb used once.
        telling = np.sqrt(matches.terms.values[terms] / counts)
        weights = weights * (nearness @ telling / telling.sum()) ** NEARNESS_POWER
        inside, ahead = (offsets == 0).any(axis=1), (np.sign(offsets) * (apart == 0)).sum(axis=1) > 0
    return list(map(Tie, weights.tolist(), sentences.tolist(), inside.tolist(), ahead.tolist()))
