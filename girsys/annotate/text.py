"""Words and sentences, found once and shared by the taggers and the indexer."""

import re
from bisect import bisect_left, bisect_right
from itertools import accumulate

from girsys.annotate.tables import word_list

# Initials with their stops (U.S.), a number with its separators (7.8, 1,000), or a run of letters and digits.
_WORD = re.compile(r"((?:[A-Za-z]\.){1,6}[A-Za-z](?!\w)\.?|\d+(?:[.,]\d+)+|[^\W_]+(?:[\u0300-\u036f]+[^\W_]*)*)")
_BREAK = re.compile(r"[.!?…][\"'”’)\]]{0,3}\s|\n[ \t\r]{0,80}\n")


class Text:
    """`words[i]` is `string[starts[i]:ends[i]]`, and `gaps[i]` is what stands before it.

    `gaps` has one more item, for what follows the last word. Apostrophes and hyphens are gaps.
    `openings` lists the first word of each sentence. The title, if any, is the string from `body` on.
    """

    __slots__ = ("body", "ends", "gaps", "openings", "starts", "string", "words")

    def __init__(self, string: str, body: int | None = None):
        pieces = _WORD.split(string)
        offsets = list(accumulate(map(len, pieces)))
        self.string = string
        self.body = len(string) if body is None else body
        self.words: list[str] = pieces[1::2]
        self.gaps: list[str] = pieces[::2]
        self.starts = offsets[:-1:2]
        self.ends = offsets[1::2]
        self.openings = self._find_openings()

    def word_at(self, offset: int) -> int:
        """The first word that ends after this offset."""
        return bisect_right(self.ends, offset)

    def sentence_of(self, word: int) -> int:
        return bisect_right(self.openings, word) - 1

    def sentence_spans(self) -> list[tuple[int, int]]:
        """Each sentence's offsets, with its closing punctuation."""
        starts = [self.starts[i] - self.gaps[i].endswith(('"', "“", "(", "[")) for i in self.openings]
        following = [*starts[1:], len(self.string)]
        return [(a, a + len(self.string[a:b].rstrip())) for a, b in zip(starts, following, strict=False)]

    def _find_openings(self) -> list[int]:
        words, starts = self.words, self.starts
        if not words:
            return []
        abbreviations = word_list("abbreviations.txt")
        openings = [0]
        for match in _BREAK.finditer(self.string, starts[0], starts[-1]):
            i = bisect_left(starts, match.end())
            if i == openings[-1]:
                continue
            if match[0][0] == "." and self.gaps[i].count("\n") < 2:
                before = words[i - 1]
                initial = len(before) == 1 and before.isupper() and self.gaps[i - 1] not in ("'", "’")
                if initial or ("." in before[1:2] and before[0].isalpha()) or before.lower() in abbreviations:
                    continue
                if words[i][0].islower() and not before.islower():
                    continue
            openings.append(i)
        return openings
