"""Index terms: the one analysis that every engine and every question shares."""

import re
import threading
import unicodedata

import Stemmer

from girsys.annotate.tables import table, word_list
from girsys.annotate.text import Text

_LONGEST = 40
_CACHED = 500_000
_UNDECOMPOSED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"})
_NOT_ALPHANUMERIC = re.compile(r"[\W_]")
# Acronyms that would otherwise be stop words.
_ACRONYMS = {"US": "us", "U.S": "us", "U.S.": "us", "u.s": "us", "u.s.": "us"}


def fold(text: str) -> str:
    """Lower case without accents, so that São Paulo and SAO PAULO agree."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_UNDECOMPOSED)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


class _Terms(dict[str, str]):
    """Word to term, worked out on first sight. Later sights cost one dictionary look-up."""

    def __init__(self) -> None:
        self._stemmer = Stemmer.Stemmer("english", 0)
        self._stemming = threading.Lock()
        self._lemmas = {form: lemma for lemma, forms in table("irregular_forms.tsv") for form in forms.split()}

    def __missing__(self, word: str) -> str:
        if len(self) > _CACHED:
            self.clear()
        term = self[word] = _ACRONYMS.get(word) or self._analyse(word)
        return term

    def _analyse(self, word: str) -> str:
        folded = fold(word[:_LONGEST])
        if folded in word_list("stop_words.txt"):
            return ""
        # A decimal point becomes a letter, which keeps 7.8 apart from 78.
        plain = _NOT_ALPHANUMERIC.sub("", folded.replace(".", "p") if folded[:1].isdigit() else folded)
        with self._stemming:
            return self._stemmer.stemWord(self._lemmas.get(plain, plain))[:_LONGEST]


# A word's term, made of letters and digits alone; "" for a stop word.
term_of = _Terms().__getitem__


def terms_of(string: str) -> list[str]:
    return [term for term in map(term_of, Text(string).words) if term]
