"""Search syntax: "a phrase", -word and OR."""

import re

from girsys.annotate.terms import terms_of
from girsys.annotate.text import split_words
from girsys.query.grammar.words import is_a, without
from girsys.records.query import Operators

_PHRASE = r'["“„][^"“”„]{1,200}["”“]'
_WORD = r"[^\W_][\w'’.-]{0,60}(?<![.-])"
_ITEM = rf"(?:{_PHRASE}|{_WORD})"
_SYNTAX = re.compile(
    rf"(?<![^\s(])(?:-(?P<excluded>{_PHRASE}|(?=[^\W\d_]){_WORD})|(?P<either>{_ITEM}(?: +OR +{_ITEM})+)"
    rf"|(?P<phrase>{_PHRASE}))(?![\w-])"
)
_MOST_KEYWORDS = 8
_QUOTES = '"“”„'


def find_operators(string: str, always: bool) -> tuple[Operators, str]:
    """The operators, and the text without their marks and without what is excluded.

    Unless `always`, a sentence has none but those after its question mark, and exclusions at its very end: its quotes
    mark a title or a saying, which a report may word otherwise. In capitals, OR is a word.
    """
    if not ("-" in string or " OR " in string or any(mark in string for mark in _QUOTES)):
        return Operators(), string
    asks = not always and _is_sentence(string)
    phrases: list[str] = []
    either: list[tuple[str, ...]] = []
    excluded: list[str] = []
    cuts: list[tuple[int, int]] = []
    for match in _SYNTAX.finditer(string):
        # The dash of "the quake -which hit Bam- killed" excludes nothing.
        ends_text = not _SYNTAX.sub("", string[match.end() :]).strip(" ?") if asks and match["excluded"] else False
        if asks and not ends_text and match.start() < (string.rfind("?") % (len(string) + 1)):
            continue
        items = tuple(item.strip(_QUOTES).strip() for item in re.findall(_ITEM, match[0]) if item != "OR")
        if not items or not all(map(terms_of, items)):
            continue
        if match["excluded"]:
            excluded += items
            cuts.append(match.span())
        elif match["phrase"]:
            phrases += items
        elif always or not string.isupper():
            either.append(items)
    text = without(string, cuts) if cuts else string
    if not terms_of(text):
        return Operators(), string
    if phrases or either:
        text = " ".join(re.sub(f"[{_QUOTES}]", " ", text).replace(" OR ", " or ").split())
    return Operators(tuple(phrases), tuple(either), tuple(excluded)), text


def _is_sentence(string: str) -> bool:
    words = split_words(_SYNTAX.sub(" ", string).lower())
    opens = any(is_a(word, "interrogative") for word in words[:2]) or words[:2] == ["tell", "me"]
    has_verb = any(is_a(word, "auxiliary") and word != "s" for word in words)
    return "?" in re.sub(_PHRASE, "", string) or opens or has_verb or len(words) > _MOST_KEYWORDS
