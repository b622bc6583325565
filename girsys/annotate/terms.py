"""Index terms: the one analysis that every engine and every question shares."""

from girsys.annotate.spellings import spelling_of
from girsys.annotate.text import split_words


def term_of(word: str) -> str:
    """A word's term, made of letters and digits alone; "" for a stop word."""
    return spelling_of(word).term


def terms_of(string: str) -> list[str]:
    return [term for term in map(term_of, split_words(string)) if term]
