"""What the tagger knows about words that are not place names, or not only."""

from collections import defaultdict
from functools import cache
from pathlib import Path

from girsys.annotate.tables import table, word_list

DATA = Path(__file__).parent / "data"
NO_ROLES: frozenset[str] = frozenset()


@cache
def word_roles() -> dict[str, frozenset[str]]:
    """Each word's roles: those of `cues.tsv`, and "stop", "common", "given" and "surname" from the word lists."""
    common = word_list("common_words.txt", DATA)
    lists = [(role, words.split()) for role, words in table("cues.tsv", DATA)] + [
        ("stop", list(word_list("stop_words.txt"))),
        ("common", [*common, *(word + "s" for word in common if len(word) > 2)]),
        ("given", list(word_list("given_names.txt", DATA))),
        ("surname", list(word_list("surnames.txt", DATA))),
    ]
    roles = defaultdict(set)
    for role, words in lists:
        for word in words:
            roles[word.replace("_", " ")].add(role)
    return {word: frozenset(found) for word, found in roles.items()}
