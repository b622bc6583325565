"""From a word as it is written to the forms under which it is looked up."""

import re
import threading
import unicodedata
from typing import Final

import Stemmer

from girsys.annotate.tables import table, word_list

_LONGEST: Final = 40
_UNDECOMPOSED: Final = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
)
_NOT_ALPHANUMERIC: Final = re.compile(r"[\W_]")
# Acronyms that would otherwise be stop words.
_ACRONYMS: Final = {"US": "us", "U.S": "us", "U.S.": "us", "u.s": "us", "u.s.": "us"}
_STOP_WORDS: Final = word_list("stop_words.txt")
_LEMMAS: Final = {form: lemma for lemma, forms in table("irregular_forms.tsv") for form in forms.split()}
_STEMMER: Final = Stemmer.Stemmer("english", 0)
_STEMMING: Final = threading.Lock()
SHORTENED: Final = {"saint": "st", "sainte": "ste", "mount": "mt", "fort": "ft"}


def fold(text: str) -> str:
    """Lower case without accents, so that São Paulo and SAO PAULO agree."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_UNDECOMPOSED)
    return "".join([letter for letter in letters if not unicodedata.combining(letter)])


def stem(word: str) -> str:
    """A word's index term, made of letters and digits alone; "" for a stop word."""
    if word in _ACRONYMS:
        return _ACRONYMS[word]
    plain = fold(word[:_LONGEST])
    if plain in _STOP_WORDS:
        return ""
    if not plain.isalnum():
        # A decimal point becomes a letter, which keeps 7.8 apart from 78.
        plain = _NOT_ALPHANUMERIC.sub("", plain.replace(".", "p") if plain[:1].isdigit() else plain)
    with _STEMMING:
        return _STEMMER.stemWord(_LEMMAS.get(plain, plain))[:_LONGEST]


def word_key(word: str) -> str:
    """A word as the gazetteer spells it. Initials keep their inner stops, which tells U.S. from us."""
    folded = fold(word).rstrip(".")
    return SHORTENED.get(folded, folded)
