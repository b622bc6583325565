"""A document's source and metadata as words, by which any engine can limit a search to a field's value."""

import hashlib
from collections.abc import Iterable
from functools import lru_cache

from girsys.records.document import Document


@lru_cache(maxsize=4096)
def field_token(name: str, value: str) -> str:
    """One word for a field's value, whatever its length. Case and spacing do not count."""
    spelled = "\n".join(" ".join(text.casefold().split()) for text in (name, value))
    return "f" + hashlib.blake2b(spelled.encode(errors="replace"), digest_size=8).hexdigest()


def field_tokens(document: Document) -> tuple[str, ...]:
    tokens = [field_token("source", document.source)] if document.source else []
    for name, values in document.metadata.items():
        tokens += [field_token(name, value) for value in ([values] if isinstance(values, str) else values)]
    return tuple(dict.fromkeys(tokens))


def field_groups(fields: Iterable[tuple[str, str]]) -> list[list[str]]:
    """`Request.fields` as tokens. A document must have one of each group."""
    groups: dict[str, list[str]] = {}
    for name, value in fields:
        groups.setdefault(name.casefold().strip(), []).append(field_token(name, value))
    return list(groups.values())
