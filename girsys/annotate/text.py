"""Words and sentences, found once and shared by the taggers and the indexer."""

import re
from bisect import bisect_right
from itertools import accumulate

from girsys.annotate.tables import word_list

# A word is a run of letters and digits, which may go on as a number (7.8, 1,000) or as initials (U.S.).
# Each pattern opens with one set of characters and never backtracks: alternatives at the front halve the speed.
_GOES_ON = r"[.,](?:(?<=\d.)(?<![A-Za-z]\d.)\d++(?:[.,]\d++)*+|(?<=\b[A-Za-z]\.)(?:[A-Za-z]\.){0,5}[A-Za-z](?!\w)\.?)"
_ASCII_WORD = re.compile(rf"([A-Za-z0-9][A-Za-z0-9]*+(?:{_GOES_ON}|))", re.ASCII)
_WORD = re.compile(rf"([^\W_][^\W_]*+(?:{_GOES_ON}|[\u0300-\u036f](?:[^\W_]|[\u0300-\u036f])*+|))")
_BREAK = re.compile(r"[.!?…\n](?:(?<!\n)[\"'”’)\]]{0,3}+\s|(?<=\n)[ \t\r]{0,80}+\n)")


class Text:
    """`words[i]` is `string[starts[i]:ends[i]]`, and `gaps[i]` is what stands before it.

    `gaps` has one more item, for what follows the last word. Apostrophes and hyphens are gaps.
    `openings` lists the first word of each sentence. The title, if any, is the string from `body` on.
    """

    __slots__ = ("_lowered", "body", "dateline", "ends", "gaps", "openings", "starts", "string", "words")

    def __init__(self, string: str, body: int | None = None):
        pieces = (_ASCII_WORD if string.isascii() else _WORD).split(string)
        offsets = list(accumulate(map(len, pieces)))
        self.string = string
        self.body = len(string) if body is None else body
        self.words: list[str] = pieces[1::2]
        self.gaps: list[str] = pieces[::2]
        self.starts = offsets[:-1:2]
        self.ends = offsets[1::2]
        self.openings = self._find_openings()
        self._lowered: list[str] | None = None
        # Where `dateline_end` keeps its result, since each tagger asks.
        self.dateline: int | None = None

    @property
    def lowered(self) -> list[str]:
        """The words in lower case."""
        if self._lowered is None:
            self._lowered = list(map(str.lower, self.words))
        return self._lowered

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
        string, gaps = self.string, self.gaps
        openings, i = [0], 0
        for match in _BREAK.finditer(string, starts[0], starts[-1]):
            offset = match.start()
            seen, i = i, bisect_right(starts, offset, i)
            # A row of dots is judged once, as counting in its gap each time would take quadratic time.
            if i == seen and (i == openings[-1] or string[offset] == "."):
                continue
            before = words[i - 1]
            if string[offset] == "." and gaps[i].count("\n") < 2:
                if before.islower():
                    if before in abbreviations or before[1:2] == ".":
                        continue
                elif words[i][0].islower() or before.lower() in abbreviations or _is_initial(before, gaps[i - 1]):
                    continue
            openings.append(i)
        return openings


def _is_initial(word: str, gap: str) -> bool:
    """Whether the word is as in "John F. Kennedy" or "U.S. troops", and not the S of "PERU'S."."""
    return word[0].isalpha() and (word[1:2] == "." or (len(word) == 1 and gap not in ("'", "’")))
