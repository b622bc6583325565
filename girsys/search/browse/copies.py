"""Wire copies: one story, published under several ids."""

import numpy as np
from numpy.typing import NDArray

from girsys.records.forward_index import ForwardIndex

# Two texts are copies if they share this much of their runs of three terms (Broder's resemblance), and were
# published within so many days of each other. That allows for another dateline, credit or headline.
_RESEMBLANCE = 0.8
_DAYS = 7
_TERMS_COMPARED = 2000
# Texts that resemble each other so closely all but certainly share one of their lowest hashes.
_SKETCH = 6


def originals(forward: ForwardIndex) -> list[int | None]:
    """For each document, the position of the earlier one that it repeats."""
    days, found = forward.heads["first"].tolist(), list[int | None]()
    shingles: dict[int, set[int]] = {}
    by_hash: dict[int, list[int]] = {}

    def repeats(i: int, own: set[int], other: int) -> bool:
        shared = len(own & shingles[other])
        near = not (days[i] and days[other]) or abs(days[i] - days[other]) <= _DAYS
        return near and shared >= _RESEMBLANCE * (len(own) + len(shingles[other]) - shared)

    for i, title in enumerate(forward.heads["title"].tolist()):
        # A headline counts only where there is nothing else.
        own = _shingles(forward.terms[i][: title or None][:_TERMS_COMPARED])
        sketch = sorted(own)[:_SKETCH]
        earlier = sorted({other for key in sketch for other in by_hash.get(key, ())})
        found.append(next((other for other in earlier if repeats(i, own, other)), None))
        if found[-1] is None:
            shingles[i] = own
            for key in sketch:
                by_hash.setdefault(key, []).append(i)
    return found


def _shingles(terms: NDArray[np.uint32]) -> set[int]:
    padded = np.concatenate((terms, np.zeros(2, np.uint32)))
    return set((padded[:-2] * np.uint32(0x9E3779B1) + padded[1:-1] * np.uint32(0x85EBCA6B) + padded[2:]).tolist())
